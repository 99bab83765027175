"""The link budget: from the transmitter to the receiver's noise floor and fade margin."""

import numpy as np

from .... import _kernels
from ....catalog import Floats
from ....catalog import quantities as q
from ....engine.rows import Rows
from ....radio.equipment.noise import BANDWIDTH, NOISE_FIGURE, noise_floor
from ....radio.fading import gas
from ...common.columns import declare_margin_check
from ..schema import HOPS, TROPOSCATTER

#: What is lost from one dish's port to the other's at about D^2 / wavelength.
_NEAR_FIELD_DB = 7.0

HOPS.input(
    "other_loss_db", q.LOSS, "Any further loss: radomes, field margin", default=0, decimals=1
)


HOPS.input(
    "bandwidth_mhz",
    BANDWIDTH,
    aliases=("channel width", "channel bandwidth", "bw", "ch bw", "channel bw"),
)
HOPS.input("noise_figure_db", NOISE_FIGURE, aliases=("nf", "rx noise figure"), decimals=1)


@HOPS.column(2, worse="max", source="ITU-R P.676-13 Annex 1", blank_for=TROPOSCATTER)
def gas_loss_db(rows: Rows) -> Floats:
    """Loss to oxygen and water vapour."""
    names = "distance_km", "frequency_ghz", "temperature_c", "pressure_hpa", "vapour_g_m3"
    loss_db: Floats = rows.call(gas.gas_loss, **{name: rows[name] for name in names})
    return loss_db


@HOPS.column(1, worse="max", source="ITU-R P.525")
def free_space_loss_db(rows: Rows, distance_km: Floats, frequency_ghz: Floats) -> Floats:
    """Loss between isotropic antennas in free space."""
    rows.need("frequency_ghz")
    loss_db: Floats = _kernels.free_space_loss(distance_km, frequency_ghz)
    return loss_db


@HOPS.column(1, worse="max")
def path_loss_db(
    rows: Rows, free_space_loss_db: Floats, gas_loss_db: Floats, diffraction_loss_db: Floats
) -> Floats:
    """Loss from antenna to antenna with no fade: free space, gases and diffraction."""
    clear_db = free_space_loss_db + gas_loss_db
    unknown = np.isnan(diffraction_loss_db)
    rows.note(unknown & ~np.isnan(clear_db), "the level is that of a clear path")
    return clear_db + np.where(unknown, 0, diffraction_loss_db)


@HOPS.column(1, worse="min")
def rx_level_dbm(
    rows: Rows, lossless_level_dbm: Floats, path_loss_db: Floats, other_loss_db: Floats
) -> Floats:
    """Level at the receiver with no fade."""
    gains_db = rows.node("gain_a_dbi").value + rows.node("gain_b_dbi").value
    rows.note(
        path_loss_db < gains_db + _NEAR_FIELD_DB,
        "the antennas are in each other's near field, where the level is lower than this",
    )
    return lossless_level_dbm - path_loss_db - other_loss_db


@HOPS.column(1, worse="min")
def fade_margin_db(rx_level_dbm: Floats, rx_threshold_dbm: Floats) -> Floats:
    """How far the level lies above the receiver's threshold."""
    return rx_level_dbm - rx_threshold_dbm


declare_margin_check(HOPS, "the level")


@HOPS.column(1, source="kTB at 290 K")
def noise_floor_dbm(rows: Rows, bandwidth_mhz: Floats, noise_figure_db: Floats) -> Floats:
    """Thermal noise at the receiver's input."""
    rows.need("bandwidth_mhz", "noise_figure_db")
    noise_dbm: Floats = rows.call(
        noise_floor, bandwidth_mhz=bandwidth_mhz, noise_figure_db=noise_figure_db
    )
    return noise_dbm


@HOPS.column(1, worse="min")
def carrier_to_noise_db(rx_level_dbm: Floats, noise_floor_dbm: Floats) -> Floats:
    """How far the level with no fade lies above the thermal noise."""
    return rx_level_dbm - noise_floor_dbm
