"""The channels of an arrangement, and the channel of a frequency."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...catalog import Floats, Values, caution, floats, function
from ...catalog.quantities import Frequency
from .arrangements import ARRANGEMENT, ARRANGEMENTS, applies_under
from .rules import RULES

ArrangementName = Annotated[ArrayLike, ARRANGEMENT]

_SOURCE = "The ITU-R F series; 47 CFR 101.147; handbook 5.14"
#: A frequency that was rounded to whole MHz is still on its channel.
_SLACK_GHZ = 0.000_500_001
#: A carrier over its channel spacing, at most, as 30 MHz in 29.65.
WIDEST = 1.05


class Channel(NamedTuple):
    arrangement: Values
    channel: Values
    half: Values
    partner_ghz: Values


@function(source=_SOURCE, example=("F.383",), table=True, provisional=True)
def channel_plan(arrangement: ArrangementName | None = None) -> dict[str, NDArray[Any]]:
    """The channels of an arrangement; with none named, the list of arrangements."""
    code = np.asarray(arrangement, dtype=np.float64).item()
    if not np.isnan(code):
        numbers, lower_ghz, upper_ghz = ARRANGEMENTS[int(code)].channels()
        return {"channel": numbers, "low_ghz": lower_ghz, "high_ghz": upper_ghz}
    listed: dict[str, list[Any]] = {
        "arrangement": [plan.name for plan in ARRANGEMENTS],
        "from_ghz": [plan.band_mhz[0] / 1000 for plan in ARRANGEMENTS],
        "to_ghz": [plan.band_mhz[1] / 1000 for plan in ARRANGEMENTS],
        "spacing_mhz": [plan.spacing_mhz for plan in ARRANGEMENTS],
        "duplex_mhz": [round(plan.upper_mhz - plan.lower_mhz, 6) for plan in ARRANGEMENTS],
        "channels": [plan.last - plan.first + 1 for plan in ARRANGEMENTS],
        "status": ["confirmed" if plan.confirmed else "provisional" for plan in ARRANGEMENTS],
    }
    return {
        name: np.array(column, dtype=object if isinstance(column[0], str) else np.float64)
        for name, column in listed.items()
    }


def match_channel(
    frequency_ghz: Floats,
    arrangement: Floats,
    partner_ghz: Floats | float = np.nan,
    rules: Floats | float = np.nan,
    width_mhz: Floats | float = np.nan,
) -> tuple[Channel, NDArray[np.bool_]]:
    """The first channel that fits, and where another arrangement fits with another partner.

    Among several, one whose partner is `partner_ghz` is taken, and is not ambiguous. With
    `width_mhz`, an arrangement that is not named must have channels of about that width.
    """
    frequency, wanted, hint = np.broadcast_arrays(frequency_ghz, arrangement, partner_ghz)
    names, halves = np.full((2, *frequency.shape), "", dtype=object)[:, None]
    channel, partner = np.full((2, *frequency.shape), np.nan)[:, None]
    ambiguous = np.zeros(channel.shape, dtype=bool)
    under = {np.nan: np.isnan(rules)} | {code: np.equal(rules, code) for code in RULES}
    lowest_mhz, highest_mhz = (
        1000 * extreme.reduce(frequency, axis=None, initial=np.nan)
        for extreme in (np.fmin, np.fmax)
    )
    for code, plan in enumerate(ARRANGEMENTS):
        if highest_mhz < plan.band_mhz[0] or lowest_mhz > plan.band_mhz[1]:
            continue
        numbers, lower, upper = plan.channels()
        usual = sum(where for key, where in under.items() if applies_under(plan, key))
        unlike = np.greater(width_mhz, WIDEST * plan.spacing_mhz) | (
            plan.spacing_mhz > 1.5 * width_mhz
        )
        allowed = np.isnan(wanted) & np.asarray(usual, dtype=bool) & ~unlike | (wanted == code)
        sides = [("low", lower, upper), ("high", upper, lower)]
        for half, own, other in sides if upper[0] > lower[0] else [("both", lower, upper)]:
            at = np.searchsorted(own[:-1], frequency[None] - _SLACK_GHZ)
            fits = allowed & (np.abs(own[at] - frequency) <= _SLACK_GHZ)
            if not fits.any():
                continue
            differs = fits & (np.abs(other[at] - partner) > _SLACK_GHZ)
            ambiguous |= differs
            take = fits & np.isnan(channel) | differs & (np.abs(other[at] - hint) <= _SLACK_GHZ)
            names[take], halves[take] = plan.name, half
            channel[take], partner[take] = numbers[at][take], other[at][take]
    ambiguous &= ~(np.abs(partner - hint) <= _SLACK_GHZ)
    return Channel(*(field[0, ...] for field in (names, channel, halves, partner))), ambiguous[
        0, ...
    ]


@function(
    source=_SOURCE,
    example=(5.9452,),
    provisional=True,
    rules=[
        caution(
            lambda frequency_ghz, result: np.isnan(result.channel) & ~np.isnan(frequency_ghz),
            "{frequency_ghz:.10g} GHz is not the centre of a channel",
        ),
        caution(
            lambda frequency_ghz, arrangement: match_channel(frequency_ghz, arrangement)[1],
            "{frequency_ghz:.10g} GHz has another partner in another arrangement: name yours",
        ),
    ],
)
def duplex_channel(frequency_ghz: Frequency, arrangement: ArrangementName | None = None) -> Channel:
    """The arrangement, channel number and half of a frequency, and its duplex partner in GHz."""
    codes = np.asarray(arrangement, dtype=np.float64)
    return match_channel(floats(frequency_ghz)[0], codes)[0]
