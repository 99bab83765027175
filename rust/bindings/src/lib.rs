//! `hopsheet._kernels`: arrays in, arrays out.

mod arrays;
mod cells;
mod csv_text;
mod design;
mod elementwise;
mod fading;
mod fast_path;
mod geometry;
mod limits;
mod long_haul;
mod network;
mod paths;
mod profiles;
mod svg;
mod terrain;
mod texts;
mod walk_cache;
mod xlsx_rows;

use hopsheet_kernels::{constants, profile, simd};
use pyo3::prelude::*;

#[pymodule]
fn _kernels(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let available: Vec<&str> = simd::available().iter().map(|set| set.0).collect();
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("SIMD", simd::chosen().0)?;
    module.add("SIMD_AVAILABLE", available)?;
    module.add("LIGHT_M_GHZ", constants::LIGHT_M_GHZ)?;
    module.add("EARTH_RADIUS_KM", constants::EARTH_RADIUS_KM)?;
    module.add("GROUND_LIMITS_M", profile::GROUND_LIMITS_M)?;
    geometry::register(module)?;
    fading::register(module)?;
    terrain::register(module)?;
    network::register(module)?;
    design::register(module)?;
    long_haul::register(module)?;
    cells::register(module)?;
    svg::register(module)?;
    texts::register(module)?;
    csv_text::register(module)?;
    xlsx_rows::register(module)?;
    module.add_class::<fast_path::FastPath>()?;
    module.add_function(wrap_pyfunction!(limits::any_outside, module)?)?;
    profiles::register(module)
}
