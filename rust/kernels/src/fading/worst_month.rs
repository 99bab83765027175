//! Between the average worst month and the year: ITU-R P.530-17 section 2.3.4, and P.841-7.

use crate::elementary::{at_least, at_most, cos_deg, exp10, pow};
use crate::logarithm::lg;

/// Deep multipath fading in the year, over that in the worst month. P.530 eqs 24 and 25, whose
/// 10.8 dB is a ceiling.
#[inline(always)]
pub fn year_share(distance_km: f64, inclination_mrad: f64, lat: f64) -> f64 {
    let swing = pow(cos_deg(2.0 * lat).abs(), 0.7);
    let zone = if lat.abs() <= 45.0 { 1.1 + swing } else { 1.1 - swing };
    let gap_db = 10.5 - 5.6 * lg(zone) - 2.7 * lg(distance_km) + 1.7 * lg(1.0 + inclination_mrad);
    exp10(-0.1 * at_most(gap_db, 10.8))
}

// The global values of P.841 eq 4.
const Q1: f64 = 2.85;
const BETA: f64 = 0.13;
const GREATEST: f64 = 12.0;

/// Q from 3 to 30 %, and the exponent of its fall from there to 1.
#[inline(always)]
fn plateau() -> (f64, f64) {
    let q = Q1 * pow(3.0, -BETA);
    (q, lg(q) / lg(0.3))
}

/// The percentage of the worst month that goes with one of the year.
#[inline(always)]
pub fn month_pct(year_pct: f64) -> f64 {
    let (q, fall) = plateau();
    let rare = at_most(at_least(Q1 * pow(year_pct, -BETA), q), GREATEST);
    let common = q * pow(year_pct / 30.0, fall);
    at_most(year_pct * if year_pct > 30.0 { common } else { rare }, 100.0)
}

/// The inverse of [`month_pct`].
#[inline(always)]
pub fn year_pct(month_pct: f64) -> f64 {
    let (q, fall) = plateau();
    let power = pow(month_pct / Q1, 1.0 / (1.0 - BETA));
    let rare = at_most(at_least(power, month_pct / GREATEST), month_pct / q);
    let common = 30.0 * pow(month_pct / (30.0 * q), 1.0 / (1.0 + fall));
    at_most(if month_pct > 30.0 * q { common } else { rare }, 100.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_undoes_the_other_on_every_branch() {
        for pct in [1e-7, 0.01, 2.9, 10.0, 60.0, 100.0] {
            assert!((year_pct(month_pct(pct)) / pct - 1.0).abs() < 1e-12, "{pct}");
        }
        assert_eq!((month_pct(0.0), year_pct(0.0)), (0.0, 0.0));
    }
}
