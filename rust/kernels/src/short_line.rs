//! The geodesic between near places, as exact as Karney's method and several times as quick.
//!
//! A geodesic is a great circle on the sphere of reduced latitudes, whose length and longitude are
//! two integrals along it (Karney 2013, eqs 7 and 8). Over a short arc, three-point Gauss
//! quadrature gives both to rounding error. It has no branches, so a loop over it vectorises.

use crate::constants::{EQUATOR_KM, FLATTENING};
use crate::elementary::{at_least, atan2_deg, small_sin_cos};

const SQUASH: f64 = 1.0 - FLATTENING;
const POLAR_KM: f64 = EQUATOR_KM * SQUASH;
/// The first and the second eccentricity, squared.
const E2: f64 = FLATTENING * (2.0 - FLATTENING);
const EP2: f64 = E2 / (SQUASH * SQUASH);

/// Places along the arc, and their weights.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258_3, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];

/// Northing and easting of up to about 220 km each.
const LONGEST_RAD: f64 = 0.035;

/// Sine and cosine of the reduced latitude, and the length that they were divided by.
#[inline(always)]
fn reduced(lat_deg: f64) -> (f64, f64, f64) {
    let polar = lat_deg.abs() > 45.0;
    let (near, far) =
        small_sin_cos(if polar { 90.0 - lat_deg.abs() } else { lat_deg }.to_radians());
    let (sin, cos) = if polar { (far.copysign(lat_deg), near) } else { (near, far) };
    let norm = ((SQUASH * sin).powi(2) + cos * cos).sqrt();
    (SQUASH * sin / norm, cos / norm, norm)
}

/// Sine and cosine of an angle of up to 0.05.
#[inline(always)]
fn tiny_sin_cos(x: f64) -> (f64, f64) {
    let y = x * x;
    let sin = x * (1.0 + y * (-1.0 / 6.0 + y * (1.0 / 120.0 - y * (1.0 / 5040.0))));
    (sin, 1.0 + y * (-0.5 + y * (1.0 / 24.0 - y * (1.0 / 720.0))))
}

/// From 0 up to 360 degrees.
#[inline(always)]
pub fn bearing(angle_deg: f64) -> f64 {
    let turned = if angle_deg < 0.0 { angle_deg + 360.0 } else { angle_deg + 0.0 };
    if turned == 360.0 { 0.0 } else { turned }
}

/// Two ends on the sphere of reduced latitudes.
struct Ends {
    sin_a: f64,
    cos_a: f64,
    cos_b: f64,
    /// The sine of the difference of their latitudes.
    northing: f64,
}

/// The great circle between them, for one difference of longitude on that sphere.
struct Circle {
    sin: f64,
    versine: f64,
    east: f64,
    north: f64,
    /// Eq 7, in polar radii.
    length: f64,
    /// Eq 8: by how much the longitude on the ellipsoid is less.
    lag: f64,
}

impl Ends {
    #[inline(always)]
    fn circle(&self, omega: f64) -> Circle {
        let &Self { sin_a, cos_a, cos_b, northing } = self;
        let (half_sin, half_cos) = small_sin_cos(omega / 2.0);
        let (sin, versine) = (2.0 * half_sin * half_cos, 2.0 * half_sin * half_sin);
        let (east, north) = (cos_b * sin, northing + sin_a * cos_b * versine);
        let y = east * east + north * north;
        // The arc over its sine.
        let high = 15.0 / 336.0 + y * (35.0 / 1152.0 + y * (63.0 / 2816.0));
        let stretch = 1.0 + y * (1.0 / 6.0 + y * (3.0 / 40.0 + y * high));
        let chord = y.sqrt();
        let (arc, northward) = (chord * stretch, cos_a * north / chord);
        let (mut length, mut lag) = (0.0, 0.0);
        for (place, weight) in GAUSS {
            let (sin, cos) = tiny_sin_cos(place * arc);
            let sin_lat = sin_a * cos + northward * sin;
            let root = (1.0 + EP2 * sin_lat * sin_lat).sqrt();
            length += weight * root;
            lag += weight * E2 / (1.0 + SQUASH * root);
        }
        Circle {
            sin,
            versine,
            east,
            north,
            length: arc * length,
            lag: cos_a * east * stretch * lag,
        }
    }
}

/// Length in km, and each end's azimuth towards the other. NaN where the ends are far apart, near a
/// pole or at one place.
#[inline(always)]
pub fn inverse(lat_a: f64, lon_a: f64, lat_b: f64, lon_b: f64) -> [f64; 3] {
    let apart = lon_b - lon_a;
    let lambda =
        (if apart.abs() > 180.0 { apart - 360f64.copysign(apart) } else { apart }).to_radians();
    let ((sin_a, cos_a, norm_a), (sin_b, cos_b, norm_b)) = (reduced(lat_a), reduced(lat_b));
    let rise = (lat_b - lat_a).to_radians();
    let northing = SQUASH * tiny_sin_cos(rise).0 / (norm_a * norm_b);
    let ends = Ends { sin_a, cos_a, cos_b, northing };
    // Longitude on the sphere over that on the ellipsoid.
    let slope = 1.0 / (1.0 - E2 * cos_a * cos_b).sqrt();
    let step = |omega: f64, circle: &Circle| (lambda - omega + circle.lag) * slope;
    // Each step gains about six digits.
    let mut omega = lambda * slope;
    omega += step(omega, &ends.circle(omega));
    omega += step(omega, &ends.circle(omega));
    let circle = ends.circle(omega);
    let sound = (rise.abs() < LONGEST_RAD)
        & (lambda.abs() * at_least(cos_a, cos_b) < LONGEST_RAD)
        & (at_least(lat_a.abs(), lat_b.abs()) < 85.0)
        & (circle.length > 1e-12)
        & (step(omega, &circle).abs() * cos_b < 1e-16);
    let forth = atan2_deg(circle.east, circle.north);
    let back = atan2_deg(-cos_a * circle.sin, sin_b * cos_a * circle.versine - northing);
    let unless = if sound { 0.0 } else { f64::NAN };
    [POLAR_KM * circle.length + unless, bearing(forth) + unless, bearing(back) + unless]
}

#[cfg(test)]
mod tests {
    use geographiclib_rs::{Geodesic, InverseGeodesic};

    #[test]
    fn agrees_with_karneys_method_to_nanometres() {
        let earth = Geodesic::wgs84();
        for n in 0..20_000 {
            let spread = |step: f64| (f64::from(n) * step).fract() * 2.0 - 1.0;
            let (lat_a, lon_a) = (82.0 * spread(0.618_034), 180.0 * spread(0.414_213));
            let reach = 1.7 * 10f64.powf(-5.0 * spread(0.302_775).abs());
            let lat_b = lat_a + reach * spread(0.732_050) * 0.9;
            let lon_b = lon_a + reach * spread(0.236_067) / lat_a.to_radians().cos() * 0.9;
            let [length_km, at_a, at_b] = super::inverse(lat_a, lon_a, lat_b, lon_b);
            let (length_m, forth, on, _): (f64, f64, f64, f64) =
                earth.inverse(lat_a, lon_a, lat_b, lon_b);
            assert!((length_km * 1000.0 - length_m).abs() < 1e-8);
            for turn_deg in [at_a - forth, at_b - on - 180.0] {
                assert!((turn_deg.to_radians() / 2.0).sin().abs() * 2.0 * length_m < 1e-8);
            }
        }
    }
}
