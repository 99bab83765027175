//! Interference between hops.

use hopsheet_kernels::network::interference::Network;
use hopsheet_kernels::network::pairs::Pairs;
use hopsheet_kernels::network::pattern::Pattern;
use hopsheet_kernels::network::station::FIELDS;
use hopsheet_kernels::network::{envelope, interference};
use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::compute;

crate::elementwise::kernels! {
    antenna_envelope(angle_deg, gain_dbi, frequency_ghz, diameter_m) = envelope::gain, 150;
    dish_size(gain_dbi) = envelope::wavelengths_across, 10;
}

type Table<'py> = PyReadonlyArray2<'py, f64>;

fn rows_of<'a, const N: usize>(table: &'a Table, what: &str) -> PyResult<&'a [[f64; N]]> {
    let view = table.as_array();
    if view.ncols() != N || !view.is_standard_layout() {
        return Err(PyValueError::new_err(format!("{what} is a row of {N} numbers")));
    }
    Ok(table.as_slice()?.as_chunks().0)
}

fn stations<'a>(table: &'a Table) -> PyResult<&'a [[f64; FIELDS]]> {
    rows_of(table, "a station")
}

/// Receivers, transmitters, a pattern for each of both in turn, and the patterns' corners.
fn pairs_of<'a>(
    [receivers, transmitters, patterns, corners]: &'a [Table; 4],
) -> PyResult<Pairs<'a>> {
    let (receivers, transmitters) = (stations(receivers)?, stations(transmitters)?);
    let (patterns, corners) = (rows_of(patterns, "a pattern")?, rows_of(corners, "a corner")?);
    if patterns.len() != receivers.len() + transmitters.len() {
        return Err(PyValueError::new_err("each station needs a pattern"));
    }
    let mut receiving: Vec<_> = patterns.iter().map(|row| Pattern::new(row, corners)).collect();
    let sending = receiving.split_off(receivers.len());
    Ok(Pairs { network: Network::new(receivers, transmitters), receiving, sending })
}

/// A row for each receiver and transmitter that matter to each other.
#[pyfunction]
fn significant_pairs<'py>(
    py: Python<'py>,
    tables: [Table<'py>; 4],
    limits: Table<'py>,
) -> PyResult<Bound<'py, PyArray2<i64>>> {
    let (pairs, limits) = (pairs_of(&tables)?, rows_of(&limits, "a limit")?);
    if limits.len() != pairs.receiving.len() {
        return Err(PyValueError::new_err("each receiver needs a limit"));
    }
    let found = py.detach(|| pairs.significant(limits));
    let flat = found.into_iter().enumerate().flat_map(|(receiver, sources)| {
        sources.into_iter().flat_map(move |source| [receiver as i64, source as i64])
    });
    let flat: Vec<_> = flat.collect();
    let count = flat.len() / 2;
    PyArray1::from_vec(py, flat).reshape([count, 2])
}

/// A row of receiver, transmitter and mW for each pair that is above the receiver's floor.
#[pyfunction]
fn pair_levels<'py>(
    py: Python<'py>,
    tables: [Table<'py>; 4],
    floors_mw: Vec<f64>,
) -> PyResult<Bound<'py, PyArray2<f64>>> {
    let pairs = pairs_of(&tables)?;
    if floors_mw.len() != pairs.receiving.len() {
        return Err(PyValueError::new_err("each receiver needs a floor"));
    }
    let found = py.detach(|| pairs.levels(&floors_mw));
    let flat = found.into_iter().enumerate().flat_map(|(receiver, sources)| {
        sources.into_iter().flat_map(move |(source, mw)| [receiver as f64, source as f64, mw])
    });
    let flat: Vec<_> = flat.collect();
    let count = flat.len() / 3;
    PyArray1::from_vec(py, flat).reshape([count, 3])
}

/// As [`interference_sum`], with patterns, and with a loss for some pairs.
#[pyfunction]
fn interference_by_pairs<'py>(
    py: Python<'py>,
    tables: [Table<'py>; 4],
    losses: Table<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let (pairs, losses) = (pairs_of(&tables)?, rows_of(&losses, "a loss")?);
    compute(py, &[], &[pairs.receiving.len()], |[], results| pairs.sum(losses, results))
}

/// Both tables have a row for each station; the results have an element for each receiver.
#[pyfunction]
fn interference_sum<'py>(
    py: Python<'py>,
    receivers: PyReadonlyArray2<'py, f64>,
    transmitters: PyReadonlyArray2<'py, f64>,
) -> PyResult<Bound<'py, PyAny>> {
    let (receivers, transmitters) = (stations(&receivers)?, stations(&transmitters)?);
    compute(py, &[], &[receivers.len()], |[], results| {
        interference::sum(receivers, transmitters, results);
    })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    register_elementwise(module)?;
    module.add_function(wrap_pyfunction!(significant_pairs, module)?)?;
    module.add_function(wrap_pyfunction!(pair_levels, module)?)?;
    module.add_function(wrap_pyfunction!(interference_by_pairs, module)?)?;
    module.add_function(wrap_pyfunction!(interference_sum, module)?)
}
