"""What a format loses of the transport models, measured on the lightest component."""

from collections.abc import Iterator

import numpy as np

from h2thermo_plugin.correlations.transport import lbc
from h2thermo_plugin.models.transport.model import TransportModel
from h2thermo_plugin.models.transport.pairs import DILUTE_VOLUME
from h2thermo_plugin.solvers.interface import molar_volume

from .frozen import Frozen
from .losses import PRESSURES


def _lightest_states(frozen: Frozen) -> tuple[TransportModel, int, list[float], list[float]] | None:
    """The transport model, the lightest component (hydrogen, if there), that fluid, and its volumes up to 100 MPa."""
    if (transport := getattr(frozen.flasher.phases[0], "transport", None)) is None:
        return None
    i = int(np.argmin(frozen.flasher.constants.MWs))
    zs = [float(j == i) for j in range(len(frozen.names))]
    return transport, i, zs, [molar_volume(frozen.cubic, frozen.T, P, zs) for P in PRESSURES]


def shared_lbc_constants(frozen: Frozen) -> Iterator[str]:
    """For a program whose LBC reads the constants of the equation of state."""
    if found := _lightest_states(frozen):
        transport, i, zs, volumes = found
        Tc, constants = frozen.cubic.Tc[i], frozen.flasher.constants
        xi = lbc.reducing_parameter(Tc, frozen.cubic.Pc[i], constants.MWs[i])
        theirs = [
            lbc.dilute_viscosity(frozen.T, Tc, xi) + lbc.residual_viscosity(constants.Vcs[i] / V, xi) for V in volumes
        ]
        errors = [abs(mu / transport.value("viscosity", frozen.T, V, zs) - 1.0) for mu, V in zip(theirs, volumes)]
        if max(errors) < 1e-9:  # this component has no separate ones
            return
        yield (
            "The separate transport constants are lost where a program has one set of critical constants. LBC with "
            f"these gives {frozen.names[i]} a viscosity up to {100.0 * max(errors):.2g} % from the model's, at "
            f"{frozen.T:g} K and up to 100 MPa. Conductivity will be the program's own."
        )


def no_transport(frozen: Frozen) -> Iterator[str]:
    if found := _lightest_states(frozen):
        transport, i, zs, volumes = found

        def missed(name: str) -> float:
            dilute, dense = (transport.value(name, frozen.T, V, zs) for V in (DILUTE_VOLUME, volumes[-1]))
            return 100.0 * abs(dilute / dense - 1.0)

        mu, k = missed("viscosity"), missed("conductivity")
        yield (
            f"The transport models are lost, and none is written. A dilute-gas model in their place would miss "
            f"{mu:.2g} % of {frozen.names[i]}'s viscosity and {k:.2g} % of its conductivity at {frozen.T:g} K and "
            "100 MPa."
        )
