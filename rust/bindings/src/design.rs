//! What the searches of a design need beside the kernels of `plan`.

use hopsheet_kernels::batch;
use hopsheet_kernels::channels::problem::Problem;
use hopsheet_kernels::channels::search;
use hopsheet_kernels::terrain::heights;
use hopsheet_kernels::terrain::sight::{self, Placed};
use numpy::PyReadonlyArray2;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::compute;
use crate::terrain::{grid_of, rows_of};

crate::profiles::kernels! {
    tightest_point(frequency_ghz, k, ratio, k_min, ratio_k_min, height_a_m, height_b_m)
        = heights::tightest, 2;
}

/// `sight::screen` of each row of `pairs`, over grids that each come with their origin.
#[pyfunction]
fn screen_pairs<'py>(
    grids: Vec<(PyReadonlyArray2<'py, f32>, [f64; 4])>,
    step_km: f64,
    pairs: PyReadonlyArray2<'py, f64>,
) -> PyResult<Bound<'py, PyAny>> {
    let placed =
        grids.iter().map(|(posts, origin)| Ok(Placed { grid: grid_of(posts)?, origin: *origin }));
    let (placed, rows) = (placed.collect::<PyResult<Vec<_>>>()?, rows_of(&pairs)?);
    compute::<0, 1>(pairs.py(), &[], &[rows.len()], |[], outputs| {
        batch::fill(outputs, 2000, |first, [heights_m]| {
            for (height_m, &pair) in heights_m.iter_mut().zip(&rows[first..]) {
                *height_m = sight::screen(&placed, step_km, pair);
            }
        });
    })
}

/// The fields of `search::Found`, for the tables of `Problem::new`.
#[pyfunction]
fn search_channels(
    py: Python<'_>,
    tables: [PyReadonlyArray2<'_, f64>; 4],
    start: Vec<usize>,
    seconds: f64,
) -> PyResult<(Vec<usize>, usize, bool)> {
    let [choices, pairs, paths, spectra] = &tables;
    let problem =
        Problem::new(rows_of(choices)?, rows_of(pairs)?, rows_of(paths)?, spectra.as_slice()?)
            .ok_or_else(|| PyValueError::new_err("a number of the tables is out of range"))?;
    let found = py.detach(|| search::fewest_channels(&problem, &start, seconds));
    Ok((found.taken, found.bound, found.timed_out))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(search_channels, module)?)?;
    module.add_function(wrap_pyfunction!(screen_pairs, module)?)?;
    register_walks(module)
}
