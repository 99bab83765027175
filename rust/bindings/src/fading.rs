//! Gases, rain and multipath.

use hopsheet_kernels::batch::{element, fill};
use hopsheet_kernels::fading::{
    cross_polar, diversity, diversity_19, gas, maps, multipath, rain, rain_coefficients, selective,
    vigants, wet_snow, worst_month,
};
use hopsheet_kernels::simd::vectorised;
use numpy::{PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Floats, common_shape, compute};

crate::elementwise::kernels! {
    vapour_pressure(temperature_kelvin, vapour_g_m3) = gas::vapour_pressure, 1;
    rain_power_law(frequency_ghz, tilt_deg, elevation_deg) = rain_coefficients::coefficients, 50;
    rain_specific(frequency_ghz, rain_rate_mm_h, tilt_deg, elevation_deg) = rain_coefficients::specific, 50;
    rain_reference_fade(distance_km, frequency_ghz, rain_rate_mm_h, tilt_deg, edition) = rain::reference_fade, 70;
    rain_fade(reference_db, frequency_ghz, time_pct, edition) = rain::fade, 15;
    rain_outage(reference_db, frequency_ghz, margin_db, edition) = rain::outage_pct, 15;
    wet_snow_fade(reference_db, frequency_ghz, time_pct, altitude_a_m, altitude_b_m, rain_height_m, raining_pct) = wet_snow::fade, 15_000;
    wet_snow_outage(reference_db, frequency_ghz, margin_db, altitude_a_m, altitude_b_m, rain_height_m, raining_pct) = wet_snow::outage_pct, 1000;
    inclination(distance_km, altitude_a_m, altitude_b_m) = multipath::inclination, 1;
    occurrence_17(distance_km, frequency_ghz, altitude_a_m, altitude_b_m, dn1, roughness_m) = multipath::occurrence_17, 15;
    occurrence_18(distance_km, frequency_ghz, altitude_a_m, altitude_b_m, log_k, dn75, mean_ground_m) = multipath::occurrence_18, 30;
    multipath_outage(occurrence_pct, margin_db, year_share) = multipath::outage_pct, 35;
    upfade(occurrence_pct, rise_db) = multipath::upfade_pct, 35;
    year_share(distance_km, inclination_mrad, lat) = worst_month::year_share, 15;
    worst_month_of_year(year_pct) = worst_month::month_pct, 10;
    year_of_worst_month(month_pct) = worst_month::year_pct, 10;
    vigants_c_factor(climate_factor, roughness_m) = vigants::c_factor, 5;
    vigants_occurrence(distance_km, frequency_ghz, c_factor) = vigants::occurrence, 1;
    vigants_outage(occurrence_pct, margin_db) = vigants::outage_pct, 3;
    vigants_year_share(mean_temperature_c) = vigants::year_share, 1;
    selective_outage(occurrence_pct, distance_km, width_mhz, depth_db, other_width_mhz, other_depth_db, delay_ns) = selective::outage_pct, 20;
    cross_polar_outage(occurrence_pct, xpd_db, needed_db, spacing_m, frequency_ghz) = cross_polar::clear_air_pct, 15;
    rain_cross_polar_outage(reference_db, frequency_ghz, needed_db) = cross_polar::rain_pct, 15;
    space_diversity(occurrence_pct, distance_km, frequency_ghz, spacing_m, weaker_db) = diversity::space, 20;
    vigants_space_diversity(distance_km, frequency_ghz, spacing_m, weaker_db) = diversity::vigants_space, 4;
    frequency_diversity(distance_km, frequency_ghz, separation_mhz) = diversity::frequency, 2;
    diversity_improvement(base, margin_db) = diversity::improvement, 3;
    diversity_selective(occurrence_pct, alone_pct, space, frequency) = diversity::selective_pct, 30;
    diversity_total(flat_pct, selective_pct, alone_pct) = diversity::total_pct, 15;
    diversity_by_19(occurrence_pct, distance_km, frequency_ghz, margin_db, alone_pct, spacing_m, separation_mhz, weaker_db, receivers) = diversity_19::space_and_frequency, 50;
    angle_diversity(occurrence_pct, distance_km, margin_db, alone_pct, apart_deg, down_deg, beamwidth_deg, gradient_n_km) = diversity_19::angle, 50;
    path_middle(lat_a, lon_a, lat_b, lon_b) = maps::middle, 15;
}

/// Loss in dB/km to dry air and to water vapour. The lines are worked out once for the first
/// element's air, and again only where the air changes. A table has few frequencies, so the latest
/// are remembered.
#[pyfunction]
fn gas_specific<'py>(
    py: Python<'py>,
    frequency_ghz: Floats<'py>,
    dry_hpa: Floats<'py>,
    temperature_kelvin: Floats<'py>,
    vapour_g_m3: Floats<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let arguments = [frequency_ghz, dry_hpa, temperature_kelvin, vapour_g_m3];
    let shape = common_shape(arguments.iter().map(|array| array.shape()))?;
    compute(py, &arguments, &shape, |[frequencies, state @ ..]: [&[f64]; 4], outputs| {
        if shape.contains(&0) {
            return;
        }
        let first_state = state.map(|input| input[0]);
        let first_air = gas::Air::new(first_state[0], first_state[1], first_state[2]);
        fill(outputs, 80, |first, [oxygen, vapour]| {
            let (mut known, mut air) = (first_state, first_air.clone());
            const UNKNOWN: [(f64, [f64; 2]); 61] = [(f64::NAN, [0.0; 2]); 61];
            let mut latest = UNKNOWN;
            vectorised(
                #[inline(always)]
                || {
                    for (n, (oxygen, vapour)) in oxygen.iter_mut().zip(vapour).enumerate() {
                        let here = state.map(|input| element(input, first + n));
                        if here.map(f64::to_bits) != known.map(f64::to_bits) {
                            (known, air) = (here, gas::Air::new(here[0], here[1], here[2]));
                            latest = UNKNOWN;
                        }
                        let ghz = element(frequencies, first + n);
                        let slot = &mut latest[(ghz.to_bits() % UNKNOWN.len() as u64) as usize];
                        if slot.0 != ghz {
                            *slot = (ghz, air.specific(ghz));
                        }
                        [*oxygen, *vapour] = slot.1;
                    }
                },
            );
        });
    })
}

/// A map of the whole earth, read at each place.
#[pyfunction]
fn map_values<'py>(
    grid: PyReadonlyArray2<'py, f64>,
    first_lat: f64,
    first_lon: f64,
    lat: Floats<'py>,
    lon: Floats<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let map = maps::Map::new(grid.as_slice()?, grid.shape()[0], first_lat, first_lon)
        .filter(|_| grid.is_c_contiguous())
        .ok_or_else(|| PyValueError::new_err("not a map of the whole earth in row order"))?;
    let shape = common_shape([lat.shape(), lon.shape()].into_iter())?;
    compute(grid.py(), &[lat, lon], &shape, |[lat, lon], outputs| {
        fill(outputs, 15, |first, [values]| {
            for (n, value) in values.iter_mut().enumerate() {
                *value = map.at(element(lat, first + n), element(lon, first + n));
            }
        });
    })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(gas_specific, module)?)?;
    module.add_function(wrap_pyfunction!(map_values, module)?)?;
    register_elementwise(module)
}
