"""Give each hop a channel, a polarization and a high end."""

from dataclasses import replace

import numpy as np

from ..catalog import Floats, Indices, Texts
from ..catalog.arrays import is_blank
from ..engine.rows import Rows
from ..planning.hops import HOPS
from ..planning.tables import read_typed
from ..radio.equipment.noise import degradation_db
from ..radio.spectrum.arrangements import Arrangement
from ..reader.limits import refuse_beyond
from .channel_couplings import band_problem
from .channel_options import Options, arrangement_for, budgets_mw, channel_pairs_ghz
from .channel_search import Assignment, ChannelProblem, fewest_channels
from .high_and_low import sides_of
from .hop_table import Design, HopTable, clear, judged, named, planned, put, table_of, typed_columns
from .settings import Settings
from .trials import Trials

MOST_HOPS = 1000
_H, _V = 0.0, 90.0
_ROUNDS = 12
_NO_ROOM = "no channel is free within max_degradation_db"


def channel_table(settings: Settings, arrangement: Arrangement | None) -> Design:
    table = read_typed(HOPS, settings.tables)
    columns = named(typed_columns(table), Rows(HOPS, table, settings.tables))
    return with_channels(columns, settings, arrangement)


def with_channels(
    given: HopTable, settings: Settings, arrangement: Arrangement | None = None
) -> Design:
    plan = _Plan(given, settings, arrangement)
    for _ in range(_ROUNDS):
        taken = plan.solve()
        columns = plan.filled(taken)
        # The search takes each coupling in the middle of its band, so `plan` has the last word.
        over = plan.overrun(columns, taken)
        if not (over > 1).any():
            break
        for band in plan.bands:
            band.tighten(over)
    # Those that became a design_problem are among the notes already.
    remarks = np.where(plan.remarks == columns.get("design_problem", ""), "", plan.remarks)
    remarks[over > 1] = "interference is above max_degradation_db"
    report = [band.report() for band in plan.bands] + plan.report
    return Design(judged(columns, settings.tables, remarks), report)


class _Band:
    """The search among the options `at`, which belong to the table's rows `hops`."""

    def __init__(self, at: Indices, options: Options, problem: ChannelProblem) -> None:
        self.at, self.hops, self.problem = at, np.unique(options.hop), problem
        self.ghz = np.mean(options.a_ghz)
        self.found: Assignment | None = None
        self.solved = False

    def solve(self, seconds: float) -> None:
        self.found, self.solved = fewest_channels(self.problem, seconds, self.found), True

    def tighten(self, over: Floats) -> None:
        """Lower the budget of each hop that is `over` it, so that the search finds it over too."""
        assert self.found
        problem, taken = self.problem, self.found.options
        if ((over := over[self.hops[problem.hop[taken]]]) > 1).any():
            scale = np.ones(self.hops.size)
            seen = np.maximum(problem.loads(taken).max(axis=0), 0.5)
            scale[problem.hop[taken]] = np.where(over > 1, seen / (1.02 * over), 1)
            self.problem = replace(problem, budget_mw=problem.budget_mw * scale[problem.hop])
            self.solved = False

    def most_in_the_way(self) -> Indices:
        """For each of `hops`, the one with which it is most strongly coupled."""
        order = np.argsort(self.problem.paths_mw.max(axis=(1, 2, 3, 4)), kind="stable")
        pairs, worst = self.problem.pairs[order], np.arange(self.hops.size)
        worst[pairs.ravel()] = pairs[:, ::-1].ravel()
        return self.hops[worst]

    def report(self) -> str:
        assert self.found
        options, channels, bound, timed_out = self.found
        proof = "the fewest" if bound == channels else f"and at least {bound} are needed"
        return (
            f"Channels used at {self.ghz:.1f} GHz: {channels}, {proof} of those tried. "
            f"Hops: {options.size}." + " The time limit ended the search." * timed_out
        )


class _Plan:
    def __init__(self, columns: HopTable, settings: Settings, asked: Arrangement | None) -> None:
        self.columns, self.settings = dict(columns), settings
        rows = planned(columns, settings.tables)
        table = rows.table
        refuse_beyond(MOST_HOPS, int((~table.blank).sum()), "for channels, the table", "hops")
        free = is_blank(rows["frequency_ghz"]) | table.defaulted.get("frequency_ghz", False)
        free = (free | (rows["nominal_frequency"] == 1)) & ~table.blank
        earlier = np.char.startswith(rows["design_problem"].astype(str), _NO_ROOM)
        clear(self.columns, ("design_problem",), earlier)
        free &= is_blank(rows["design_problem"]) | earlier
        # The row of a link's other direction follows the first.
        self.follows = np.where(free & (rows["link"] != np.arange(rows.count)), rows["link"], -1)
        self.free = free & (self.follows < 0)
        self.remarks: Texts = np.full(rows.count, "", dtype=object)
        self.pairs_ghz = self._channels(rows, asked)

        typed = ~is_blank(rows.typed("polarization")) & ~np.asarray(
            table.defaulted.get("polarization", False)
        )
        put(self.columns, "polarization", _H, self.free & ~typed & rows["dual_polarized"])
        self.tilts = np.where(self.free & ~typed & ~rows["dual_polarized"], [[_V], [_H]], np.nan)
        self.rows = self._alone(planned(self.columns, settings.tables))
        options = self._options()
        sides = sides_of(self.rows, options, self.free)
        self.remarks[list(sides.faults)] = list(sides.faults.values())
        self.report = [f"{self.rows['name'][hop]}: {why}." for hop, why in sides.faults.items()]

        trials = Trials(table_of(self.columns, settings.tables), settings.tables)
        kept = np.flatnonzero(~sides.against)
        budget_mw = budgets_mw(trials, self.rows, options.take(kept), self.tilts)
        kept, self.budget_mw = kept[~np.isnan(budget_mw)], budget_mw[~np.isnan(budget_mw)]
        self.options = options.take(kept)
        band, fixed = self.options.bands(self.rows), ~self.free[self.options.hop]
        self.bands = []
        for number in np.unique(band[~fixed]):
            own = self.options.take(at := np.flatnonzero(band == number))
            ways = sides.group[kept[at]], sides.way_round[kept[at]]
            problem = band_problem(self.rows, self.tilts, own, self.budget_mw[at], *ways, fixed[at])
            self.bands.append(_Band(at, own, problem))

    def _alone(self, rows: Rows) -> Rows:
        table = replace(rows.table, blank=rows.table.blank | (self.follows >= 0))
        return Rows(HOPS, table, rows.tables)

    def _channels(self, rows: Rows, asked: Arrangement | None) -> dict[int, Floats]:
        """Each free hop's channels. Until it has its own, it is put on the middle one."""
        found, middle_ghz, spacing_mhz = (
            {},
            np.full((2, rows.count), np.nan),
            np.full(rows.count, np.nan),
        )
        placed = ~np.isnan(rows["lat_a"] + rows["lon_a"] + rows["lat_b"] + rows["lon_b"])
        for hop in np.flatnonzero(self.free).tolist():
            if plan := arrangement_for(rows, hop, asked):
                apart = 1 if rows["dual_polarized"][hop] else rows["carriers"][hop]
                pairs = channel_pairs_ghz(
                    plan, np.nan_to_num(rows["bandwidth_mhz"][hop], nan=plan.spacing_mhz) * apart
                )
                if len(pairs) and placed[hop]:
                    found[hop], spacing_mhz[hop] = pairs, plan.spacing_mhz
                    middle_ghz[:, hop] = np.sort(pairs, axis=0)[len(pairs) // 2]
                    continue
            self.remarks[hop] = "no channel is assigned: " + (
                "the hop needs coordinates"
                if plan and not placed[hop]
                else "name an arrangement that holds its band and bandwidth"
            )
        self.free = ~np.isnan(spacing_mhz)
        put(self.columns, "frequency_ghz", middle_ghz[0], self.free)
        put(self.columns, "frequency_b_ghz", middle_ghz[1], self.free)
        put(self.columns, "bandwidth_mhz", spacing_mhz, self.free & is_blank(rows["bandwidth_mhz"]))
        return found

    def _options(self) -> Options:
        rows, parts = self.rows, [np.empty((0, 4))]
        settled = (
            ~rows.table.blank & (rows["nominal_frequency"] != 1) & is_blank(rows["design_problem"])
        )
        own_ghz = np.array([rows["frequency_ghz"], rows.backward["frequency_ghz"]])
        for hop in range(rows.count):
            if self.free[hop]:
                slots = (0, 1) if not np.isnan(self.tilts[0, hop]) else (0,)
                ways = [
                    way
                    for pair in self.pairs_ghz[hop].tolist()
                    for way in dict.fromkeys([(*pair,), (*pair[::-1],)])
                ]
                parts.append(np.array([(hop, *way, slot) for way in ways for slot in slots]))
            elif settled[hop] and not np.isnan(own_ghz[0, hop]) and not self.remarks[hop]:
                parts.append(np.array([(hop, *own_ghz[:, hop], 0)]))
        hop_of, a_ghz, b_ghz, slot = np.vstack(parts).T
        return Options(hop_of.astype(np.int64), a_ghz, b_ghz, slot.astype(np.int64))

    def solve(self) -> Indices:
        """The options that are taken."""
        waiting = [band for band in self.bands if not band.solved]
        for number, band in enumerate(waiting):
            self.settings.progress(f"Assigning channels at {band.ghz:.0f} GHz")
            share = band.hops.size / sum(later.hops.size for later in waiting[number:])
            band.solve(max(self.settings.seconds_left * share / 2, 1))
        taken = [band.at[band.found.options] for band in self.bands if band.found]
        return np.concatenate([np.empty(0, np.int64), *taken])

    def filled(self, taken: Indices) -> HopTable:
        columns, count = dict(self.columns), self.rows.count
        hop, a_ghz, b_ghz, slot = self.options.take(taken)
        values = np.full((3, count + 1), np.nan)
        values[:, hop] = a_ghz, b_ghz, self.tilts[slot, hop]
        values[:, :count] = np.where(
            self.follows >= 0, values[[1, 0, 2]][:, self.follows], values[:, :count]
        )
        sought = self.free | np.append(self.free, False)[self.follows]
        placed = sought & ~np.isnan(values[0, :count])
        for name, column in zip(
            ("frequency_ghz", "frequency_b_ghz", "polarization"), values[:, :count], strict=True
        ):
            put(columns, name, column, placed & ~np.isnan(column))
        clear(columns, ("nominal_frequency",), placed)
        if "nominal_frequency" in self.rows.table.defaulted:
            put(columns, "nominal_frequency", 0, placed)
        unplaced = np.char.startswith(self.remarks.astype(str), "no channel is assigned")
        put(columns, "nominal_frequency", 1, (sought & ~placed) | unplaced)
        put(columns, "design_problem", self.remarks, unplaced)
        if (sought & ~placed).any():
            put(columns, "design_problem", self._no_room(), sought & ~placed)
        return columns

    def _no_room(self) -> Texts:
        """With the hop that is most in the way."""
        worst = np.zeros(self.rows.count, dtype=np.int64)
        for band in self.bands:
            worst[band.hops] = band.most_in_the_way()
        advice = ": allow more, or use larger dishes, less bandwidth or another band here or on "
        return np.asarray(_NO_ROOM + advice + self.rows["name"][worst])

    def overrun(self, columns: HopTable, taken: Indices) -> Floats:
        """For each hop that was given a channel, its interference over what it may take."""
        rows, over = planned(columns, self.settings.tables), np.zeros(self.rows.count)
        own = taken[self.free[self.options.hop[taken]]]
        level_dbm = np.fmax(rows["exposure_dbm"], rows.backward["exposure_dbm"])[
            self.options.hop[own]
        ]
        over[self.options.hop[own]] = np.nan_to_num(10 ** (level_dbm / 10) / self.budget_mw[own])
        kept = ~self.free & (self.follows < 0)
        if kept.any() and own.size:
            over[kept] = self._kept_overrun(rows)[kept]
        return over

    def _kept_overrun(self, rows: Rows) -> Floats:
        """A hop that keeps its frequency counts only if it was within the limit before."""
        before = self.rows.with_inputs(
            nominal_frequency=np.where(self.free, 1, self.rows["nominal_frequency"])
        )
        was_db, is_db = (
            degradation_db(
                np.fmax(table["exposure_dbm"], table.backward["exposure_dbm"]),
                table["least_noise_dbm"],
            )
            for table in (before, rows)
        )
        most_db = rows["max_degradation_db"]
        return np.where(was_db < 0.95 * most_db, np.nan_to_num(is_db / most_db), 0)
