//! Free space, the effective earth and clearance.

use hopsheet_kernels::{clearance, earth, free_space, geodesy, short_line};
use pyo3::prelude::*;

crate::elementwise::kernels! {
    free_space_loss(distance_km, frequency_ghz) = free_space::loss, 2;
    fresnel_radius(d1_km, d2_km, frequency_ghz, zone) = free_space::fresnel_radius, 4;
    earth_bulge(d1_km, d2_km, k) = earth::bulge, 2;
    k_factor(gradient_n_km) = earth::k_factor, 1;
    radio_horizon(height_m, k) = earth::radio_horizon, 4;
    tilt(distance_km, rise_m, k) = earth::tilt, 20;
    geodesic(lat_a, lon_a, lat_b, lon_b) = geodesy::inverse, 300;
    short_geodesic(lat_a, lon_a, lat_b, lon_b) = short_line::inverse, 30;
}

crate::profiles::kernels! {
    least_clearance(height_a_m, height_b_m, frequency_ghz, k) = clearance::least, 1;
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    register_elementwise(module)?;
    register_walks(module)
}
