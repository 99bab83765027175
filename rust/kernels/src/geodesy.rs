//! Geodesics on WGS 84, by Karney's method.

use std::sync::LazyLock;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

use crate::constants::{EQUATOR_KM, FLATTENING};
use crate::short_line;

static WGS84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

/// Length in km, and the azimuth at each end towards the other, from 0 up to 360 degrees.
/// Two ends at one place have no azimuth.
pub fn inverse(lat_a: f64, lon_a: f64, lat_b: f64, lon_b: f64) -> [f64; 3] {
    if !(lat_a + lon_a + lat_b + lon_b).is_finite() {
        return [f64::NAN; 3];
    }
    let short = short_line::inverse(lat_a, lon_a, lat_b, lon_b);
    if !short[0].is_nan() {
        return short;
    }
    let (length_m, at_a, at_b, _): (f64, f64, f64, f64) = WGS84.inverse(lat_a, lon_a, lat_b, lon_b);
    if length_m == 0.0 {
        return [0.0, f64::NAN, f64::NAN];
    }
    [length_m / 1000.0, short_line::bearing(at_a), (at_b + 180.0) % 360.0]
}

/// Latitude and longitude of the place `distance_km` from A along `azimuth_deg`.
pub fn direct(lat_a: f64, lon_a: f64, azimuth_deg: f64, distance_km: f64) -> [f64; 2] {
    if !(lat_a + lon_a + azimuth_deg + distance_km).is_finite() {
        return [f64::NAN; 2];
    }
    let (lat, lon): (f64, f64) = WGS84.direct(lat_a, lon_a, azimuth_deg, 1000.0 * distance_km);
    [lat, lon]
}

/// A place's distance in km from the earth's axis, and north of the equator's plane.
pub fn in_meridian(sin_lat: f64, cos_lat: f64, altitude_km: f64) -> [f64; 2] {
    let squashed = (1.0 - FLATTENING).powi(2);
    let normal_km = EQUATOR_KM / (cos_lat * cos_lat + squashed * sin_lat * sin_lat).sqrt();
    [(normal_km + altitude_km) * cos_lat, (normal_km * squashed + altitude_km) * sin_lat]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quarter_meridian_of_wgs_84() {
        let [length_km, at_a, at_b] = inverse(0.0, 10.0, 90.0, 10.0);
        assert!((length_km - 10_001.965_729).abs() < 1e-6);
        assert_eq!((at_a, at_b), (0.0, 180.0));
    }
}
