"""A hop's band and channel."""

from typing import NamedTuple

import numpy as np

from ....catalog import Floats, Mask, Texts
from ....catalog.arrays import blanked
from ....engine.rows import Rows
from ....radio.spectrum import bands, spurious
from ....radio.spectrum.arrangements import ARRANGEMENT, ARRANGEMENTS
from ....radio.spectrum.channels import WIDEST, Channel, match_channel
from ..schema import HOPS

_SOURCE = "The channel arrangements; provisional where channel_plan says so"
#: A duplex partner that was rounded to whole MHz is still the partner.
_SLACK_GHZ = 0.000_6

HOPS.input("arrangement", ARRANGEMENT, aliases=("channel arrangement", "channel plan"))
HOPS.input("intermediate_mhz", spurious.INTERMEDIATE, aliases=("intermediate frequency",))
HOPS.input("oscillator", spurious.OSCILLATOR, aliases=("local oscillator",))


@HOPS.column(4, worse="ab")
def wavelength_m(rows: Rows, frequency_ghz: Floats) -> Floats:
    """Wavelength in free space."""
    rows.need("frequency_ghz")
    return np.asarray(rows.call(bands.wavelength, frequency_ghz=frequency_ghz))


@HOPS.column(worse="ab", source="IEEE 521")
def band_letter(rows: Rows, frequency_ghz: Floats) -> Texts:
    """The letter of the frequency's band."""
    rows.need("frequency_ghz")
    return np.asarray(rows.call(bands.band_letter, frequency_ghz=frequency_ghz))


@HOPS.column(worse="ab", source="The ITU-R channel arrangements; handbook table 5.1B")
def fixed_service_band(rows: Rows, frequency_ghz: Floats) -> Texts:
    """The fixed-service band of the frequency: the ITU-R's, else the handbook's, else "none"."""
    rows.need("frequency_ghz")
    found = rows.call(bands.fixed_service_band, frequency_ghz=frequency_ghz)
    return np.asarray(np.where(found.itu_r_band == "none", found.handbook_band, found.itu_r_band))


class Fit(NamedTuple):
    """The channel that suits a carrier's width and both its frequencies, or blanks."""

    channel: Channel
    #: As "3", or "1+2" for two side by side.
    numbers: Texts


def _merged(where: Mask, one: Channel, other: Channel) -> Channel:
    return Channel._make(np.where(where, *pair) for pair in zip(one, other, strict=True))


@HOPS.step
def fitted_channel(rows: Rows, frequency_ghz: Floats, return_ghz: Floats) -> Fit:
    """One of the carrier's width, else two side by side, else a wider one."""
    width_mhz, other_ghz = rows.typed("bandwidth_mhz"), rows.at_receiver("frequency_ghz")
    back_ghz = np.where(other_ghz == frequency_ghz, return_ghz, other_ghz)
    known = rows.typed("arrangement"), rows["rules"]

    def fitting(off_ghz: Floats | float, spacing_mhz: Floats) -> Channel:
        go, back = frequency_ghz + off_ghz, back_ghz + off_ghz
        found, doubt = match_channel(go, known[0], back, known[1], spacing_mhz)
        unsure = doubt | (np.abs(found.partner_ghz - back) > _SLACK_GHZ)
        return Channel._make(blanked(field, unsure) for field in found)

    best = fitting(0, width_mhz)
    low, high = (fitting(side * width_mhz / 4000, width_mhz / 2) for side in (-1, 1))
    joined = np.isnan(best.channel) & (low.arrangement != "")
    joined &= low.arrangement == high.arrangement
    best = _merged(joined, low._replace(partner_ghz=(low.partner_ghz + high.partner_ghz) / 2), best)
    for times in (2, 4, 8):
        wider = np.isnan(best.channel) & (back_ghz != frequency_ghz)
        best = _merged(wider, fitting(0, times * width_mhz), best)
    pairs = zip(best.channel, np.where(joined, high.channel, np.nan), strict=True)
    numbers = ["+".join(f"{number:g}" for number in pair if number == number) for pair in pairs]
    return Fit(best, np.array(numbers, dtype=object))


@HOPS.step
def matched_channel(rows: Rows, frequency_ghz: Floats, fitted_channel: Fit) -> Channel:
    """The first channel with this centre. If that will not do, the one that fits, or a note."""
    rows.need("frequency_ghz")
    other_ghz = rows.at_receiver("frequency_ghz")
    found, doubt = match_channel(frequency_ghz, rows.typed("arrangement"), other_ghz, rows["rules"])
    spacings_mhz = {plan.name: plan.spacing_mhz for plan in ARRANGEMENTS}
    spacing_mhz = np.array([spacings_mhz.get(name, np.nan) for name in found.arrangement])
    narrow = rows.typed("bandwidth_mhz") > WIDEST * spacing_mhz
    fit = fitted_channel.channel
    serves = ~narrow & (np.abs(found.partner_ghz - fit.partner_ghz) <= _SLACK_GHZ)
    fits = ~np.isnan(fit.channel)
    found, doubt = _merged(fits & ~serves, fit, found), doubt & ~fits
    rows.note(
        narrow & ~fits,
        "the carrier is wider than a channel of {plan}",
        plan=found.arrangement,
    )
    rows.note(
        np.isnan(found.channel) & ~np.isnan(frequency_ghz),
        "{frequency:.10g} GHz is not the centre of a channel",
        frequency=frequency_ghz,
    )
    rows.note(doubt, "the frequency fits several arrangements: name one in arrangement")
    rows.note(
        (other_ghz != frequency_ghz) & (np.abs(other_ghz - found.partner_ghz) > _SLACK_GHZ),
        "the duplex partner of {frequency:.10g} GHz is {partner:.10g}, not {other:.10g}",
        frequency=frequency_ghz,
        partner=found.partner_ghz,
        other=other_ghz,
    )
    return found


@HOPS.column(worse="ab", source=_SOURCE, choice=ARRANGEMENT)
def arrangement(rows: Rows, matched_channel: Channel) -> Floats:
    """The channel arrangement: as typed, else the first that holds the carrier."""
    names, which = np.unique(matched_channel.arrangement, return_inverse=True)
    codes = np.array([ARRANGEMENT.words.get(name, np.nan) for name in names])[which]
    return np.where(np.isnan(codes), rows.typed("arrangement"), codes)


@HOPS.column(0, worse="ab", source=_SOURCE)
def channel(matched_channel: Channel) -> Floats:
    """Number of the channel in its arrangement; of two side by side, the lower."""
    return np.asarray(matched_channel.channel)


@HOPS.column(worse="ab", source=_SOURCE)
def channel_name(fitted_channel: Fit) -> Texts:
    """As "F.497/28, 1+2": the narrowest channel, or two, that hold the carrier both ways."""
    plans, numbers = fitted_channel.channel.arrangement, fitted_channel.numbers
    return np.where(numbers == "", "", plans + ", " + numbers)


@HOPS.column(5, worse="ab", source=_SOURCE)
def partner_ghz(matched_channel: Channel) -> Floats:
    """The frequency that the arrangement pairs with the one that is sent."""
    return np.asarray(matched_channel.partner_ghz)


@HOPS.column(5, worse="ab", source="Superheterodyne mixing")
def image_ghz(rows: Rows) -> Floats:
    """Image frequency of the receiver."""
    names = "frequency_ghz", "intermediate_mhz", "oscillator"
    rows.need(*names)
    return np.asarray(rows.call(spurious.image_frequency, **{name: rows[name] for name in names}))
