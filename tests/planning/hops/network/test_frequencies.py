"""A hop's arrangement and channel, from the centres that the ITU-R's arrangements list."""

import pytest

from support.hops import one

COLUMNS = ["arrangement", "channel", "channel_name", "partner_ghz", "notes"]


def found(go_ghz, back_ghz, width_mhz):
    return one(COLUMNS, frequency_ghz=go_ghz, frequency_b_ghz=back_ghz, bandwidth_mhz=width_mhz)


@pytest.mark.parametrize(
    ("go_ghz", "back_ghz", "width_mhz", "arrangement", "numbers"),
    [
        # F.385: 7442 and 7470 MHz, with 7596 and 7624.
        (7.456, 7.610, 56, "F.385/28/154", "1+2"),
        (7.610, 7.456, 56, "F.385/28/154", "1+2"),
        # F.497: 12765 and 12793 MHz.
        (12.779, 13.045, 56, "F.497/28", "1+2"),
        (12.765, 13.031, 28, "F.497/28", "1"),
        (6.460, 6.800, 40, "F.384/40", "1"),
    ],
)
def test_the_channel_suits_the_carriers_width(go_ghz, back_ghz, width_mhz, arrangement, numbers):
    hop = found(go_ghz, back_ghz, width_mhz)
    assert (hop["arrangement"], hop["channel_name"]) == (arrangement, f"{arrangement}, {numbers}")
    assert hop["channel"] == int(numbers[0]) and hop["partner_ghz"] == pytest.approx(back_ghz)
    assert not any(word in hop["notes"] for word in ("partner", "channel", "arrangement"))


@pytest.mark.parametrize(
    ("back_ghz", "width_mhz", "note"),
    [(13.059, 28, "the duplex partner of 12.765 GHz is 13.031"), (13.031, 112, "is wider than")],
)
def test_a_carrier_that_fits_no_channel_has_no_name_but_a_note(back_ghz, width_mhz, note):
    hop = found(12.765, back_ghz, width_mhz)
    assert hop["channel_name"] == "" and note in hop["notes"]


def test_a_narrow_carrier_keeps_the_wide_channel_of_the_release_but_is_named_by_its_own():
    hop = found(6.460, 6.800, 20)
    assert (hop["arrangement"], hop["channel"]) == ("F.384/40", 1)
    assert hop["channel_name"] == "F.384/20, 2"
