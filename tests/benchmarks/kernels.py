"""The kernels on large arrays."""

import numpy as np
from numpy.testing import assert_allclose
from timing import benchmark, faster, race, within

import hopsheet as hs


@benchmark
def loss():
    random = np.random.default_rng(0)
    d, f = random.uniform(1, 80, 1_000_000), random.uniform(1, 80, 1_000_000)

    def plain():
        return 92.45 + 20 * np.log10(d * f)

    # 92.45 is 92.4478 rounded.
    assert_allclose(hs.free_space_loss(d, f), plain(), atol=0.003, rtol=0)
    ours, numpy, add = race(
        lambda: hs.free_space_loss(d, f), plain, lambda: np.add(d, f), rounds=60
    )
    work = "free-space loss, 1,000,000 hops"
    yield faster(work, ours, "`92.45 + 20*np.log10(d*f)`", numpy, 5)
    yield within(work, ours, "`np.add`", add, 2.5)


@benchmark
def clearance():
    random = np.random.default_rng(0)
    x = np.linspace(0, 1, 1000) * random.uniform(5, 60, (10_000, 1))
    z = random.uniform(0, 100, x.shape)

    def plain():
        length, d1 = x[:, -1:], x[:, 1:-1]
        product = d1 * (length - d1)
        ray = z[:, :1] + 90 + (z[:, -1:] + 70 - z[:, :1] - 90) * d1 / length
        gap = ray - z[:, 1:-1] - product * (500 / (4 / 3 * 6371))
        return (gap / np.sqrt(299.792458 / 6 * product / length)).min(axis=1)

    def kernel():
        return hs.clearance(x, z, 90, 70, 6).ratio

    assert_allclose(kernel(), plain(), atol=1e-9)
    ours, numpy, read = race(kernel, plain, lambda: (x.max(), z.max()))
    work = "clearance, 10,000 profiles of 1,000 points"
    yield faster(work, ours, "vectorised NumPy", numpy, 25)
    yield within(work, ours, "a plain read (`max`)", read, 1.5)


@benchmark
def diffraction():
    from astropy import units as u
    from pycraf import pathprof

    random = np.random.default_rng(0)
    x = np.linspace(0, 50, 1000)
    z = 300 + np.cumsum(random.normal(0, 4, (1000, 1000)), axis=1)
    air = 6 * u.GHz, 288 * u.K, 1013 * u.hPa
    ends = 11 * u.deg, 50 * u.deg, 11 * u.deg, 50.45 * u.deg, 30 * u.m, 30 * u.m
    known = {"delta_N": 39.25 / u.km, "N0": 320 * u.one, "polarization": 1}
    known |= {"hprof_dists": x * u.km, "hprof_bearing": 0 * u.deg, "hprof_backbearing": 180 * u.deg}

    def pycraf(ground=z[0]):
        path = pathprof.PathProp(
            *air, *ends, 50 * u.m, 50 * u.percent, hprof_heights=ground * u.m, **known
        )
        return pathprof.loss_diffraction(path)[0].value

    assert_allclose(hs.diffraction_loss(x, z[:20], 30, 30, 6), list(map(pycraf, z[:20])), atol=0.01)

    def each_alone(x, z):
        return lambda: [hs.diffraction_loss(x, ground, 30, 30, 6) for ground in z]

    # A path at a time stays in the cache, as pycraf's does.
    alone, shortest = each_alone(x, [z[0]] * 1000), each_alone(x[:3], [z[0, :3]] * 1000)
    many, one, fixed, theirs = race(
        lambda: hs.diffraction_loss(x, z, 30, 30, 6),
        alone,
        shortest,
        lambda: [pycraf() for _ in range(10)],
        rounds=30,
    )
    peer = "pycraf's path set-up and loss", theirs / 10
    yield faster("delta-Bullington, 1,000 points, each of 1,000 paths", many / 1000, *peer, 500)
    yield faster("the same, one path in a call", one / 1000, *peer, 500)
    yield faster("the call alone: a path of 3 points", fixed / 1000, *peer)


@benchmark
def gas():
    from astropy import units as u
    from itur.models import itu676
    from pycraf import atm

    f = np.linspace(1, 100, 100_000)
    vapour_hpa = 7.5 * 288.15 / 216.7
    air = (1013.25 - vapour_hpa) * u.hPa, vapour_hpa * u.hPa, 288.15 * u.K

    def pycraf():
        dry, wet = atm.atten_specific_annex1(f * u.GHz, *air)
        return dry.value + wet.value

    # pycraf's lines are those of P.676-10, which differ by up to 11 %; ITU-Rpy's are today's.
    assert_allclose(hs.gas_loss(1, f), pycraf(), rtol=0.12)
    exact = itu676.gamma_exact(f[::1000], air[0].value, 7.5, 288.15).value
    assert_allclose(hs.gas_loss(1, f[::1000]), exact, rtol=1e-9)
    ours, theirs = race(lambda: hs.gas_loss(1, f), pycraf)
    yield faster("gas loss, 100,000 frequencies", ours, "pycraf", theirs, 15)
