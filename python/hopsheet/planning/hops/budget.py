"""From the transmitter to the receiver's margin."""

import numpy as np

from ... import _kernels
from ...catalog import Floats
from ...catalog import quantities as q
from ..rows import Rows
from ..shared_columns import declare_margin_check
from .schema import HOPS

#: What is lost from one dish's port to the other's at about D^2 / wavelength.
_NEAR_FIELD_DB = 7.0

HOPS.input(
    "other_loss_db", q.LOSS, "Any further loss: radomes, field margin", default=0, decimals=1
)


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
