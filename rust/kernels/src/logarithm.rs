//! A logarithm without branches or tables, so that loops over it vectorise.

use std::f64::consts::{FRAC_1_SQRT_2, LOG10_2};

/// 2 lg(e) atanh(s) / s in powers of s^2, interpolated at Chebyshev's points up to s = 0.1716.
const SERIES: [f64; 7] = [
    0.868_588_963_806_503_9,
    0.289_529_654_601_673_9,
    0.173_717_793_029_441_15,
    0.124_084_083_181_292_26,
    0.096_515_149_929_251_17,
    0.078_702_561_248_893_12,
    0.073_125_028_134_298_05,
];

/// Base-10 logarithm, within 2e-15 plus one rounding. Subnormal numbers count as zero.
#[inline(always)]
pub fn lg(x: f64) -> f64 {
    const TWO_TO_52: f64 = (1u64 << 52) as f64;
    const MANTISSA: u64 = (1 << 52) - 1;
    const LOWEST: u64 = FRAC_1_SQRT_2.to_bits();

    // x = m 2^e, with m from 0.707 to 1.414.
    let bits = x.to_bits().wrapping_add(1f64.to_bits() - LOWEST);
    let m = f64::from_bits((bits & MANTISSA) + LOWEST);
    let e = f64::from_bits(TWO_TO_52.to_bits() | (bits >> 52)) - (TWO_TO_52 + 1023.0);

    // ln m = 2 atanh s, summed in pairs for a short chain.
    let s = (m - 1.0) / (m + 1.0);
    let (z, z2) = (s * s, (s * s) * (s * s));
    let [c0, c1, c2, c3, c4, c5, c6] = SERIES;
    let low = (c0 + c1 * z) + z2 * (c2 + c3 * z);
    let high = (c4 + c5 * z) + z2 * c6;
    let regular = e * LOG10_2 + s * (low + (z2 * z2) * high);

    let tiny = if x >= 0.0 { f64::NEG_INFINITY } else { f64::NAN };
    let finite = if x >= f64::MIN_POSITIVE { regular } else { tiny };
    if x == f64::INFINITY { x } else { finite }
}

#[cfg(test)]
mod tests {
    use super::lg;

    #[test]
    fn agrees_with_the_system_library() {
        for step in -300_000..300_000 {
            let x = 1.000_1_f64.powi(step);
            assert!((lg(x) - x.log10()).abs() < 4e-15, "{x}");
        }
        assert!((lg(f64::MAX) - f64::MAX.log10()).abs() < 1e-13);
    }

    #[test]
    fn special_values_are_those_of_ieee_754() {
        assert_eq!(lg(1.0), 0.0);
        assert_eq!(lg(0.0), f64::NEG_INFINITY);
        assert_eq!(lg(f64::INFINITY), f64::INFINITY);
        assert!(lg(-1.0).is_nan() && lg(f64::NAN).is_nan() && lg(f64::NEG_INFINITY).is_nan());
    }
}
