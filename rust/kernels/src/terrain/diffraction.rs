//! Diffraction by an edge and by terrain: ITU-R P.526-15 sections 4.1 and 4.5.

use std::f64::consts::SQRT_2;

use super::ground::fitted_ends_m;
use super::smooth_earth;
use crate::clearance::Ray;
use crate::constants::LIGHT_M_GHZ;
use crate::earth::curvature;
use crate::free_space::fresnel_radius;
use crate::profile::{Point, Profile};

/// J(nu), the loss in dB behind a knife edge.
pub fn edge_loss(nu: f64) -> f64 {
    if nu <= -0.78 { 0.0 } else { 6.9 + 20.0 * ((nu - 0.1).hypot(1.0) + nu - 0.1).log10() }
}

/// Loss in dB at an edge that the ray clears by `clearance_m`, which is negative for an obstruction.
pub fn knife_edge(d1_km: f64, d2_km: f64, clearance_m: f64, frequency_ghz: f64) -> f64 {
    edge_loss(-SQRT_2 * clearance_m / fresnel_radius(d1_km, d2_km, frequency_ghz, 1.0))
}

/// Loss in dB over any terrain, beyond that of free space. Section 4.5.2.
pub fn delta_bullington(
    profile: &Profile,
    height_a_m: f64,
    height_b_m: f64,
    frequency_ghz: f64,
    k: f64,
    tilt_deg: f64,
    sea_fraction: f64,
) -> f64 {
    if (height_a_m + height_b_m + frequency_ghz + curvature(k) + tilt_deg + sea_fraction).is_nan() {
        return f64::NAN;
    }
    let length_km = profile.length_km();
    let ray = Ray::over(profile, height_a_m, height_b_m, k);
    let chord = Ray::over(profile, height_a_m, height_b_m, f64::INFINITY);
    // One walk serves the path itself and the fit of its smooth surface: divisions are what it costs.
    let [severity, from_a, from_b, bare_m, bare_from_a, bare_from_b] = profile.highest_each(
        #[inline(always)]
        |at| {
            let [severity, from_a, from_b] = steepness(at, ray.intrusion(at, at.top_m));
            let bare_m = chord.intrusion(at, at.ground_m);
            let [_, bare_from_a, bare_from_b] = steepness(at, bare_m);
            [severity, from_a, from_b, bare_m, bare_from_a, bare_from_b]
        },
    );
    let actual_db = bullington([severity, from_a, from_b], length_km, frequency_ghz);
    let [below_a_m, below_b_m] = smooth_depths(profile, bare_m, [bare_from_a, bare_from_b]);
    let (p, q) = (height_a_m + below_a_m, height_b_m + below_b_m);
    let sphere_db = smooth_earth::loss(length_km, p, q, frequency_ghz, k, tilt_deg, sea_fraction);
    if sphere_db <= 0.0 {
        return actual_db;
    }
    let ray = Ray::between(p, q, length_km, k);
    let smooth = profile.highest_each(
        #[inline(always)]
        |at| steepness(at, ray.intrusion(at, 0.0)),
    );
    actual_db + (sphere_db - bullington(smooth, length_km, frequency_ghz)).max(0.0)
}

/// A signed measure of nu squared, and the slopes above the ray as seen from A and from B.
#[inline(always)]
fn steepness(at: Point, intrusion_m: f64) -> [f64; 3] {
    let share = intrusion_m * (at.d1_km * at.d2_km).recip();
    [share * intrusion_m.abs(), share * at.d2_km, share * at.d1_km]
}

/// Section 4.5.1, from the greatest of each [`steepness`]. The equivalent edge's nu is taken
/// straight from the two slopes, which needs no division by their sum at grazing.
fn bullington([severity, from_a, from_b]: [f64; 3], length_km: f64, frequency_ghz: f64) -> f64 {
    let scale = 0.002 * length_km * frequency_ghz / LIGHT_M_GHZ;
    let nu = match severity < 0.0 {
        true => -(-scale * severity).sqrt(),
        false => (scale * (from_a * from_b)).sqrt(),
    };
    let edge_db = edge_loss(nu);
    edge_db + (1.0 - (-edge_db / 6.0).exp()) * (10.0 + 0.02 * length_km)
}

/// How far below the ground at A and at B the smooth surface lies. It is fitted to the bare ground,
/// and lowered by the highest obstruction, most at the end from which that is steepest.
fn smooth_depths(profile: &Profile, obstruction_m: f64, slopes: [f64; 2]) -> [f64; 2] {
    let (smooth_m, ground_m) = (fitted_ends_m(profile), <[f64; 2]>::from(profile.ends_m()));
    let both = slopes[0] + slopes[1];
    let per_slope = if obstruction_m > 0.0 && both > 0.0 { obstruction_m / both } else { 0.0 };
    [0, 1].map(|end| (ground_m[end] - smooth_m[end] + per_slope * slopes[end]).max(0.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ghasemi_example_6_3() {
        assert!((knife_edge(4.0, 6.0, -20.0, 0.3) - 10.9).abs() < 0.1);
        assert!((edge_loss(0.0) - 6.03).abs() < 0.005);
        assert!(edge_loss(f64::NAN).is_nan());
    }
}
