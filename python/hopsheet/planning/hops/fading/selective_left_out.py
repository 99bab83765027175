"""Whether it matters that a hop gives no signature, and so counts no selective fading."""

import numpy as np

from .... import _kernels
from ....catalog import Floats, Mask
from ....catalog.arrays import choose, compact, is_blank
from ....engine.rows import Rows
from ....radio.fading.selective_cross_polar import USUAL_DELAY_NS
from ..replan import outage_if
from ..schema import HOPS
from .availability import meets_target

#: P.530 has no default signature. This one is as wide as the channel, if that is known.
_TRIAL_WIDTH_MHZ, _TRIAL_DEPTH_DB = 28.0, 20.0
#: An outage under this share of what the target allows does not matter, even if it doubles.
_NEGLIGIBLE = 0.1


@HOPS.check
def selective_fading_check(rows: Rows, outage_pct: Floats, target_pct: Floats) -> Mask:
    """Always passes. Asks for the radio's figures where a typical signature would matter."""

    def column(name: str) -> Floats:
        return np.asarray(rows.node(name).value)

    digital = is_blank(compact(column("voice_channels"))) & ~rows.node("troposcatter").value
    given = rows.node("has_signature").value | ~is_blank(compact(column("dispersive_margin_db")))
    left_out = digital & ~given & ~np.isnan(outage_pct)
    matters = left_out & meets_target(outage_pct, target_pct)
    if matters.any():
        width_mhz = np.nan_to_num(compact(column("bandwidth_mhz")), nan=_TRIAL_WIDTH_MHZ)
        signature = width_mhz, _TRIAL_DEPTH_DB, width_mhz, _TRIAL_DEPTH_DB, USUAL_DELAY_NS
        hop = column("occurrence_pct"), column("distance_km")
        # With no diversity it is an upper bound. Edition 19 has a share of 1 here.
        share = rows.node("clear_air_model").value.year_share
        share = choose(rows.node("has_repeater").value, 1, share)
        bound_pct = outage_pct + share * _kernels.selective_outage(*hop, *signature)
        trial_pct = outage_if(
            rows,
            matters & _matters(bound_pct, outage_pct, target_pct),
            signature_width_mhz=width_mhz,
            signature_depth_db=_TRIAL_DEPTH_DB,
            signature_delay_ns=USUAL_DELAY_NS,
        )
        matters = _matters(trial_pct, outage_pct, target_pct)
        rows.note(
            matters,
            "selective fading is left out, and a typical radio would have {trial:.5f} %: "
            "give signature_width_mhz and signature_depth_db, or dispersive_margin_db",
            trial=100 - trial_pct,
        )
    rows.assume(left_out & ~matters, "selective fading is left out")
    return np.ones(rows.count, dtype=bool)


def _matters(trial_pct: Floats, outage_pct: Floats, target_pct: Floats) -> Mask:
    allowed_pct = 100 - target_pct
    doubled = (trial_pct > 2 * outage_pct) & (trial_pct > _NEGLIGIBLE * allowed_pct)
    return doubled | (trial_pct > allowed_pct)
