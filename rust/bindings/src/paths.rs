//! Where the points of each hop's profile lie in memory. Contiguous points are not copied.

use std::borrow::Cow;

use hopsheet_kernels::batch::element;
use hopsheet_kernels::profile::Profile;
use hopsheet_kernels::survey::{Joined, Survey};
use numpy::PyReadonlyArray1;
use numpy::ndarray::ArrayViewD;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Floats, common_shape, spread_out};

type Column<'py> = PyReadonlyArray1<'py, f64>;
type Indices<'py> = PyReadonlyArray1<'py, i64>;

#[derive(FromPyObject)]
pub enum Paths<'py> {
    /// Distance, ground and clutter along the last axis. The other axes broadcast.
    Arrays(Floats<'py>, Floats<'py>, Floats<'py>),
    /// The profiles of a table, as `hopsheet.catalog.paths.Paths` lays them out.
    Table {
        points: [Column<'py>; 3],
        starts: [Indices<'py>; 3],
        counts: Indices<'py>,
        survey: Option<[Column<'py>; 6]>,
    },
}

/// [`Paths`] as slices, which other threads may read. One start or count may stand for all hops.
pub struct Layout<'a> {
    /// Of the hops.
    pub shape: Vec<usize>,
    points: Vec<Cow<'a, [f64]>>,
    starts: Vec<Cow<'a, [i64]>>,
    counts: Cow<'a, [i64]>,
    survey: Vec<&'a [f64]>,
}

impl Paths<'_> {
    /// `others` are the arguments that have a value for each hop.
    pub fn layout(&self, others: &[Floats]) -> PyResult<Layout<'_>> {
        match self {
            Self::Arrays(distance_km, ground_m, clutter_m) => {
                Layout::of_arrays([distance_km, ground_m, clutter_m], others)
            }
            Self::Table { points, starts, counts, survey } => Layout {
                shape: vec![counts.as_slice()?.len()],
                points: points.iter().map(borrowed).collect::<PyResult<_>>()?,
                starts: starts.iter().map(borrowed).collect::<PyResult<_>>()?,
                counts: borrowed(counts)?,
                survey: survey.iter().flatten().map(Column::as_slice).collect::<Result<_, _>>()?,
            }
            .checked(),
        }
    }
}

fn borrowed<'a, T: numpy::Element + Copy>(
    array: &'a PyReadonlyArray1<T>,
) -> PyResult<Cow<'a, [T]>> {
    Ok(Cow::Borrowed(array.as_slice()?))
}

/// The number of points along the last axis, and the other axes.
fn points_and_hops<'a>(series: &'a Floats) -> (usize, &'a [usize]) {
    series.shape().split_last().map_or((1, &[]), |(&count, hops)| (count, hops))
}

impl<'a> Layout<'a> {
    fn of_arrays(series: [&'a Floats; 3], others: &[Floats]) -> PyResult<Self> {
        let [count, of_ground, of_clutter] = series.map(|it| points_and_hops(it).0);
        if count < 3 {
            let why = format!("distance_km has {count} points: a profile needs at least 3");
            return Err(PyValueError::new_err(why));
        }
        for (name, own) in [("ground_m", of_ground), ("clutter_m", of_clutter)] {
            if own != 1 && own != count {
                let why = format!("{name} has {own} points, but distance_km has {count}");
                return Err(PyValueError::new_err(why));
            }
        }
        let own_shapes = series.map(|it| points_and_hops(it).1);
        let shape = common_shape(own_shapes.into_iter().chain(others.iter().map(Floats::shape)))?;
        let (mut points, mut starts) = (Vec::new(), Vec::new());
        for (series, hops) in series.into_iter().zip(own_shapes) {
            let flat = series.flat(&[hops, &[count]].concat())?;
            let flat = if flat.len() == 1 { vec![flat[0]; count].into() } else { flat };
            let firsts: Vec<i64> = (0..flat.len() as i64).step_by(count).collect();
            starts.push(Cow::Owned(match ArrayViewD::from_shape(hops, &firsts) {
                Ok(each) if firsts.len() > 1 => spread_out(each, &shape)?,
                _ => firsts,
            }));
            points.push(flat);
        }
        Ok(Self { shape, points, starts, counts: vec![count as i64].into(), survey: Vec::new() })
    }

    fn checked(self) -> PyResult<Self> {
        let hops = self.counts.len();
        let inside = |(points, starts): (&Cow<[f64]>, &Cow<[i64]>)| {
            let fits = |(&start, &count): (&i64, &i64)| {
                start >= 0 && count >= 0 && start.saturating_add(count) <= points.len() as i64
            };
            starts.len() == hops && starts.iter().zip(self.counts.iter()).all(fits)
        };
        let whole = self.survey.iter().all(|column| column.len() == hops)
            && self.points.iter().zip(&self.starts).all(inside);
        if whole { Ok(self) } else { Err(PyValueError::new_err("inconsistent profile layout")) }
    }

    pub fn mean_points(&self) -> usize {
        self.counts.iter().sum::<i64>() as usize / self.counts.len().max(1)
    }

    /// A hop with no length or no ground at an end is not worth joining.
    pub fn has_ends(&self, hop: usize) -> bool {
        self.survey.iter().take(3).all(|column| !column[hop].is_nan())
    }

    pub fn profile<'b>(&'b self, hop: usize, room: &'b mut Joined) -> Profile<'b> {
        let count = element(&self.counts, hop) as usize;
        let part = |i: usize| &self.points[i][element(&self.starts[i], hop) as usize..][..count];
        let terrain = Profile { distance_km: part(0), ground_m: part(1), clutter_m: part(2) };
        if self.survey.is_empty() {
            return terrain;
        }
        let [length_km, ground_a_m, ground_b_m, allowance_m, obstacle_km, obstacle_m] =
            std::array::from_fn(|i| self.survey[i][hop]);
        let survey =
            Survey { length_km, ground_a_m, ground_b_m, allowance_m, obstacle_km, obstacle_m };
        room.join(terrain, survey)
    }
}
