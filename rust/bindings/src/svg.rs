//! The outlines of a report's profiles. NumPy takes twenty times as long over such short arrays.

use std::fmt::Write;

use pyo3::prelude::*;

use crate::arrays::Floats;

type Point = [f64; 2];

/// A line may stray by this much, in the picture's units.
const TOLERANCE: f64 = 1.0;

/// The `d` of an SVG path: a stroke for each run of known points, in whole units.
///
/// With `base`, each stroke returns along that, and heights are clipped to `span`. Without it, a
/// point below `span` is unknown. `scale` maps x and y each as `scale[0] + scale[1] * value`.
#[pyfunction]
fn svg_path(
    x: Floats<'_>,
    y: Floats<'_>,
    base: Option<Floats<'_>>,
    span: Point,
    scale: [Point; 2],
) -> PyResult<String> {
    let shape = x.shape();
    let base = base.as_ref().map(|base| base.flat(shape)).transpose()?;
    let (x, y) = (x.flat(shape)?, y.flat(shape)?);
    let at = |values: &[f64], n: usize| values[n.min(values.len() - 1)];
    let place = |n: usize, heights: &[f64]| {
        let height = at(heights, n);
        let height = if base.is_some() { height.max(span[0]).min(span[1]) } else { height };
        [scale[0][0] + scale[0][1] * x[n], scale[1][0] + scale[1][1] * height]
    };
    let known = |n: usize| match &base {
        Some(base) => (x[n] + at(&y, n) + at(base, n)).is_finite(),
        None => (x[n] + at(&y, n)).is_finite() && at(&y, n) >= span[0],
    };
    let (mut path, mut first) = (String::new(), 0);
    while first < x.len() {
        let run = first..(first..x.len()).find(|&n| !known(n)).unwrap_or(x.len());
        let mut points: Vec<Point> = run.clone().map(|n| place(n, &y)).collect();
        if let Some(base) = &base {
            points.extend(run.clone().rev().map(|n| place(n, base)));
        }
        stroke(&mut path, &points);
        first = run.end + 1;
    }
    Ok(path)
}

/// Writes the corners that Douglas and Peucker's method keeps, as relative steps.
fn stroke(path: &mut String, points: &[Point]) {
    let Some(start) = points.first() else { return };
    let whole = |point: &Point| point.map(|value| value.round() as i32);
    let (mut from, mut pen, mut ends) = (0, whole(start), vec![points.len() - 1]);
    let _ = write!(path, "M{} {}l", pen[0], pen[1]);
    while let Some(&to) = ends.last() {
        match farthest(&points[from..=to]) {
            Some(stray) => ends.push(from + stray),
            None => {
                let next = whole(&points[to]);
                for step in [next[0].saturating_sub(pen[0]), next[1].saturating_sub(pen[1])] {
                    if step >= 0 && !path.ends_with('l') {
                        path.push(' ');
                    }
                    let _ = write!(path, "{step}");
                }
                (from, pen) = (to, next);
                ends.pop();
            }
        }
    }
}

/// The point that lies farthest from the segment between the first and the last, if too far.
fn farthest(points: &[Point]) -> Option<usize> {
    let (a, b) = (points[0], points[points.len() - 1]);
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    let per_square = 1.0 / (dx * dx + dy * dy).max(1e-12);
    let (mut found, mut most) = (None, TOLERANCE * TOLERANCE);
    for (n, point) in points.iter().enumerate().take(points.len() - 1).skip(1) {
        let (ex, ey) = (point[0] - a[0], point[1] - a[1]);
        let along = ((ex * dx + ey * dy) * per_square).clamp(0.0, 1.0);
        let squared = (ex - along * dx).powi(2) + (ey - along * dy).powi(2);
        if squared > most {
            (found, most) = (Some(n), squared);
        }
    }
    found
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(svg_path, module)?)
}
