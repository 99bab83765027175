//! The radio horizons of a path, as ITU-R P.452 and P.617 find them.

use crate::constants::EARTH_RADIUS_KM;
use crate::earth::slope;
use crate::elementary::at_least;
use crate::profile::{Point, Profile};

/// The angle in mrad at which the two horizon rays cross.
pub fn scatter_angle(distance_km: f64, takeoff_a_mrad: f64, takeoff_b_mrad: f64, k: f64) -> f64 {
    1000.0 * distance_km / (k * EARTH_RADIUS_KM) + takeoff_a_mrad + takeoff_b_mrad
}

/// Distance in km from A and from B to its own horizon, the take-off angle at each in mrad, and
/// the scatter angle. Where the ends see each other, each is the other's horizon.
pub fn find(profile: &Profile, height_a_m: f64, height_b_m: f64, k: f64) -> [f64; 5] {
    if (height_a_m + height_b_m).is_nan() || k.is_nan() {
        return [f64::NAN; 5];
    }
    let (length_km, (ground_a_m, ground_b_m)) = (profile.length_km(), profile.ends_m());
    let (a_m, b_m) = (ground_a_m + height_a_m, ground_b_m + height_b_m);
    let from_a = |point: Point| slope(point.d1_km, point.top_m - a_m, k);
    let from_b = |point: Point| slope(point.d2_km, point.top_m - b_m, k);
    let mrad = |slope: f64| 1000.0 * slope.atan();

    let (near_a, direct_a) = (profile.peak(from_a), slope(length_km, b_m - a_m, k));
    if from_a(near_a) <= direct_a {
        return [length_km, length_km, mrad(direct_a), mrad(slope(length_km, a_m - b_m, k)), 0.0];
    }
    let near_b = profile.peak(from_b);
    let (at_a, at_b) = (mrad(from_a(near_a)), mrad(from_b(near_b)));
    [near_a.d1_km, near_b.d2_km, at_a, at_b, scatter_angle(length_km, at_a, at_b, k)]
}

/// The ground in m under the common volume of the two beams. A beam that dips counts as level.
pub fn ground_under_volume(
    profile: &Profile,
    rise_m: f64,
    takeoff_a_mrad: f64,
    takeoff_b_mrad: f64,
    k: f64,
) -> f64 {
    let length_km = profile.length_km();
    let over_chord = |takeoff_mrad: f64| {
        (at_least(takeoff_mrad, 0.0) / 1000.0 + length_km / (2.0 * k * EARTH_RADIUS_KM)).tan()
    };
    let (a, b) = (over_chord(takeoff_a_mrad), over_chord(takeoff_b_mrad));
    let from_a_km = ((length_km * b + rise_m / 1000.0) / (a + b)).clamp(0.0, length_km);
    profile.ground_at(profile.distance_km[0] + from_a_km)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::earth::radio_horizon;

    #[test]
    fn a_smooth_earth_has_its_horizons_where_the_formula_puts_them() {
        let distance_km: Vec<f64> = (0..=20_000).map(|step| f64::from(step) / 100.0).collect();
        let zeros = vec![0.0; distance_km.len()];
        let profile = Profile { distance_km: &distance_km, ground_m: &zeros, clutter_m: &zeros };
        let [a_km, b_km, _, _, angle_mrad] = find(&profile, 20.0, 80.0, 1.0);
        assert!((a_km - radio_horizon(20.0, 1.0)).abs() < 0.01);
        assert!((b_km - radio_horizon(80.0, 1.0)).abs() < 0.01);
        assert!((angle_mrad - (200.0 - a_km - b_km) / 6.371).abs() < 0.01);
        assert_eq!(find(&profile, 900.0, 900.0, 1.0)[4], 0.0);
    }
}
