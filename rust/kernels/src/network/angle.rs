//! The angle between an antenna's axis and another station.

/// The angle in degrees, 0 to 180, of a point that lies `ahead` along the axis and `aside` of it.
/// It is an arctangent without branches, good to 1e-11 degrees.
#[inline(always)]
pub fn off_axis_deg(ahead: f64, aside: f64) -> f64 {
    const TAN_22_5: f64 = std::f64::consts::SQRT_2 - 1.0;
    /// atan(t) / t in powers of t^2, interpolated at Chebyshev's points up to `TAN_22_5`.
    const SERIES: [f64; 9] = [
        0.999_999_999_999_971_8,
        -0.333_333_333_307_399_56,
        0.199_999_995_983_025_1,
        -0.142_856_901_389_249_59,
        0.111_103_787_849_897_45,
        -0.090_783_160_217_480_97,
        0.075_631_864_222_944_92,
        -0.058_726_623_694_100_48,
        0.030_635_630_925_872_032,
    ];
    let (x, y) = (ahead.abs(), aside.abs());
    // Measured from the nearest of 0, 45 and 90 degrees.
    let outer = if y <= x { (0.0, y, x) } else { (90.0, -x, y) };
    let between = (y > TAN_22_5 * x) & (x > TAN_22_5 * y);
    let (from_deg, over, under) = if between { (45.0, y - x, y + x) } else { outer };
    let t = over / under;
    let [c0, c1, c2, c3, c4, c5, c6, c7, c8] = SERIES;
    let (z, z2) = (t * t, (t * t) * (t * t));
    let (low, high) =
        (c0 + c1 * z + z2 * (c2 + c3 * z), c4 + c5 * z + z2 * (c6 + c7 * z + z2 * c8));
    let angle_deg = from_deg + (t * (low + z2 * z2 * high)).to_degrees();
    if ahead < 0.0 { 180.0 - angle_deg } else { angle_deg }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_angle_is_that_of_the_system_library() {
        for tenths in -1800..=1800 {
            let angle_deg = f64::from(tenths) / 10.0;
            let (aside, ahead) = angle_deg.to_radians().sin_cos();
            assert!((off_axis_deg(7.0 * ahead, 7.0 * aside) - angle_deg.abs()).abs() < 1e-11);
        }
    }
}
