//! The straight line from a station on the WGS 84 ellipsoid to a geostationary satellite.

use crate::geodesy::in_meridian;

/// From the earth's centre, as in the ITU's validation examples.
const ORBIT_KM: f64 = 42_164.2;

/// Azimuth from true north and elevation in degrees, and the range in km. There is no refraction.
pub fn look(lat: f64, lon: f64, satellite_lon: f64, altitude_m: f64) -> [f64; 3] {
    let (sin_lat, cos_lat) = lat.to_radians().sin_cos();
    let (sin_lon, cos_lon) = (satellite_lon - lon).rem_euclid(360.0).to_radians().sin_cos();
    let [from_axis_km, north_km] = in_meridian(sin_lat, cos_lat, altitude_m / 1000.0);

    // Towards the satellite: outwards in the station's meridian, east, and along the axis.
    let outwards = ORBIT_KM * cos_lon - from_axis_km;
    let east = ORBIT_KM * sin_lon;
    let axial = -north_km;

    let up = outwards * cos_lat + axial * sin_lat;
    let north = axial * cos_lat - outwards * sin_lat;
    let level = east.hypot(north);
    // Straight overhead any azimuth will do.
    let azimuth = if level == 0.0 { 0.0 } else { east.atan2(north).to_degrees() };
    [(azimuth + 360.0) % 360.0, up.atan2(level).to_degrees(), up.hypot(level)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constants::EQUATOR_KM;

    #[test]
    fn overhead_and_due_south() {
        assert_eq!(look(0.0, -30.0, 330.0, 0.0), [0.0, 90.0, ORBIT_KM - EQUATOR_KM]);
        assert_eq!(look(45.0, 10.0, 10.0, 0.0)[0], 180.0);
    }
}
