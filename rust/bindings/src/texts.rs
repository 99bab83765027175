//! A text for each row of a table, which takes Python several times as long.

use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashMapExt};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PyString};
use xxhash_rust::xxh3::xxh3_128;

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

/// Numbers as Python's `format` writes them, which it is asked once for each.
struct Numerals<'a> {
    spec: &'a str,
    /// 10 for ".1f", and so on.
    scale: Option<f64>,
    known: HashMap<u64, String>,
}

impl<'a> Numerals<'a> {
    fn new(spec: &'a str) -> Self {
        let decimals = spec.strip_prefix('.').and_then(|rest| rest.strip_suffix('f')?.parse().ok());
        Self { spec, scale: decimals.map(|count| 10f64.powi(count)), known: HashMap::new() }
    }

    fn text(&mut self, py: Python, value: f64) -> PyResult<&str> {
        // Numbers that surely round alike share one entry.
        let rounded = self.scale.and_then(|scale| {
            let (scaled, whole) = (value * scale, (value * scale).round());
            (scaled.abs() < 1e9 && (scaled - whole).abs() < 0.499).then_some(whole / scale)
        });
        Ok(match self.known.entry(rounded.unwrap_or(value).to_bits()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let float = PyFloat::new(py, value);
                entry
                    .insert(float.call_method1(intern!(py, "__format__"), (self.spec,))?.extract()?)
            }
        })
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
    // Rows that read alike share one text, which saves most of the memory.
    let mut known: HashMap<u128, Py<PyAny>> = HashMap::new();
    let mut text = String::new();
    let mut text_at = |row: usize| {
        text.clear();
        for (at, part) in parts.iter().enumerate() {
            text.push_str(part);
            match fields.get(at) {
                Some(Field::Numbers(values, _)) => {
                    let value = values.get(row).copied().unwrap_or(f64::NAN);
                    text.push_str(numerals[at].text(py, value)?);
                }
                Some(Field::Texts(values)) => {
                    text.push_str(&values.get_item(row)?.cast::<PyString>()?.to_string_lossy());
                }
                None => {}
            }
        }
        let new = || PyString::new(py, &text).into_any().unbind();
        Ok(known.entry(xxh3_128(text.as_bytes())).or_insert_with(new).clone_ref(py))
    };
    Ok(PyArray1::from_vec(py, (0..count).map(&mut text_at).collect::<PyResult<_>>()?))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(numerals, module)?)?;
    module.add_function(wrap_pyfunction!(filled_templates, module)?)
}
