//! Absorption by oxygen and water vapour, line by line: ITU-R P.676-13 Annex 1, 1 to 1000 GHz.

use super::gas_lines::{OXYGEN, VAPOUR};
use crate::elementary::{exp, exp10};
use crate::logarithm::lg;

/// Lines are summed in this many running totals, which one vector holds.
const LANES: usize = 8;

/// A table of lines by column, filled up to whole vectors with lines of no strength.
const fn by_column<const N: usize>(lines: &[[f64; 7]]) -> [[f64; N]; 7] {
    let (mut columns, mut cell) = ([[0.0; N]; 7], 0);
    while cell < 7 * N {
        let (line, column) = (cell / 7, cell % 7);
        if line < lines.len() {
            columns[column][line] = lines[line][column];
        } else if column != 1 {
            columns[column][line] = lines[0][column];
        }
        cell += 1;
    }
    columns
}

static A: [[f64; 48]; 7] = by_column(&OXYGEN);
static B: [[f64; 40]; 7] = by_column(&VAPOUR);

/// Pressure of water vapour in hPa. Eq 4.
#[inline(always)]
pub fn vapour_pressure(temperature_kelvin: f64, vapour_g_m3: f64) -> f64 {
    vapour_g_m3 * temperature_kelvin / 216.7
}

#[derive(Clone)]
struct Lines<const N: usize> {
    /// Strength over the line's frequency.
    weight: [f64; N],
    width_ghz: [f64; N],
    interference: [f64; N],
}

impl<const N: usize> Lines<N> {
    const NONE: Self = Self { weight: [0.0; N], width_ghz: [0.0; N], interference: [0.0; N] };

    /// The sum of strength times shape. Eq 5, with its two fractions over one denominator.
    #[inline(always)]
    fn sum(&self, centres_ghz: &[f64; N], frequency_ghz: f64) -> f64 {
        let mut terms = [0.0; N];
        for (i, term) in terms.iter_mut().enumerate() {
            let (width, delta) = (self.width_ghz[i], self.interference[i]);
            let (near, far) = (centres_ghz[i] - frequency_ghz, centres_ghz[i] + frequency_ghz);
            let (below, above) = (near * near + width * width, far * far + width * width);
            let shape = (width - delta * near) * above + (width - delta * far) * below;
            *term = self.weight[i] * shape / (below * above);
        }
        let mut totals = [0.0; LANES];
        for vector in terms.as_chunks::<LANES>().0 {
            for lane in 0..LANES {
                totals[lane] += vector[lane];
            }
        }
        frequency_ghz * totals.iter().sum::<f64>()
    }
}

/// All that depends on the air and not on the frequency, which is most of the work.
#[derive(Clone)]
pub struct Air {
    oxygen: Lines<48>,
    vapour: Lines<40>,
    debye_width_ghz: f64,
    debye: f64,
    nitrogen: f64,
}

impl Air {
    /// `dry_hpa` is the barometer's pressure less [`vapour_pressure`].
    #[inline(always)]
    pub fn new(dry_hpa: f64, temperature_kelvin: f64, vapour_g_m3: f64) -> Self {
        let theta = 300.0 / temperature_kelvin;
        let (lg_theta, wet_hpa) = (lg(theta), vapour_pressure(temperature_kelvin, vapour_g_m3));
        let broadening = (dry_hpa + wet_hpa) * exp10(0.8 * lg_theta);
        let cube = theta * theta * theta;

        // Eqs 3, 6 and 7.
        let mut oxygen = Lines::NONE;
        for (i, weight) in oxygen.weight.iter_mut().enumerate() {
            *weight = A[1][i] * 1e-7 * dry_hpa * cube * exp(A[2][i] * (1.0 - theta)) / A[0][i];
            let pressure = dry_hpa * exp10((0.8 - A[4][i]) * lg_theta) + 1.1 * wet_hpa * theta;
            let width = A[3][i] * 1e-4 * pressure;
            oxygen.width_ghz[i] = (width * width + 2.25e-6).sqrt();
            oxygen.interference[i] = (A[5][i] + A[6][i] * theta) * 1e-4 * broadening;
        }
        let mut vapour = Lines::NONE;
        let wetness = 0.1 * wet_hpa * cube * theta.sqrt();
        for (i, weight) in vapour.weight.iter_mut().enumerate() {
            *weight = B[1][i] * wetness * exp(B[2][i] * (1.0 - theta)) / B[0][i];
            let own = B[5][i] * wet_hpa * exp10(B[6][i] * lg_theta);
            let width = B[3][i] * 1e-4 * (dry_hpa * exp10(B[4][i] * lg_theta) + own);
            let doppler = 2.1316e-12 * B[0][i] * B[0][i] / theta;
            vapour.width_ghz[i] = 0.535 * width + (0.217 * width * width + doppler).sqrt();
        }
        Self {
            oxygen,
            vapour,
            debye_width_ghz: 5.6e-4 * broadening, // Eq 9
            debye: 6.14e-5 * dry_hpa * theta * theta,
            nitrogen: 1.4e-12 * dry_hpa * dry_hpa * cube * theta.sqrt(),
        }
    }

    /// Loss in dB/km to dry air, and to water vapour. Eqs 1, 2 and 8.
    #[inline(always)]
    pub fn specific(&self, frequency_ghz: f64) -> [f64; 2] {
        let (f, width) = (frequency_ghz, self.debye_width_ghz);
        let debye = self.debye * width / (width * width + f * f);
        let continuum = f * (debye + self.nitrogen / (1.0 + 1.9e-5 * f * f.sqrt()));
        let dry = continuum + self.oxygen.sum(&A[0], f);
        [0.1820 * f * dry, 0.1820 * f * self.vapour.sum(&B[0], f)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn itu_validation_example_at_1_ghz() {
        let [oxygen, vapour] = Air::new(1013.25, 288.15, 7.5).specific(1.0);
        assert!((oxygen / 0.005_388_658_167_906_55 - 1.0).abs() < 1e-12);
        assert!((vapour / 5.090_461_732_496_44e-5 - 1.0).abs() < 1e-12);
    }
}
