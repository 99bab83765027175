"""The frequencies in use, in their order."""

from collections.abc import Iterator

import numpy as np

from ...catalog import Floats
from .report import Report
from .table import numbers, remark, table, words


def megahertz(frequency_ghz: Floats) -> list[str]:
    """To the kHz, with no zeros at the end."""
    return [
        f"{1000 * ghz:.3f}".rstrip("0").rstrip(".") if ghz > 0 else ""
        for ghz in frequency_ghz.tolist()
    ]


def channel_plan(report: Report) -> Iterator[str]:
    rows = report.rows
    go_ghz, back_ghz = rows["frequency_ghz"], rows["return_ghz"]
    order = np.argsort(np.fmin(go_ghz, back_ghz), kind="stable").tolist()
    listed = (go_ghz > 0) & ~rows.table.blank & ~np.array(report.unserved)
    if not (hops := [i for i in order if listed[i]]):
        return
    nominal = rows["nominal_frequency"] == 1
    fit = rows["fitted_channel"]
    named = fit.channel.arrangement, fit.numbers
    plans, channels = np.where(nominal, [["not yet assigned"], [""]], named)
    columns = [
        *report.hop_columns,
        numbers("A sends", "MHz", megahertz(go_ghz)),
        numbers("B sends", "MHz", megahertz(back_ghz)),
        numbers("Width", "MHz", megahertz(rows["bandwidth_mhz"] / 1000)),
        words("Pol.", polarizations(report)),
        words("High end", report["high_end"]),
        words("Arrangement", plans.tolist()),
        numbers("Channel", "", channels.tolist()),
        report.column("Degradation", "threshold_degradation_db"),
        words("Worst interferer", [name * (name != "none") for name in report["worst_interferer"]]),
    ]
    yield from table(columns, hops)
    yield remark(
        "Degradation is the rise of the worse receiver's threshold by interference from the other "
        "hops of this report; other operators' links are not counted."
        if any(report.texts("threshold_degradation_db"))
        else "Interference was not calculated.",
        "A carrier may be narrower than its channel, or take two. One that lies on no channel of "
        "a known arrangement has no number.",
        "A hop with several carriers on one polarization needs further channels, not shown here."
        if ((rows["carriers"] > 1 + rows["uses_xpic"]) & (go_ghz > 0)).any()
        else "",
    )


def polarizations(report: Report) -> list[str]:
    typed = (name if isinstance(name, str) else f"{name:g}°" for name in report["polarization"])
    return [
        "H+V" if both else name for both, name in zip(report.rows["uses_xpic"], typed, strict=True)
    ]
