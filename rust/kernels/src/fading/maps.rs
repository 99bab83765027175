//! Where a hop's climate is read, and how.

use crate::elementary::{atan2_deg, cos_deg, sin_deg};

/// Latitude and longitude halfway between two places, taking the earth for a sphere. On 100 km
/// that is within 3 m of the geodesic's middle, and the finest map has a step of 14 km.
#[inline(always)]
pub fn middle(lat_a: f64, lon_a: f64, lat_b: f64, lon_b: f64) -> [f64; 2] {
    let (across_b, apart_deg) = (cos_deg(lat_b), lon_b - lon_a);
    let (x, y) = (cos_deg(lat_a) + across_b * cos_deg(apart_deg), across_b * sin_deg(apart_deg));
    let lat = atan2_deg(sin_deg(lat_a) + sin_deg(lat_b), (x * x + y * y).sqrt());
    let lon = lon_a + atan2_deg(y, x);
    [lat, if lon.abs() > 180.0 { lon - 360f64.copysign(lon) } else { lon }]
}

/// A map of the whole earth with one step both ways. Its last column repeats its first.
pub struct Map<'a> {
    values: &'a [f64],
    rows: usize,
    /// 90 or -90.
    first_lat: f64,
    first_lon: f64,
}

impl<'a> Map<'a> {
    pub fn new(values: &'a [f64], rows: usize, first_lat: f64, first_lon: f64) -> Option<Self> {
        let whole = (2..=values.len()).contains(&rows) && values.len() == rows * (2 * rows - 1);
        whole.then_some(Self { values, rows, first_lat, first_lon })
    }

    /// Bilinear, as ITU-R P.1144 has it.
    #[inline]
    pub fn at(&self, lat: f64, lon: f64) -> f64 {
        if !(lat.abs() <= 90.0 && lon.is_finite()) {
            return f64::NAN;
        }
        let (columns, per_deg) = (2 * self.rows - 1, (self.rows - 1) as f64 / 180.0);
        let down = (lat - self.first_lat).abs() * per_deg;
        let east = lon - self.first_lon;
        let east = if east < 0.0 { east + 360.0 } else { east };
        // The remainder is slow, and seldom needed.
        let along =
            if (0.0..360.0).contains(&east) { east } else { east.rem_euclid(360.0) } * per_deg;
        let (row, column) = ((down as usize).min(self.rows - 2), (along as usize).min(columns - 2));
        let (v, u) = (down - row as f64, along - column as f64);
        let on_row = |row: usize| {
            let pair = &self.values[row * columns + column..];
            pair[0] * (1.0 - u) + pair[1] * u
        };
        on_row(row) * (1.0 - v) + on_row(row + 1) * v
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_middle_of_a_hop_across_the_date_line_is_near_it() {
        let [lat, lon] = middle(-17.0, 179.9, -17.0, -179.7);
        assert!((lat + 17.0).abs() < 1e-3 && (lon + 179.9).abs() < 1e-9);
    }

    #[test]
    fn the_edges_of_a_map_are_within_it() {
        let map = Map::new(&[1.0, 2.0, 1.0, 3.0, 4.0, 3.0], 2, 90.0, 0.0).unwrap();
        assert_eq!(
            [map.at(90.0, 360.0), map.at(-90.0, -180.0), map.at(0.0, -90.0)],
            [1.0, 4.0, 2.5]
        );
        assert!(map.at(91.0, 0.0).is_nan() && map.at(0.0, f64::NAN).is_nan());
    }
}
