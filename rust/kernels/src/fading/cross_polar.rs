//! Outage from the other polarization of a channel that uses both: ITU-R P.530-17 section 4.

use super::multipath::activity;
use crate::constants::LIGHT_M_GHZ;
use crate::elementary::{at_most, exp, exp10, pow};
use crate::logarithm::lg;

/// Time in % of the worst month, in clear air. Eqs 101 to 107.
///
/// `needed_db` is the C/I that the modem needs, less its canceller's gain. `spacing_wavelengths`
/// lies between two transmitting antennas, and is 0 for one.
#[inline(always)]
fn clear_air(occurrence_pct: f64, xpd_db: f64, needed_db: f64, spacing_wavelengths: f64) -> f64 {
    let k = 1.0 - 0.3 * exp(-4e-6 * spacing_wavelengths * spacing_wavelengths);
    // P0 cancels between eq 107 and the Q of eq 103.
    let chance = k * exp10(0.1 * (needed_db - at_most(xpd_db + 5.0, 40.0)));
    at_most(100.0 * activity(occurrence_pct) * chance, 100.0)
}

/// Time in % of the worst month, in clear air.
#[inline(always)]
pub fn clear_air_pct(
    occurrence_pct: f64,
    xpd_db: f64,
    needed_db: f64,
    spacing_m: f64,
    frequency_ghz: f64,
) -> f64 {
    let wavelengths = if spacing_m == 0.0 { 0.0 } else { spacing_m * frequency_ghz / LIGHT_M_GHZ };
    clear_air(occurrence_pct, xpd_db, needed_db, wavelengths)
}

/// Time in % of the year, in rain that fades the hop by `reference_db` at 0.01 %. Eqs 108 to 115.
#[inline(always)]
pub fn rain_pct(reference_db: f64, frequency_ghz: f64, needed_db: f64) -> f64 {
    let u = 15.0 + 30.0 * lg(frequency_ghz);
    let v = if frequency_ghz > 20.0 { 22.6 } else { 12.8 * pow(frequency_ghz, 0.19) };
    let m = at_most(23.26 * ((u - needed_db) / v - lg(0.12 * reference_db)), 40.0);
    let time_pct = at_most(exp10(0.5 * ((161.23 - 4.0 * m).sqrt() - 12.7)), 100.0);
    if reference_db == 0.0 { 0.0 * time_pct } else { time_pct }
}
