"""Names for thermo's objects, which have no annotations, and for arrays, so that signatures can say what they take."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Flasher: TypeAlias = Any  # FlashPureVLS, FlashVL or FlashVLN
State: TypeAlias = Any  # EquilibriumState or EquilibriumStream
Phase: TypeAlias = Any
Constants: TypeAlias = Any  # ChemicalConstantsPackage
Correlations: TypeAlias = Any  # PropertyCorrelationsPackage
PropertyObject: TypeAlias = Any  # HeatCapacityGas, ViscosityLiquid and their kin
Settings: TypeAlias = Any  # BulkSettings
