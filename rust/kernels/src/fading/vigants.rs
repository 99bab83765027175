//! Multipath by Barnett (1972) and Vigants (1975), as North American practice applies it.

use crate::elementary::{at_least, at_most, exp10, pow};

const FOOT_M: f64 = 0.3048;

/// C, from the climate (2 humid coast, 1 average, 0.5 dry) and the roughness of the profile.
#[inline(always)]
pub fn c_factor(climate_factor: f64, roughness_m: f64) -> f64 {
    climate_factor * pow(at_most(at_least(roughness_m / FOOT_M, 20.0), 140.0) / 50.0, -1.3)
}

/// The occurrence factor in % of the worst month.
#[inline(always)]
pub fn occurrence(distance_km: f64, frequency_ghz: f64, c_factor: f64) -> f64 {
    6e-5 * c_factor * frequency_ghz * distance_km * distance_km * distance_km
}

/// Time in % of the worst month that a deep fade is exceeded.
#[inline(always)]
pub fn outage_pct(occurrence_pct: f64, margin_db: f64) -> f64 {
    at_most(occurrence_pct * exp10(-0.1 * margin_db), 100.0)
}

/// The fading season as a share of the year: three months where the mean is 50 degrees F.
#[inline(always)]
pub fn year_share(mean_temperature_c: f64) -> f64 {
    0.25 * at_most(at_least(1.8 * mean_temperature_c + 32.0, 35.0), 75.0) / 50.0
}
