//! The side-lobe envelope of a fixed-service antenna: ITU-R F.699-8, 0.1 to 86 GHz.

use crate::constants::LIGHT_M_GHZ;
use crate::elementary::{at_most, exp10};

/// A ratio of powers from decibels.
#[inline(always)]
pub fn ratio_of(db: f64) -> f64 {
    exp10(db * 0.1)
}

/// The diameter in wavelengths of a dish that is known only by its gain (recommends 3).
#[inline(always)]
pub fn wavelengths_across(gain_dbi: f64) -> f64 {
    ratio_of((gain_dbi - 7.7) / 2.0)
}

/// Gains are power ratios to the gain on the axis, so that a sum over many pairs takes no logarithm.
#[derive(Clone, Copy)]
pub struct Envelope {
    /// Diameter over wavelength.
    size: f64,
    main_lobe_deg: f64,
    plateau_deg: f64,
    plateau: f64,
    /// The side lobes at 1 degree, from where they fall by 25 dB a decade.
    slope: f64,
    floor_deg: f64,
    floor: f64,
}

impl Envelope {
    /// A diameter of NaN is estimated from the gain.
    pub fn new(gain_dbi: f64, frequency_ghz: f64, diameter_m: f64) -> Self {
        let size = if diameter_m.is_nan() {
            wavelengths_across(gain_dbi)
        } else {
            diameter_m * frequency_ghz / LIGHT_M_GHZ
        };
        let lg = size.log10();
        let plateau_dbi = 2.0 + 15.0 * lg;
        let (plateau_deg, slope_dbi) = if size > 100.0 && frequency_ghz >= 1.0 {
            (15.85 * size.powf(-0.6), 32.0) // recommends 2.1
        } else {
            (100.0 / size, 52.0 - 10.0 * lg) // recommends 2.2 and 2.3
        };
        let (floor_deg, floor_dbi) = if frequency_ghz < 1.0 {
            (144.5 * size.powf(-0.2), -2.0 - 5.0 * lg)
        } else if frequency_ghz <= 70.0 {
            (48.0, slope_dbi - 42.0)
        } else {
            (120.0, slope_dbi - 52.0)
        };
        let main_lobe_deg = 20.0 / size * (gain_dbi - plateau_dbi).max(0.0).sqrt();
        // The main lobe of a very small antenna reaches past the angle of the floor.
        let floor_deg = floor_deg.max(main_lobe_deg);
        Self {
            size,
            main_lobe_deg,
            plateau_deg,
            plateau: ratio_of(plateau_dbi - gain_dbi),
            slope: ratio_of(slope_dbi - gain_dbi),
            floor_deg,
            floor: ratio_of(floor_dbi - gain_dbi),
        }
    }

    /// The gain at 0 to 180 degrees from the axis. It never exceeds that on the axis.
    #[inline(always)]
    pub fn at(&self, angle_deg: f64) -> f64 {
        // Every piece is worked out, so that a loop over antennas has no branch.
        // Beyond the lobe its formula would underflow, which is slow.
        let across = self.size * at_most(angle_deg, self.main_lobe_deg);
        let main_lobe = ratio_of(-0.0025 * across * across);
        let slope = self.slope / (angle_deg * angle_deg * angle_deg.sqrt());
        let near = if angle_deg < self.plateau_deg { self.plateau } else { slope };
        let side = if angle_deg < self.floor_deg { near } else { self.floor };
        if angle_deg <= self.main_lobe_deg { main_lobe } else { at_most(side, 1.0) }
    }

    #[inline(always)]
    pub fn packed(&self) -> [f64; 7] {
        let Self { size, main_lobe_deg, plateau_deg, plateau, slope, floor_deg, floor } = *self;
        [size, main_lobe_deg, plateau_deg, plateau, slope, floor_deg, floor]
    }

    #[inline(always)]
    pub fn in_lane<const LANES: usize>(packed: &[[f64; LANES]; 7], n: usize) -> Self {
        let [size, main_lobe_deg, plateau_deg, plateau, slope, floor_deg, floor] = packed;
        Self {
            size: size[n],
            main_lobe_deg: main_lobe_deg[n],
            plateau_deg: plateau_deg[n],
            plateau: plateau[n],
            slope: slope[n],
            floor_deg: floor_deg[n],
            floor: floor[n],
        }
    }
}

/// Gain in dBi at any angle from the axis.
pub fn gain(angle_deg: f64, gain_dbi: f64, frequency_ghz: f64, diameter_m: f64) -> f64 {
    if (angle_deg + gain_dbi + frequency_ghz).is_nan() {
        return f64::NAN;
    }
    let turned_deg = angle_deg.abs() % 360.0;
    let envelope = Envelope::new(gain_dbi, frequency_ghz, diameter_m);
    gain_dbi + 10.0 * envelope.at(turned_deg.min(360.0 - turned_deg)).log10()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_dish_follows_the_recommendation() {
        for (angle_deg, gain_dbi) in [(0.0, 50.0), (10.0, 7.0), (-10.0, 7.0), (180.0, -10.0)] {
            assert!((gain(angle_deg, 50.0, 11.0, 3.7) - gain_dbi).abs() < 1e-12);
        }
    }
}
