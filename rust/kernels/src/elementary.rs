//! Elementary functions without branches or tables, so that loops over them vectorise.

use std::f64::consts::{LN_10, LOG2_10, LOG10_E, PI, SQRT_2};

use crate::logarithm::lg;

/// Adding this rounds to a whole number, which is then the low bits of the sum.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// 1/n!
const TAYLOR: [f64; 22] = {
    let (mut terms, mut n) = ([1.0; 22], 1);
    while n < terms.len() {
        terms[n] = terms[n - 1] / n as f64;
        n += 1;
    }
    terms
};

/// The greater. Unlike `f64::max`, it keeps a NaN in `value`.
#[inline(always)]
pub fn at_least(value: f64, floor: f64) -> f64 {
    if value < floor { floor } else { value }
}

/// The lesser. Unlike `f64::min`, it keeps a NaN in `value`.
#[inline(always)]
pub fn at_most(value: f64, ceiling: f64) -> f64 {
    if value > ceiling { ceiling } else { value }
}

/// `value`, or NaN if `other` is: for an input that only chooses between formulas.
#[inline(always)]
pub fn nan_if_nan(other: f64, value: f64) -> f64 {
    if other.is_nan() { other } else { value }
}

/// e^t - 1 for |t| up to 0.35.
#[inline(always)]
fn small_exp_m1(t: f64) -> f64 {
    let (t2, t4) = (t * t, (t * t) * (t * t));
    let low = (TAYLOR[2] + TAYLOR[3] * t) + t2 * (TAYLOR[4] + TAYLOR[5] * t);
    let middle = (TAYLOR[6] + TAYLOR[7] * t) + t2 * (TAYLOR[8] + TAYLOR[9] * t);
    let high = (TAYLOR[10] + TAYLOR[11] * t) + t2 * (TAYLOR[12] + TAYLOR[13] * t);
    t + t2 * (low + t4 * (middle + t4 * high))
}

/// 10^x. Results beyond 1e±307 are zero and infinity.
#[inline(always)]
pub fn exp10(x: f64) -> f64 {
    // lg 2 in two parts, of which the first times any exponent is exact.
    const HIGH: f64 = 1_292_913_986.0 / (1u64 << 32) as f64;
    const LOW: f64 = 1.145_110_089_802_183_8e-10;
    let shifted = x * LOG2_10 + ROUNDER;
    let twos = shifted - ROUNDER;
    let scale = f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
    let regular = (1.0 + small_exp_m1((x - twos * HIGH - twos * LOW) * LN_10)) * scale;
    let finite = if x < -307.0 { 0.0 } else { regular };
    if x > 307.0 { f64::INFINITY } else { finite }
}

#[inline(always)]
pub fn exp(x: f64) -> f64 {
    exp10(x * LOG10_E)
}

/// `base` to a power other than zero.
#[inline(always)]
pub fn pow(base: f64, power: f64) -> f64 {
    exp10(power * lg(base))
}

/// 1 - e^-x, with no loss of digits for a small x.
#[inline(always)]
pub fn one_minus_exp(x: f64) -> f64 {
    let (small, large) = (-small_exp_m1(-x), 1.0 - exp(-x));
    if x.abs() < 0.3 { small } else { large }
}

/// The inverse of [`one_minus_exp`].
#[inline(always)]
pub fn neg_ln_1m(p: f64) -> f64 {
    let series = p * (1.0 + p * (0.5 + p * (1.0 / 3.0 + p * (0.25 + p * 0.2))));
    let large = -LN_10 * lg(1.0 - p);
    if p.abs() < 2e-3 { series } else { large }
}

#[inline(always)]
pub fn cos_deg(angle_deg: f64) -> f64 {
    let turns = (angle_deg / 360.0 + ROUNDER) - ROUNDER;
    let x = (90.0 - (angle_deg - 360.0 * turns).abs()) * (PI / 180.0);
    let (z, z2) = (x * x, (x * x) * (x * x));
    let high =
        (TAYLOR[13] - TAYLOR[15] * z) + z2 * (TAYLOR[17] - z * (TAYLOR[19] - z * TAYLOR[21]));
    let middle = (TAYLOR[5] - TAYLOR[7] * z) + z2 * (TAYLOR[9] - TAYLOR[11] * z + z2 * high);
    x * (1.0 - TAYLOR[3] * z + z2 * middle)
}

#[inline(always)]
pub fn sin_deg(angle_deg: f64) -> f64 {
    cos_deg(angle_deg - 90.0)
}

/// Sine and cosine of up to pi / 4 radians, each to its last digit.
#[inline(always)]
pub fn small_sin_cos(x: f64) -> (f64, f64) {
    let (z, mut sin, mut cos) = (-x * x, 0.0, 0.0);
    for n in (1..9).rev() {
        (sin, cos) = (z * (TAYLOR[2 * n + 1] + sin), z * (TAYLOR[2 * n] + cos));
    }
    (x + x * sin, 1.0 + cos)
}

/// The direction of (`x`, `y`), from -180 to 180 degrees. NaN at the origin.
#[inline(always)]
pub fn atan2_deg(y: f64, x: f64) -> f64 {
    let steep = y.abs() > x.abs();
    let (low, high) = if steep { (x.abs(), y.abs()) } else { (y.abs(), x.abs()) };
    // From the nearest multiple of 45 degrees, the tangent is at most 0.42.
    let diagonal = low > (SQRT_2 - 1.0) * high;
    let t = (if diagonal { low - high } else { low }) / (if diagonal { low + high } else { high });
    let (z, mut first, mut second) = (t * t, 0.0, 0.0);
    for n in (0..10).rev() {
        first = first * (z * z) + 1.0 / f64::from(4 * n + 3);
        second = second * (z * z) + 1.0 / f64::from(4 * n + 5);
    }
    let small = (t - t * z * (first - z * second)).to_degrees();
    let in_octant = if diagonal { 45.0 + small } else { small };
    let in_quadrant = if steep { 90.0 - in_octant } else { in_octant };
    (if x < 0.0 { 180.0 - in_quadrant } else { in_quadrant }).copysign(y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn angles_agree_with_the_system_library() {
        for step in -30_000..30_000 {
            let angle = f64::from(step) * PI / 30_001.0;
            let (y, x) = angle.sin_cos();
            assert!((atan2_deg(3.0 * y, 3.0 * x) - y.atan2(x).to_degrees()).abs() < 6e-14);
            let (sin, cos) = small_sin_cos(angle / 4.0);
            assert!((sin - (angle / 4.0).sin()).abs() <= 2.3e-16 * sin.abs());
            assert!((cos - (angle / 4.0).cos()).abs() < 2.3e-16);
        }
        let axes = [(0.0, 2.0), (2.0, 0.0), (0.0, -2.0), (-2.0, 0.0), (2.0, 2.0)];
        assert_eq!(axes.map(|(y, x)| atan2_deg(y, x)), [0.0, 90.0, 180.0, -90.0, 45.0]);
        assert!(atan2_deg(f64::NAN, 1.0).is_nan() && atan2_deg(1.0, f64::NAN).is_nan());
    }

    #[test]
    fn all_agree_with_the_system_library() {
        for step in -30_000..30_000 {
            let x = f64::from(step) * 0.010_01;
            assert!((exp10(x) / 10f64.powf(x) - 1.0).abs() < 1e-15, "{x}");
            assert!((cos_deg(x) - x.to_radians().cos()).abs() < 2e-15, "{x}");
            let small = 10f64.powf(-x.abs() / 20.0) * 0.999;
            assert!((one_minus_exp(small) / -(-small).exp_m1() - 1.0).abs() < 1e-14, "{x}");
            assert!((neg_ln_1m(small) / -(-small).ln_1p() - 1.0).abs() < 1e-12, "{x}");
        }
    }

    #[test]
    fn special_values() {
        assert_eq!([exp10(f64::NEG_INFINITY), exp10(0.0), pow(0.0, 0.8)], [0.0, 1.0, 0.0]);
        assert_eq!([exp10(400.0), one_minus_exp(f64::INFINITY)], [f64::INFINITY, 1.0]);
        assert!(exp10(f64::NAN).is_nan() && cos_deg(f64::NAN).is_nan());
        assert!(at_least(f64::NAN, 0.0).is_nan() && at_most(f64::NAN, 0.0).is_nan());
    }
}
