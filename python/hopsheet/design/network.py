"""From a list of sites to a network: sight lines, relays, hops, towers, equipment and channels."""

from typing import NamedTuple

import numpy as np

from ..radio.spectrum.arrangements import Arrangement
from .building import Builder, Built
from .channels import with_channels
from .equipment_options import allowed_bands
from .graphs import distances
from .hop_table import Design, HopTable, judged, put, stacked
from .network_search import NetworkSearch
from .settings import Settings
from .site_table import has_two_ways
from .topology import Topology, cheapest_topology, narrowed
from .topology_model import Problem
from .unserved import unserved_row

_ROUNDS = 4


class _Attempt(NamedTuple):
    #: Its faults, then its cost.
    rank: tuple[int, float]
    problem: Problem
    found: Topology
    builder: Builder
    built: Built


def design(
    settings: Settings, channels: bool = False, arrangement: Arrangement | None = None
) -> Design:
    """With `channels`, a design that has equipment goes on to its frequencies."""
    search = NetworkSearch(settings)
    search.reach_all()
    tried = []
    for number in range(_ROUNDS):
        problem = search.problem()
        settings.progress(f"Choosing among {problem.existing.size:,} hops")
        last = _attempt(search, problem, cheapest_topology(problem, settings.seconds_left * 0.5))
        tried.append(last)
        with_relays = number == 0 and bool(last.builder.ends.size)
        if settings.seconds_left < settings["time_limit_s"] / 4 or not search.learn_from(
            last.builder, last.built, last.found, with_relays
        ):
            break
    best = min(tried, key=lambda attempt: attempt.rank)
    if settings.seconds_left > settings["time_limit_s"] / 10 and (
        again := narrowed(best.problem, best.found, settings.seconds_left * 0.5)
    ):
        best = min(_attempt(search, best.problem, again), best, key=lambda attempt: attempt.rank)
    _, problem, found, builder, built = best
    report: list[str] = []
    if channels and search.library and builder.ends.size:
        built, report = _with_channels(builder, built, arrangement)
    return _result(builder, built, problem, found, report + search.report)


def _attempt(search: NetworkSearch, problem: Problem, found: Topology) -> _Attempt:
    builder = search.builder(problem, found)
    unserved = np.count_nonzero(problem.required & ~found.served)
    if not builder.ends.size and not unserved:
        raise ValueError("sites: a design needs a hub and at least one required site")
    built = (
        builder.build()
        if builder.ends.size
        else Built({}, builder.old, np.zeros(len(builder.sites), bool))
    )
    single = np.count_nonzero(problem.protected & ~problem.hub & found.served & ~found.protected)
    faults = 2 * unserved + single + 2 * built.unequipped.sum() + built.below_target.sum()
    return _Attempt((faults, np.sum(built.columns.get("cost", 0))), problem, found, builder, built)


def _with_channels(
    builder: Builder, built: Built, arrangement: Arrangement | None
) -> tuple[Built, list[str]]:
    """A hop that finds no room in its band tries the others."""
    assert builder.library is not None
    bands, best = builder.library.bands, None
    closed: dict[int, set[int]] = {}
    for _ in range(_ROUNDS):
        given = _unjudged(built)
        assigned = with_channels(given, builder.settings, arrangement)
        failed = (assigned["verdict"] == "FAIL") & ~builder.old
        faults = failed.sum() + built.below_target.sum()
        if best is None or faults < best[0]:
            best = faults, built._replace(columns=dict(assigned)), assigned.report
        if (
            not (failed & ~built.unequipped).any()
            or builder.settings.seconds_left < 0
            or not all(band.name for band in bands)
        ):
            break
        for hop in np.flatnonzero(failed & ~built.unequipped).tolist():
            ghz = assigned["frequency_ghz"][hop]
            closed.setdefault(hop, set()).update(
                n for n, band in enumerate(bands) if band.low_ghz <= ghz <= band.high_ghz
            )
        allowed = allowed_bands(str(builder.settings.values.get("bands", "")), bands)
        texts = {
            hop: " ".join(band.name for n, band in enumerate(bands) if allowed[n] and n not in out)
            for hop, out in closed.items()
        }
        built = builder.build({hop: text for hop, text in texts.items() if text})
    assert best is not None
    return best[1], best[2]


def _result(
    builder: Builder, built: Built, problem: Problem, found: Topology, report: list[str]
) -> Design:
    sites, settings, ends = builder.sites, builder.settings, builder.ends
    depth, safe = distances(problem.hub, ends), has_two_ways(ends, problem.hub)
    parts = [_unjudged(built)] if ends.size else []
    for site in np.flatnonzero(problem.required & ~found.served).tolist():
        parts.append(unserved_row(sites, site, found.served, depth, "is not served", settings))
    for site in np.flatnonzero(problem.protected & found.served & ~safe).tolist():
        linked = np.isin(np.arange(len(sites)), ends[::-1][ends == site])
        partners = next(
            mask
            for mask in (
                safe & ~linked,
                found.served & ~linked & (np.arange(len(sites)) != site),
                found.served,
            )
            if mask.any()
        )
        parts.append(
            unserved_row(sites, site, partners, depth, "has only one way to the hub", settings)
        )
    columns = stacked(parts)
    count = len(columns["name"])
    remarks = np.full(count, "", dtype=object)
    remarks[np.flatnonzero(built.unequipped)] = "no equipment serves, and this is the nearest miss"
    for site in np.flatnonzero(built.below_target).tolist():
        where = np.arange(count) == builder.ways[site][0]
        problem_text = (
            f"the way from {sites.site[site]} to the hub misses its target_pct: "
            "lower that, or protect the site"
        )
        put(columns, "design_problem", np.array(problem_text, dtype=object), where)
    gap_pct = max(100 * (1 - found.bound / found.cost), 0) if found.cost > 0 else 0.0
    columns["cost"], columns["gap_pct"] = (
        columns.pop("cost", np.full(count, np.nan)),
        np.full(count, round(gap_pct, 2)),
    )
    priced = ", with equipment at its estimated prices" if builder.library else ""
    new = int((~builder.old).sum())
    summary = [
        f"{new} new {'hop joins' if new == 1 else 'hops join'} {found.served.sum()} sites, "
        f"at a cost of {np.nansum(columns['cost']):,.0f}.",
        f"That choice is within {gap_pct:.1f} % of the cheapest among "
        f"{problem.existing.size:,} candidate hops between {len(sites)} sites{priced}."
        + " The time limit ended the search."
        * found.timed_out,
    ]
    if not ends.size:
        summary = ["No site could be joined to the hub."]
    columns = judged(columns, settings.tables, remarks)
    if count > ends.shape[1]:
        # These rows are not to be built, so they lack no radio.
        columns["notes"][ends.shape[1] :] = columns["design_problem"][ends.shape[1] :]
    return Design(columns, summary + report)


def _unjudged(built: Built) -> HopTable:
    return {
        name: column for name, column in built.columns.items() if name not in ("verdict", "notes")
    }
