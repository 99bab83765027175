//! The trend and the roughness of the ground along a profile. Clutter does not count.

use crate::profile::Profile;
use crate::simd::vectorised;

const MILE_KM: f64 = 1.609_344;
/// A short hop has too few whole miles for a deviation.
const FEWEST_SAMPLES: f64 = 15.0;
const MOST_SAMPLES: f64 = 20_000.0;

/// The heights at A and B of the least-squares line through the ground, which is taken as
/// straight between points. ITU-R P.526-15 section 4.5.2.
pub fn fitted_ends_m(profile: &Profile) -> [f64; 2] {
    // Separate sums vectorise, and add in the same order on every processor.
    const LANES: usize = 32;
    let (x, z, start) = (profile.distance_km, profile.ground_m, profile.distance_km[0]);
    let (areas, moments) = vectorised(
        #[inline(always)]
        || {
            let (mut areas, mut moments) = ([0.0; LANES], [0.0; LANES]);
            for from in (0..x.len() - 1).step_by(LANES) {
                let count = LANES.min(x.len() - 1 - from);
                let (x, z) = (&x[from..][..count + 1], &z[from..][..count + 1]);
                for i in 0..count {
                    let (x0, x1, z0, z1) = (x[i] - start, x[i + 1] - start, z[i], z[i + 1]);
                    areas[i] += (x1 - x0) * (z1 + z0);
                    moments[i] += (x1 - x0) * (z1 * (2.0 * x1 + x0) + z0 * (x1 + 2.0 * x0));
                }
            }
            (areas, moments)
        },
    );
    let (area, moment): (f64, f64) = (areas.iter().sum(), moments.iter().sum());
    let length = profile.length_km();
    [2.0 * area * length - moment, moment - area * length].map(|it| it / (length * length))
}

/// Mean height of the ground along the path.
pub fn mean(profile: &Profile) -> f64 {
    let [at_a_m, at_b_m] = fitted_ends_m(profile);
    (at_a_m + at_b_m) / 2.0
}

/// Vigants' roughness: the standard deviation of the ground at even steps of about a mile, ends
/// excluded.
pub fn roughness(profile: &Profile) -> f64 {
    let (x, z) = (profile.distance_km, profile.ground_m);
    let count = ((profile.length_km() / MILE_KM).round() - 1.0).clamp(FEWEST_SAMPLES, MOST_SAMPLES);
    let (mut sum, mut squares) = (0.0, 0.0);
    for sample in 1..=count as u32 {
        let at_km = x[0] + profile.length_km() * f64::from(sample) / (count + 1.0);
        let rise_m = profile.ground_at(at_km) - z[0];
        sum += rise_m;
        squares += rise_m * rise_m;
    }
    ((squares - sum * sum / count) / count).max(0.0).sqrt()
}
