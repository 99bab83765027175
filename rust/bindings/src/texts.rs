//! A text for each row of a table, which takes Python several times as long.

use std::fmt::Write;

use foldhash::{HashMap, HashMapExt};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

type Texts<'py> = Bound<'py, PyArray1<Py<PyAny>>>;

/// Each number as a text.
#[pyfunction]
fn numerals<'py>(numbers: PyReadonlyArray1<'py, i64>) -> Texts<'py> {
    let (py, mut digits) = (numbers.py(), itoa::Buffer::new());
    let numbers = numbers.as_array();
    let texts = numbers.iter().map(|&n| PyString::new(py, digits.format(n)).into_any().unbind());
    PyArray1::from_iter(py, texts)
}

/// A field of a template: a value for each row, or the texts that Python made of them.
#[derive(FromPyObject)]
enum Field<'py> {
    /// With a format such as ".1f".
    Numbers(PyReadonlyArray1<'py, f64>, String),
    Texts(Bound<'py, PyList>),
}

/// Writes numbers as Python's `format` does.
struct Numerals<'a> {
    spec: &'a str,
    decimals: Option<usize>,
    known: HashMap<u64, String>,
}

impl<'a> Numerals<'a> {
    fn new(spec: &'a str) -> Self {
        let decimals = spec.strip_prefix('.').and_then(|rest| rest.strip_suffix('f')?.parse().ok());
        Self { spec, decimals, known: HashMap::new() }
    }

    fn write(&mut self, py: Python, value: f64, text: &mut String) -> PyResult<()> {
        if let Some(decimals) = self.decimals.filter(|_| value.is_finite()) {
            let _ = write!(text, "{value:.decimals$}");
            return Ok(());
        }
        // Those in other formats are mostly rounded or typed, and so repeat.
        if !self.known.contains_key(&value.to_bits()) {
            let written = value.into_pyobject(py)?.call_method1("__format__", (self.spec,))?;
            self.known.insert(value.to_bits(), written.extract()?);
        }
        text.push_str(&self.known[&value.to_bits()]);
        Ok(())
    }
}

/// For each of `count` rows, the `parts` with that row's `fields` between them.
#[pyfunction]
fn filled_templates<'py>(
    py: Python<'py>,
    parts: Vec<Bound<'py, PyString>>,
    fields: Vec<Field<'py>>,
    count: usize,
) -> PyResult<Texts<'py>> {
    let mut numerals: Vec<Numerals> = fields
        .iter()
        .map(|field| Numerals::new(if let Field::Numbers(_, spec) = field { spec } else { "" }))
        .collect();
    let parts: Vec<_> = parts.iter().map(|part| part.to_string_lossy()).collect();
    let (mut text, mut texts) = (String::new(), Vec::with_capacity(count));
    for row in 0..count {
        text.clear();
        for (at, part) in parts.iter().enumerate() {
            text.push_str(part);
            match fields.get(at) {
                Some(Field::Numbers(values, _)) => {
                    let value = values.get(row).copied().unwrap_or(f64::NAN);
                    numerals[at].write(py, value, &mut text)?;
                }
                Some(Field::Texts(values)) => {
                    text.push_str(&values.get_item(row)?.cast::<PyString>()?.to_string_lossy());
                }
                None => {}
            }
        }
        texts.push(PyString::new(py, &text).into_any().unbind());
    }
    Ok(PyArray1::from_vec(py, texts))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(numerals, module)?)?;
    module.add_function(wrap_pyfunction!(filled_templates, module)?)
}
