//! A transmitter or a receiver.

use super::envelope::{Envelope, ratio_of};
use crate::free_space;
use crate::geodesy::in_meridian;

pub type Point = [f64; 3];

/// The numbers that describe a station, in the order of [`Station::new`].
pub const FIELDS: usize = 12;

/// How many numbers tell all that a receiver needs of a transmitter.
pub const PACKED: usize = 22;

pub const LANES: usize = 8;

/// Packed stations side by side, as a vector loads them.
pub type Block = [[f64; LANES]; PACKED];

#[derive(Clone, Copy)]
pub struct Station {
    /// Stations of one hop do not disturb each other.
    pub hop: f64,
    /// Earth-centred, in km, on the ellipsoid.
    pub place: Point,
    /// Level unit vectors along the beam and across it.
    pub ahead: Point,
    pub aside: Point,
    pub envelope: Envelope,
    /// A receiver's gain on its axis, less its losses.
    pub strength: f64,
    /// A transmitter's power in mW a GHz on its axis, after 1 km of free space.
    pub density: f64,
    pub centre_ghz: f64,
    pub half_width_ghz: f64,
    /// Sine and cosine of the polarization's tilt, NaN if it is not known.
    pub tilt: (f64, f64),
    /// A receiver's share of a crossed signal, or NaN to take it from the two patterns.
    pub leak: f64,
    /// How far a receiver looks.
    pub radius_km: f64,
    /// Whether all is known that a level needs.
    pub complete: bool,
}

impl Station {
    pub fn new(fields: &[f64; FIELDS]) -> Self {
        let [hop, lat, lon, azimuth_deg, gain_dbi, diameter_m, strength_db, rest @ ..] = *fields;
        let [frequency_ghz, bandwidth_mhz, tilt_deg, rejection_db, radius_km] = rest;
        let (sin_lat, cos_lat) = lat.to_radians().sin_cos();
        let (sin_lon, cos_lon) = lon.to_radians().sin_cos();
        let (sin, cos) = azimuth_deg.to_radians().sin_cos();
        let [from_axis_km, north_km] = in_meridian(sin_lat, cos_lat, 0.0);
        let east = [-sin_lon, cos_lon, 0.0];
        let north = [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat];
        let channel = frequency_ghz + bandwidth_mhz;
        // Of a channel that is not known, all that can be said is where it might lie.
        let (centre_ghz, half_width_ghz) = match (frequency_ghz.is_finite(), channel.is_finite()) {
            (true, true) => (frequency_ghz, bandwidth_mhz / 2000.0),
            // With its spill, that reaches 5 % to either side.
            (true, false) => (frequency_ghz, 0.05 / 3.0 * frequency_ghz),
            (false, _) => (0.0, f64::INFINITY),
        };
        Self {
            hop,
            place: [from_axis_km * cos_lon, from_axis_km * sin_lon, north_km],
            ahead: [0, 1, 2].map(|i| cos * north[i] + sin * east[i]),
            aside: [0, 1, 2].map(|i| cos * east[i] - sin * north[i]),
            envelope: Envelope::new(gain_dbi, frequency_ghz, diameter_m),
            strength: ratio_of(strength_db),
            density: ratio_of(strength_db - free_space::loss(1.0, frequency_ghz))
                / (2.0 * half_width_ghz),
            centre_ghz,
            half_width_ghz,
            tilt: tilt_deg.to_radians().sin_cos(),
            leak: ratio_of(-rejection_db),
            radius_km,
            complete: (lat + lon + azimuth_deg + gain_dbi + strength_db + channel).is_finite(),
        }
    }

    /// A transmitter as plain numbers, of which a vector can hold several side by side.
    pub fn packed(&self) -> [f64; PACKED] {
        let own = [self.hop, self.density, self.centre_ghz, self.half_width_ghz];
        let tilt = [self.tilt.0, self.tilt.1];
        let parts =
            [&own[..], &tilt, &self.place, &self.ahead, &self.aside, &self.envelope.packed()];
        let mut numbers = parts.into_iter().flatten();
        std::array::from_fn(|_| numbers.next().copied().unwrap_or_default())
    }

    /// The inverse of [`Self::packed`], for a transmitter.
    #[inline(always)]
    pub fn in_lane(block: &Block, n: usize) -> Self {
        let [hop, density, centre_ghz, half_width_ghz, sin, cos, rest @ ..] = block;
        let [x, y, z, ahead_x, ahead_y, ahead_z, aside_x, aside_y, aside_z, envelope @ ..] = rest;
        Self {
            hop: hop[n],
            place: [x[n], y[n], z[n]],
            ahead: [ahead_x[n], ahead_y[n], ahead_z[n]],
            aside: [aside_x[n], aside_y[n], aside_z[n]],
            envelope: Envelope::in_lane(envelope, n),
            strength: f64::NAN,
            density: density[n],
            centre_ghz: centre_ghz[n],
            half_width_ghz: half_width_ghz[n],
            tilt: (sin[n], cos[n]),
            leak: f64::NAN,
            radius_km: f64::NAN,
            complete: true,
        }
    }
}
