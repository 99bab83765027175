//! Tropospheric scintillation on a slant path: ITU-R P.618-14 section 2.4.1.

use crate::elementary::at_least;

/// Standard deviation of the level in dB. `aperture_m2` is the efficiency times the diameter
/// squared, and `nwet` the median wet term of the surface refractivity.
pub fn deviation(elevation_deg: f64, frequency_ghz: f64, aperture_m2: f64, nwet: f64) -> f64 {
    let sine = elevation_deg.to_radians().sin();
    let turbulent_m = 2000.0 / ((sine * sine + 2.35e-4).sqrt() + sine);
    let x = 1.22 * aperture_m2 * frequency_ghz / turbulent_m;
    let averaging = 3.86 * (x * x + 1.0).powf(11.0 / 12.0) * (11.0 / 6.0 * x.recip().atan()).sin()
        - 7.08 * x.powf(5.0 / 6.0);
    // A dish wide enough to make that negative, from x = 7 on, averages all scintillation away.
    (3.6e-3 + 1e-4 * nwet) * frequency_ghz.powf(7.0 / 12.0) * at_least(averaging, 0.0).sqrt()
        / sine.powf(1.2)
}

/// The fade in dB that is exceeded for `time_pct` of the time. Half of the time there is none.
pub fn fade(deviation_db: f64, time_pct: f64) -> f64 {
    let y = time_pct.log10();
    deviation_db * at_least(((-0.061 * y + 0.072) * y - 1.71) * y + 3.0, 0.0)
}
