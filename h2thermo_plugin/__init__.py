"""Accurate thermodynamics, viscosity and conductivity for hydrogen and its mixtures, as a plugin for thermo."""

from importlib import import_module
from typing import TYPE_CHECKING

from .batch.evaluate import evaluate
from .build.flashers import amend, flasher
from .build.provenance import parameter_sources
from .compiled.tasks import set_compilation
from .diagrams.binary import pxy, txy
from .diagrams.critical import critical_locus, critical_points
from .diagrams.envelope import phase_envelope
from .diagrams.plots import MODEL_COLOURS
from .errors import ConvergenceError, EstimateWarning, NoSolutionError, OutOfRangeWarning
from .flash.equilibrium_derivatives import equilibrium_derivatives
from .limits.listing import warnings_for
from .models.cubic.eos import H2PR, H2PRMIX
from .models.heat_capacity import aly_lee_enthalpy, aly_lee_entropy
from .models.transport.diffusion import diffusivities
from .stored import resolve_old_paths

if TYPE_CHECKING:
    from .classic.chemical import Chemical
    from .classic.mixture import Mixture
    from .classic.stream import Stream
    from .diagrams.charts import chart
    from .fitting.fit import fit
    from .models.multifluid.spin_isomers import equilibrium_para_fraction
    from .parameters.pseudo import PseudoComponent
    from .precompilation import precompile
    from .process.compressor import compress, expand
    from .process.nozzle import nozzle_flow
    from .process.quality import gas_quality
    from .process.reactor import react
    from .process.solids import freezing_point, hydrate_point
    from .process.water import water_content, water_dew_point

__version__ = "0.2.0"
__all__ = [
    "H2PR",
    "H2PRMIX",
    "MODEL_COLOURS",
    "Chemical",
    "ConvergenceError",
    "EstimateWarning",
    "Mixture",
    "NoSolutionError",
    "OutOfRangeWarning",
    "PseudoComponent",
    "Stream",
    "__version__",
    "aly_lee_enthalpy",
    "aly_lee_entropy",
    "amend",
    "chart",
    "compress",
    "critical_locus",
    "critical_points",
    "diffusivities",
    "equilibrium_derivatives",
    "equilibrium_para_fraction",
    "evaluate",
    "expand",
    "fit",
    "flasher",
    "freezing_point",
    "gas_quality",
    "hydrate_point",
    "nozzle_flow",
    "parameter_sources",
    "phase_envelope",
    "precompile",
    "pxy",
    "react",
    "set_compilation",
    "txy",
    "warnings_for",
    "water_content",
    "water_dew_point",
]

resolve_old_paths()

# Imported when first used, so that a small job does not wait for them.
_MODULE_OF = {
    "Chemical": "classic.chemical",
    "Mixture": "classic.mixture",
    "Stream": "classic.stream",
    "fit": "fitting.fit",
    "precompile": "precompilation",
    "equilibrium_para_fraction": "models.multifluid.spin_isomers",
    "PseudoComponent": "parameters.pseudo",
    "compress": "process.compressor",
    "expand": "process.compressor",
    "chart": "diagrams.charts",
    "nozzle_flow": "process.nozzle",
    "gas_quality": "process.quality",
    "react": "process.reactor",
    "freezing_point": "process.solids",
    "hydrate_point": "process.solids",
    "water_content": "process.water",
    "water_dew_point": "process.water",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_MODULE_OF[name]}", __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
