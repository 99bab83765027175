//! The vectorised search along a profile that every terrain kernel uses.

use crate::profile::{Point, Profile};
use crate::simd::{rank, unrank, vectorised};

impl Profile<'_> {
    #[inline(always)]
    fn highest_rank(&self, from: usize, to: usize, score: &impl Fn(Point) -> f64) -> i64 {
        let mut best = i64::MIN;
        for point in self.points(from, to) {
            best = best.max(rank(score(point)));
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
        let ranks = vectorised(
            #[inline(always)]
            || {
                let mut best = [i64::MIN; N];
                for point in self.points(1, self.distance_km.len() - 1) {
                    let scores = scores(point);
                    for n in 0..N {
                        best[n] = best[n].max(rank(scores[n]));
                    }
                }
                best
            },
        );
        ranks.map(unrank)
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
                let mut winner = (i64::MIN, 1);
                for from in (1..last).step_by(BLOCK) {
                    let best = self.highest_rank(from, last.min(from + BLOCK), &score);
                    if best > winner.0 {
                        winner = (best, from);
                    }
                }
                winner
            },
        );
        let mut block = self.points(from, last.min(from + BLOCK));
        from + block.position(|point| rank(score(point)) == best).unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
