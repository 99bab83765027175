"""The design and its single steps, as the command runs them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..geodata.terrain import profile
from ..planning.hops import HOPS
from ..planning.hops.editions import edition_defaults
from ..radio.spectrum.arrangements import ARRANGEMENT, ARRANGEMENTS
from ..reader.cell import Cell
from ..reader.tables.bundle import Tables
from ..reader.tables.defaults import merged_defaults
from .channels import channel_table
from .equipment import choose
from .hop_table import Design, HopTable
from .network import design
from .relays import relay_table
from .settings import Settings
from .sight_lines import sight_table
from .site_sheet import split_sites
from .sites import read_sites
from .towers import tower_table

#: For a whole design, beyond the inputs' own defaults. A real dish stands above the trees.
_CAPACITY_MBIT_S, _LOWEST_M, _ABOVE_CLUTTER_M = 100.0, 10.0, 5.0
#: An antenna below this looks through people, fences and bushes.
_HEAD_M = 3.0
_JUDGED = "verdict", "notes"
_STATED = (
    *("required_capacity_mbit_s", "target_pct", "min_height_m", "max_height_m", "clutter_m"),
    *("max_distance_km", "hop_cost", "site_cost", "tower_cost_m", "max_degradation_db"),
)


def with_stated_defaults(tables: Tables) -> tuple[Tables, str]:
    """With the limits and costs that the design takes among its defaults, and a list of those."""
    given = Settings.of(tables)
    lowest_m = np.fmin(
        np.fmax(_LOWEST_M, given["clutter_m"] + _ABOVE_CLUTTER_M), given["max_height_m"]
    )
    usual = replace(
        given, values={"min_height_m": lowest_m, "required_capacity_mbit_s": _CAPACITY_MBIT_S}
    )
    has_traffic = (read_sites(given)[0].demand_mbit_s > 0).any()
    taken = [
        (name, usual[name])
        for name in _STATED
        if name not in given.values
        and not np.isnan(usual[name])
        and not (has_traffic and name == "required_capacity_mbit_s")
    ]
    editions = [pair for pair in edition_defaults(newest=True) if pair[0] not in given.values]
    # A clutter_m of 0 that is written down would hide the assumption that there are no trees.
    written = [pair for pair in taken if pair[0] != "clutter_m"]
    defaults = merged_defaults(tables.defaults, [*written, *editions], HOPS)
    listed = ", ".join(f"{name} {value:g}" for name, value in taken)
    return replace(tables, defaults=[("name", "value"), *defaults]), listed


def run_step(
    step: str, tables: Tables, arrangement: str | None, progress: Callable[[str], None]
) -> tuple[HopTable, list[str]]:
    """The hop table, and sentences on how far the search got. With no `step`, the whole design."""
    settings, plan = Settings.of(tables, progress), None
    if arrangement:
        if (code := ARRANGEMENT.from_word(arrangement)) is None:
            raise ValueError(
                f"--arrangement {arrangement}: `hopsheet help` lists the channel plans"
            )
        plan = ARRANGEMENTS[int(code)]
    if step == "sight":
        columns, lacking = sight_table(settings)
        return columns, [f"There is no terrain under {site}." for site in lacking]
    if step:
        _require_hops(step, tables)
    steps: dict[str, Callable[[], HopTable]] = {
        "": lambda: design(settings, channels=True, arrangement=plan),
        "towers": lambda: tower_table(settings),
        "relays": lambda: relay_table(settings),
        "equipment": lambda: choose(tables),
        "channels": lambda: channel_table(settings, plan),
    }
    columns = steps[step]()
    low = _too_low(columns, settings) if step in ("towers", "relays") else []
    if isinstance(columns, Design):
        return columns, columns.report + low
    unpriced = np.count_nonzero(np.isnan(columns["cost"]) & (columns["name"] != ""))
    but_for = f", without the hops that could not be solved: {unpriced}" if unpriced else ""
    return columns, [f"The cost is {np.nansum(columns['cost']):,.0f}{but_for}.", *low]


def _too_low(columns: HopTable, settings: Settings) -> list[str]:
    """A single step has no lowest height of its own, so it may put a dish on the ground."""
    heights_m = [cell for end in "ab" for cell in columns.get(f"height_{end}_m", ())]
    lowest_m = min((cell for cell in heights_m if isinstance(cell, float) and cell >= 0), default=9)
    if lowest_m >= _HEAD_M or "min_height_m" in {*settings.values, *columns}:
        return []
    return [f"An antenna is only {lowest_m:.1f} m up: use --set min_height_m for what is near it."]


def _require_hops(step: str, tables: Tables) -> None:
    given = tables.read_main(HOPS).values.keys()
    if tables.profiles is None and not given & {"site_b", "lat_b", "distance_km"}:
        raise ValueError(
            f"design {step} takes a table of hops, and this one has no end B and no length: "
            "for a table of sites, run design with no step"
        )


def as_planned(
    columns: HopTable, tables: Tables, with_profiles: bool, with_sites: bool = False
) -> Tables:
    """The tables for `plan` to read. Unless `with_sites`, the hops hold all that the sites gave."""
    profiles = _profiles(columns) if with_profiles else tables.profiles
    sites = None
    if with_sites and tables.sites is not None:
        columns, sites = split_sites(columns, Settings.of(tables))
    main = _grid({name: cells for name, cells in columns.items() if name not in _JUDGED})
    sheet = sites and _grid(sites)
    return replace(tables, main=main, profiles=profiles, sites=sheet, meanings=None)


def _grid(columns: HopTable) -> list[list[Cell]]:
    cells = {
        name: [None if cell == "" or cell != cell else cell for cell in column.tolist()]
        for name, column in columns.items()
    }
    return [list(cells), *map(list, zip(*cells.values(), strict=True))]


def _profiles(columns: HopTable) -> list[list[Cell]]:
    rows: list[list[Cell]] = [["name", "distance_km", "ground_m"]]
    ends = (columns[name] for name in ("lat_a", "lon_a", "lat_b", "lon_b"))
    for name, *places in zip(columns["name"], *ends, strict=True):
        rows += [[name, *point] for point in np.column_stack(profile(*places)).tolist()]
    return rows
