//! Outage from distortion, by the receiver's signature: ITU-R P.530-17 section 5.1.

use super::multipath::activity;
use crate::elementary::{at_most, exp10, pow};

/// Time in % of the worst month. The first signature is for minimum-phase fades and the second for
/// the others; `delay_ns` is the echo with which they were measured.
#[inline(always)]
pub fn outage_pct(
    occurrence_pct: f64,
    distance_km: f64,
    width_mhz: f64,
    depth_db: f64,
    other_width_mhz: f64,
    other_depth_db: f64,
    delay_ns: f64,
) -> f64 {
    let mean_delay_ns = 0.7 * pow(distance_km / 50.0, 1.3);
    let area_mhz =
        width_mhz * exp10(-0.05 * depth_db) + other_width_mhz * exp10(-0.05 * other_depth_db);
    let chance = 2.15e-3 * area_mhz * mean_delay_ns * mean_delay_ns / delay_ns;
    at_most(100.0 * activity(occurrence_pct) * chance, 100.0)
}
