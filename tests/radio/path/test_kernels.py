"""The vectorised kernels against plain NumPy, and against each other."""

import multiprocessing
import os
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hopsheet as hs
from hopsheet import _kernels


def plain_loss(distance_km, frequency_ghz):
    return 20 * np.log10(4 * np.pi * 1000 / 0.299792458 * distance_km * frequency_ghz)


def plain_clearance(x, z, height_a, height_b, frequency, k, clutter):
    d1, d2, length = (x - x[0])[1:-1], (x[-1] - x)[1:-1], x[-1] - x[0]
    ray = ((z[0] + height_a) * d2 + (z[-1] + height_b) * d1) / length
    gap = ray - (z + clutter)[1:-1] - 500 * d1 * d2 / (k * 6371)
    ratio = gap / np.sqrt(299.792458 / frequency * d1 * d2 / length)
    worst = ratio.argmin()
    return ratio[worst], gap[worst], x[1:-1][worst]


@pytest.mark.parametrize("count", [0, 1, 2, 31, 32, 33, 1000, 300_001])
@pytest.mark.parametrize("stride", [1, 3, -1])
def test_loss_at_awkward_lengths_and_strides(count, stride):
    random = np.random.default_rng(count)
    distance = (10 ** random.uniform(-6, 6, count * abs(stride)))[::stride]
    frequency = 10 ** random.uniform(-3, 3, count)
    loss = hs.free_space_loss(distance, frequency)
    np.testing.assert_allclose(loss, plain_loss(distance, frequency), rtol=0, atol=2e-13)


@given(
    st.integers(0, 2**32),
    st.integers(3, 300),
    st.sampled_from([4 / 3, 2 / 3, np.inf, -1.5]),
    st.floats(0.1, 90),
)
def test_clearance_over_uneven_profiles(seed, count, k, frequency):
    random = np.random.default_rng(seed)
    x = np.cumsum(random.uniform(0.01, 0.5, count))
    z, clutter = random.uniform(-50, 300, count), random.uniform(0, 25, count)
    a, b = random.uniform(0, 400, 2)
    expected = plain_clearance(x, z, a, b, frequency, k, clutter)
    assert hs.clearance(x, z, a, b, frequency, k, clutter) == approx(expected, abs=1e-9)
    back = hs.clearance(-x[::-1], z[::-1], b, a, frequency, k, clutter[::-1])
    assert (back.ratio, back.clearance_m, -back.at_km) == approx(expected, abs=1e-9)


def test_many_profiles_broadcast_against_heights():
    random = np.random.default_rng(1)
    x, z, heights = np.linspace(0, 30, 70), random.uniform(0, 60, (500, 70)), [[40], [90]]
    many = np.stack(hs.clearance(x, np.asfortranarray(z), heights, 50, 6), axis=-1)
    one_by_one = [
        [plain_clearance(x, ground, a, 50, 6, 4 / 3, 0) for ground in z] for [a] in heights
    ]
    np.testing.assert_allclose(many, one_by_one, atol=1e-9)


@pytest.mark.parametrize("fault", [np.nan, -1, 32767, np.inf])
@pytest.mark.parametrize("place", [0, 1, 35, 69])
@pytest.mark.filterwarnings("ignore:.*clutter_m")
def test_impossible_clutter_blanks_the_hops_that_have_it(fault, place):
    x, z, clutter = np.linspace(0, 30, 70), np.zeros((3, 70)), np.ones((3, 70))
    clutter[1, place] = fault
    own = hs.clearance(x, z, 50, 50, 6, clutter_m=clutter)
    assert np.isnan(own.ratio).tolist() == [False, True, False]
    # The kernel checks one row for all hops only once.
    assert np.isnan(_kernels.least_clearance((x, z, clutter[1]), 50, 50, 6, 1)).all()


def test_contiguous_input_is_not_copied():
    x, z = np.linspace(0, 30, 1000), np.zeros((2000, 1000))
    tracemalloc.start()
    hs.clearance(x, z, 50, 50, 6)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < z.nbytes / 20


def _total_loss(count):
    return float(hs.free_space_loss(np.full(count, 40.0), 6).sum())


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_child_process_can_use_all_cores_after_its_parent():
    expected = _total_loss(1_000_000)
    forks = "fork" in multiprocessing.get_all_start_methods()
    with multiprocessing.get_context("fork" if forks else "spawn").Pool(1) as pool:
        answer = pool.starmap_async(hs.free_space_loss, [(np.full(1_000_000, 40.0), 6)])
        assert answer.get(timeout=120)[0].sum() == expected


_EVERY_FUNCTION = """
import sys, warnings
import numpy as np
import hopsheet
from hopsheet import _kernels
from hopsheet.catalog import all_functions, Choice, Number

warnings.simplefilter("ignore")
assert _kernels.SIMD == sys.argv[1], _kernels.SIMD
random, results = np.random.default_rng(7), {}
for name, declared in all_functions().items():
    if declared.table:
        continue
    for count in (3, 37, 259):
        args = []
        for parameter, value in zip(declared.parameters, declared.example):
            plain = isinstance(parameter.kind, Number) and not isinstance(parameter.kind, Choice)
            if plain and not parameter.kind.series and isinstance(value, (int, float)):
                value = value * np.minimum(1, random.uniform(0.7, 1.3, 2 * count))
                value[random.integers(0, 2 * count, 3)] = np.nan, np.inf, -np.inf
                value = value[::2]
            args.append(value)
        result = getattr(hopsheet, name)(*args)
        for place, part in enumerate(result if isinstance(result, tuple) else [result]):
            if np.asarray(part).dtype.kind == "f":
                results[f"{name} {count} {place}"] = part
for count in (3, 18, 67, 1001):
    x, z = np.cumsum(random.uniform(0.01, 0.1, count)), random.uniform(0, 80, (9, count))
    z[0, 1] = np.nan
    results[f"long clearance {count}"] = hopsheet.clearance(x, z, 30, 60, 6)
    results[f"long diffraction {count}"] = hopsheet.diffraction_loss(x, z, 30, 60, 6)
    results[f"long heights {count}"] = hopsheet.antenna_heights(x, z, 6)
for count in (3, 37, 259):
    hops = {name: random.uniform(0, 0.5, count) for name in ("lat_a", "lon_a", "lat_b", "lon_b")}
    hops["frequency_ghz"] = random.choice([6, 6.028, 6.045], count)
    hops["bandwidth_mhz"] = random.choice([7.0, 28, 56], count)
    hops["polarization"] = random.choice([0, 90, np.nan], count)
    hops["tx_power_dbm"] = random.choice([20, 25, 30, 30, np.nan, np.inf], count)
    radio = {"gain_a_dbi": 38, "gain_b_dbi": 41, "adjacent_rejection_db": 10}
    asked = ["interference_dbm", "interferers", "distance_km", "azimuth_b_deg", "mid_lon"]
    for name, part in hopsheet.plan(hops, asked, None, radio).items():
        results[f"{name} {count}"] = part
np.savez(sys.argv[2], **results)
"""


def test_every_simd_path_agrees_with_the_portable_one(tmp_path):
    def run(simd):
        file = tmp_path / f"{simd}.npz"
        command = [sys.executable, "-c", _EVERY_FUNCTION, simd, file]
        subprocess.run(command, env=os.environ | {"HOPSHEET_SIMD": simd}, check=True)
        with np.load(file) as results:
            return dict(results)

    portable = run("portable")
    assert np.isfinite(portable["free_space_loss 259 0"]).sum() > 250
    # A sixth of the hops have an impossible power, and so no result.
    assert np.isfinite(portable["interference_dbm 259"]).sum() > 200
    for simd in set(_kernels.SIMD_AVAILABLE) - {"portable"}:
        for name, values in run(simd).items():
            np.testing.assert_allclose(values, portable[name], rtol=1e-12, atol=0, err_msg=name)


def test_gas_loss_is_the_same_where_frequencies_repeat_and_the_air_changes():
    random = np.random.default_rng(0)
    frequency = random.choice(random.uniform(1, 90, 200), 3000)
    celsius = np.repeat(random.choice([-10.0, 15, 30], 10), 300)
    one_by_one = [hs.gas_loss(1, *hop) for hop in zip(frequency, celsius, strict=True)]
    np.testing.assert_array_equal(hs.gas_loss(1, frequency, celsius), one_by_one)
