"""The gain of a parabolic antenna."""

import numpy as np

from .. import _kernels
from ..catalog import Values, caution, floats, function
from ..catalog.quantities import Diameter, Efficiency, Frequency

USUAL_EFFICIENCY = 0.55
TOO_SMALL = caution(
    lambda diameter_m, frequency_ghz: diameter_m * frequency_ghz < 2 * _kernels.LIGHT_M_GHZ,
    "a dish of {diameter_m:g} m is under two wavelengths wide, too small for its formula",
)


@function(source="Aperture gain; handbook 5.5", example=(1.8, 6), rules=[TOO_SMALL])
def dish_gain(
    diameter_m: Diameter, frequency_ghz: Frequency, efficiency: Efficiency = USUAL_EFFICIENCY
) -> Values:
    """Gain in dBi of a parabolic dish."""
    diameter, frequency, share = floats(diameter_m, frequency_ghz, efficiency)
    return 10 * np.log10(share * (np.pi * diameter * frequency / _kernels.LIGHT_M_GHZ) ** 2)
