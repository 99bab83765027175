//! Passes over every cell of a range, which take Python ten times as long.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PySequence, PySet, PyString, PyTuple, PyType};

use crate::arrays::plain_number;

/// Calls `visit` with each item until it says false, and returns whether it never did.
fn all(
    items: &Bound<'_, PyAny>,
    mut visit: impl FnMut(&Bound<'_, PyAny>) -> bool,
) -> PyResult<bool> {
    if let Ok(tuple) = items.cast::<PyTuple>() {
        return Ok(tuple.iter_borrowed().all(|item| visit(&item)));
    }
    let list = match items.cast::<PyList>() {
        Ok(list) => list.clone(),
        Err(_) => items.cast::<PySequence>()?.to_list()?,
    };
    Ok(list.iter().all(|item| visit(&item)))
}

/// The types of the cells in `rows`.
#[pyfunction]
fn cell_types<'py>(rows: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PySet>> {
    let mut types: Vec<Py<PyType>> = Vec::new();
    for row in rows.try_iter()? {
        all(&row?, |cell| {
            if !types.iter().any(|known| known.as_ptr() == cell.get_type_ptr().cast()) {
                types.push(cell.get_type().unbind());
            }
            true
        })?;
    }
    PySet::new(rows.py(), types)
}

/// `cells` as an array, with NaN for None; or None if any is neither that nor a float or an int.
#[pyfunction]
fn plain_floats<'py>(cells: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyArray1<f64>>>> {
    let mut numbers = Vec::with_capacity(cells.len()?);
    let plain = all(cells, |cell| {
        let number = plain_number(cell).or(cell.is_none().then_some(f64::NAN));
        numbers.extend(number);
        number.is_some()
    })?;
    Ok(plain.then(|| PyArray1::from_vec(cells.py(), numbers)))
}

#[derive(FromPyObject)]
enum Column<'py> {
    Numbers(PyReadonlyArray1<'py, f64>),
    Cells(Bound<'py, PyList>),
}

/// The first `count` rows of `columns`, with "" for NaN. A finite number stays, as does a text of at
/// most `longest` bytes; any other value is what `other` makes of it.
#[pyfunction]
fn cell_rows<'py>(
    columns: Vec<Column<'py>>,
    count: usize,
    longest: usize,
    other: &Bound<'py, PyAny>,
) -> PyResult<Vec<Bound<'py, PyList>>> {
    let (py, mut cells) = (other.py(), Vec::new());
    let blank = PyString::new(py, "").into_any();
    let fits = |cell: &Bound<'py, PyAny>| {
        let text = cell.cast_exact::<PyString>().ok().and_then(|text| text.to_str().ok());
        text.is_some_and(|text| text.len() <= longest)
    };
    let mut row_at = |row: usize| {
        for column in &columns {
            cells.push(match column {
                Column::Cells(list) => match list.get_item(row)? {
                    cell if fits(&cell) => cell,
                    cell => other.call1((cell,))?,
                },
                Column::Numbers(array) => match array.as_slice()?.get(row) {
                    Some(&value) if value.is_finite() => PyFloat::new(py, value).into_any(),
                    Some(&value) if value.is_infinite() => other.call1((value,))?,
                    _ => blank.clone(),
                },
            });
        }
        PyList::new(py, cells.drain(..))
    };
    (0..count).map(&mut row_at).collect()
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(cell_rows, module)?)?;
    module.add_function(wrap_pyfunction!(cell_types, module)?)?;
    module.add_function(wrap_pyfunction!(plain_floats, module)?)
}
