//! Physical constants.

/// Speed of light, exact in the SI: a wavelength in m times its frequency in GHz.
pub const LIGHT_M_GHZ: f64 = 0.299_792_458;

/// Mean radius of the earth (IUGG), as in ITU-R P.452 and P.526.
pub const EARTH_RADIUS_KM: f64 = 6371.0;

/// The WGS 84 ellipsoid.
pub const EQUATOR_KM: f64 = 6378.137;
pub const FLATTENING: f64 = 1.0 / 298.257_223_563;
