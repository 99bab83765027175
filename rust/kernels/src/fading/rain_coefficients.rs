//! Loss per km of rain: ITU-R P.838-3, 1 to 1000 GHz.

use crate::elementary::{at_least, cos_deg, exp, exp10, pow};
use crate::logarithm::lg;

/// Eqs 2 and 3: a line in x, and bells of (height, centre, width). It is a macro because a loop
/// here would keep the caller's loop from vectorising.
macro_rules! fit {
    ($x:ident, $slope:literal, $intercept:literal, $(($a:literal, $b:literal, $c:literal)),+) => {
        $slope * $x + $intercept $(+ $a * exp(($x - $b) * ($x - $b) * (-1.0 / ($c * $c))))+
    };
}

/// k and alpha of the law k R^alpha, for a polarization `tilt_deg` from horizontal. Tables 1 to 4,
/// eqs 4 and 5. Below 1 GHz, where the fits run wild, they keep their values at 1 GHz.
#[inline(always)]
#[rustfmt::skip]
pub fn coefficients(frequency_ghz: f64, tilt_deg: f64, elevation_deg: f64) -> [f64; 2] {
    let x = lg(at_least(frequency_ghz, 1.0));
    let k_h = exp10(fit!(x, -0.18961, 0.71147,
        (-5.33980, -0.10008, 1.13098), (-0.35351, 1.26970, 0.45400),
        (-0.23789, 0.86036, 0.15354), (-0.94158, 0.64552, 0.16817)));
    let k_v = exp10(fit!(x, -0.16398, 0.63297,
        (-3.80595, 0.56934, 0.81061), (-3.44965, -0.22911, 0.51059),
        (-0.39902, 0.73042, 0.11899), (0.50167, 1.07319, 0.27195)));
    let alpha_h = fit!(x, 0.67849, -1.95537,
        (-0.14318, 1.82442, -0.55187), (0.29591, 0.77564, 0.19822), (0.32177, 0.63773, 0.13164),
        (-5.37610, -0.96230, 1.47828), (16.1721, -3.29980, 3.43990));
    let alpha_v = fit!(x, -0.053739, 0.83433,
        (-0.07771, 2.33840, -0.76284), (0.56727, 0.95545, 0.54039), (-0.20238, 1.14520, 0.26809),
        (-48.2991, 0.791669, 0.116226), (48.5833, 0.791459, 0.116479));

    let level = cos_deg(elevation_deg);
    let horizontal = 0.5 + 0.5 * level * level * cos_deg(2.0 * tilt_deg);
    let (part_h, part_v) = (k_h * horizontal, k_v * (1.0 - horizontal));
    [part_h + part_v, (part_h * alpha_h + part_v * alpha_v) / (part_h + part_v)]
}

/// Loss in dB/km. Eq 1.
#[inline(always)]
pub fn specific(frequency_ghz: f64, rain_rate_mm_h: f64, tilt_deg: f64, elevation_deg: f64) -> f64 {
    let [k, alpha] = coefficients(frequency_ghz, tilt_deg, elevation_deg);
    k * pow(rain_rate_mm_h, alpha)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn itu_validation_example() {
        let loss_db_km = specific(14.25, 26.480_52, 0.0, 31.076_991_235_657);
        assert!((loss_db_km / 1.581_308_393_668_69 - 1.0).abs() < 1e-12);
    }
}
