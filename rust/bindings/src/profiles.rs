//! Kernels that walk profiles. An unsound profile gives NaN.

use hopsheet_kernels::batch::{element, fill};
use hopsheet_kernels::profile::Profile;
use hopsheet_kernels::survey::Joined;
use numpy::PyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Floats, compute, pack};
use crate::paths::Paths;
use crate::walk_cache;

/// One profile and plain numbers give floats; anything else gives arrays. `name` tells the
/// kernel's results from others' in the cache.
pub fn walk<'py, const I: usize, const O: usize>(
    py: Python<'py>,
    name: &str,
    paths: &Paths<'py>,
    arguments: [Floats<'py>; I],
    cost_ns_point: usize,
    kernel: impl Fn(&Profile, [f64; I]) -> [f64; O] + Sync,
) -> PyResult<Bound<'py, PyAny>> {
    let layout = paths.layout(&arguments)?;
    let of_hop = |hop: usize, numbers: [f64; I], buffer: &mut Joined| {
        layout.sound_profile(hop, buffer).map_or([f64::NAN; O], |profile| kernel(&profile, numbers))
    };
    let numbers = arguments.each_ref().map(Floats::number);
    if layout.shape.is_empty() && numbers.iter().all(Option::is_some) {
        return pack(py, of_hop(0, numbers.map(Option::unwrap_or_default), &mut Joined::default()));
    }
    let cost_ns = cost_ns_point * (layout.mean_points() + 100);
    compute(py, &arguments, &layout.shape, |inputs: [&[f64]; I], outputs| {
        fill::<O>(outputs, cost_ns, |first, mut parts| {
            let (mut buffer, mut bytes) = (Joined::default(), Vec::new());
            let numbers = |hop: usize| inputs.map(|input| element(input, hop));
            let hops = first..first + parts[0].len();
            let key_of = |hop| {
                let all = layout.identity(hop)?.chain(numbers(hop).map(f64::to_bits));
                Some(walk_cache::key(name, all, &mut bytes))
            };
            let keys: Vec<_> = hops.clone().map(key_of).collect();
            let known: Vec<Option<[f64; O]>> = {
                let cache = walk_cache::cache();
                keys.iter().map(|key| cache.get(key.as_ref()?)).collect()
            };
            let mut new = Vec::new();
            for (n, hop) in hops.enumerate() {
                let results = known[n].unwrap_or_else(|| {
                    let results = of_hop(hop, numbers(hop), &mut buffer);
                    new.extend(keys[n].map(|key| (key, results)));
                    results
                });
                for (part, result) in parts.iter_mut().zip(results) {
                    part[n] = result;
                }
            }
            walk_cache::remember(&new);
        });
    })
}

/// The distance, ground and clutter that the kernels see for one hop.
#[pyfunction]
fn path_points<'py>(
    py: Python<'py>,
    paths: Paths<'py>,
    hop: usize,
) -> PyResult<[Bound<'py, PyArray1<f64>>; 3]> {
    let layout = paths.layout(&[])?;
    if hop >= layout.shape.iter().product() {
        return Err(PyValueError::new_err("no such hop"));
    }
    let mut buffer = Joined::default();
    let Profile { distance_km, ground_m, clutter_m } = layout.profile(hop, &mut buffer);
    Ok([distance_km, ground_m, clutter_m].map(|series| PyArray1::from_slice(py, series)))
}

/// Each line: the Python name, the arguments after the paths, the kernel, and its rough cost in ns
/// for each point.
macro_rules! kernels {
    ($($name:ident($($argument:ident),*) = $kernel:path, $cost_ns:literal;)+) => {
        $(
            #[pyfunction]
            #[allow(clippy::too_many_arguments)]
            fn $name<'py>(
                py: Python<'py>,
                paths: $crate::paths::Paths<'py>,
                $($argument: $crate::arrays::Floats<'py>),*
            ) -> PyResult<Bound<'py, PyAny>> {
                $crate::profiles::walk(py, stringify!($name), &paths, [$($argument),*], $cost_ns, |profile, [$($argument),*]| {
                    $crate::arrays::Results::all($kernel(profile, $($argument),*))
                })
            }
        )+

        fn register_walks(module: &Bound<'_, PyModule>) -> PyResult<()> {
            $(module.add_function(wrap_pyfunction!($name, module)?)?;)+
            Ok(())
        }
    };
}

pub(crate) use kernels;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(path_points, module)?)
}
