//! The vectorised search along a profile that every terrain kernel uses.

use crate::profile::{Point, Profile};
use crate::simd::{prefetch, vectorised};

/// A running maximum. The compiler vectorises one of integers, but may not reorder one of floats.
/// As integers, the bits of positive floats rise with them and those of negative ones fall.
#[derive(Clone, Copy)]
struct Highest {
    most: i64,
    least: i64,
}

impl Highest {
    const NONE: Self = Self { most: i64::MIN, least: i64::MAX };

    #[inline(always)]
    fn take_in(&mut self, value: f64) {
        let bits = value.to_bits() as i64;
        (self.most, self.least) = (self.most.max(bits), self.least.min(bits));
    }

    #[inline(always)]
    fn value(self) -> f64 {
        f64::from_bits(if self.most >= 0 { self.most } else { self.least } as u64)
    }
}

impl Profile<'_> {
    /// The highest of each of `scores` over the points from `from` up to `to`.
    #[inline(always)]
    fn highest_in<const N: usize>(
        &self,
        from: usize,
        to: usize,
        scores: impl Fn(Point) -> [f64; N],
    ) -> [Highest; N] {
        let mut best = [Highest::NONE; N];
        for point in self.points(from, to) {
            let scores = scores(point);
            for n in 0..N {
                best[n].take_in(scores[n]);
            }
        }
        best
    }

    /// The highest `score` of any point between the ends.
    #[inline(always)]
    pub fn highest(&self, score: impl Fn(Point) -> f64) -> f64 {
        self.highest_each(
            #[inline(always)]
            |point| [score(point)],
        )[0]
    }

    /// The highest of each of several `scores`, in one walk.
    #[inline(always)]
    pub fn highest_each<const N: usize>(&self, scores: impl Fn(Point) -> [f64; N]) -> [f64; N] {
        vectorised(
            #[inline(always)]
            || self.highest_in(1, self.distance_km.len() - 1, scores),
        )
        .map(Highest::value)
    }

    /// The `score` of every point, the ends too.
    #[inline(always)]
    pub fn scores(&self, score: impl Fn(Point) -> f64) -> Vec<f64> {
        let mut scores = self.ground_m.to_vec();
        vectorised(
            #[inline(always)]
            || {
                for (place, point) in scores.iter_mut().zip(self.points(0, self.ground_m.len())) {
                    *place = score(point);
                }
            },
        );
        scores
    }

    /// The first point between the ends with the highest `score`.
    #[inline(always)]
    pub fn peak(&self, score: impl Fn(Point) -> f64) -> Point {
        self.point(self.peak_index(score))
    }

    /// The index of [`Self::peak`].
    #[inline(always)]
    pub fn peak_index(&self, score: impl Fn(Point) -> f64) -> usize {
        // Find the best block with vectors, then the point within that block.
        const BLOCK: usize = 64;
        let last = self.distance_km.len() - 1;
        let (best, from) = vectorised(
            #[inline(always)]
            || {
                let mut winner = (f64::NEG_INFINITY, 1);
                for from in (1..last).step_by(BLOCK) {
                    // The next hop's points mostly follow these: let them load meanwhile.
                    for series in [self.distance_km, self.ground_m] {
                        prefetch(series.as_ptr_range().end.wrapping_add(from), BLOCK);
                    }
                    let [best] = self.highest_in(
                        from,
                        last.min(from + BLOCK),
                        #[inline(always)]
                        |at| [score(at)],
                    );
                    if best.value().total_cmp(&winner.0).is_gt() {
                        winner = (best.value(), from);
                    }
                }
                winner
            },
        );
        let mut block = self.points(from, last.min(from + BLOCK));
        from + block.position(|point| score(point).total_cmp(&best).is_eq()).unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_maximum_of_any_two_is_that_of_the_floats() {
        let values = [f64::NEG_INFINITY, -2.5, -1e-310, 0.0, 1e-310, 3.0, f64::INFINITY];
        for (one, other) in values.iter().flat_map(|&one| values.map(|other| (one, other))) {
            let mut best = Highest::NONE;
            [one, other].into_iter().for_each(|it| best.take_in(it));
            assert_eq!(best.value(), one.max(other));
        }
    }

    #[test]
    fn the_peak_is_found_in_every_place_but_the_ends() {
        let distance_km: Vec<f64> = (0..200).map(f64::from).collect();
        for place in 1..199 {
            let mut ground_m = vec![0.0; 200];
            (ground_m[0], ground_m[199], ground_m[place]) = (9.0, 9.0, 1.0);
            let clutter_m = &[0.0; 200];
            let profile = Profile { distance_km: &distance_km, ground_m: &ground_m, clutter_m };
            assert_eq!(profile.peak(|point| point.top_m).d1_km, place as f64);
            assert_eq!(profile.highest(|point| point.top_m), 1.0);
        }
    }
}
