"""The air along a hop, and what it absorbs."""

from ...catalog import Floats
from ...radio import gas
from ..rows import Rows
from ..shared_columns import declare_air
from .schema import HOPS

declare_air(HOPS)


@HOPS.column(2, worse="max", source="ITU-R P.676-13 Annex 1")
def gas_loss_db(rows: Rows) -> Floats:
    """Loss to oxygen and water vapour."""
    names = "distance_km", "frequency_ghz", "temperature_c", "pressure_hpa", "vapour_g_m3"
    loss_db: Floats = rows.call(gas.gas_loss, **{name: rows[name] for name in names})
    return loss_db
