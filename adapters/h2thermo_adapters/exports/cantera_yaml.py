"""A Cantera input file with one Peng-Robinson phase."""

import json
import re

from chemicals.reaction import Hfg, S0g

from h2thermo_plugin.correlations.cubic.attraction import slope_1976
from h2thermo_plugin.process.iso6976 import Reference, fuel_of
from h2thermo_plugin.thermo_types import Constants

from . import losses, transport_losses
from .frozen import Frozen
from .nasa_polynomials import RANGES, HeatCapacity, fit_polynomials, has_flame_data, up_to_flames


def cantera_slope(omega: float) -> float:
    """m(omega) as Cantera 3 has it; its second branch is not quite that of Robinson and Peng."""
    if omega <= 0.491:
        return slope_1976(omega)
    return 0.374642 + omega * (1.487503 + omega * (-0.164423 + 0.016666 * omega))


def write(frozen: Frozen) -> tuple[str, list[str]]:
    cubic, constants, names = frozen.plain, frozen.flasher.constants, _species_names(frozen)
    lines = [
        "units: {length: m, quantity: mol, pressure: Pa}",
        "",
        "phases:",
        "- name: gas",
        "  thermo: Peng-Robinson",
        f"  species: {json.dumps(names)}",
        f"  state: {{T: {frozen.T!r}, P: 101325.0}}",
        "",
        "species:",
    ]
    worst, extrapolated = 0.0, []
    for i, (name, omega) in enumerate(zip(names, frozen.omegas(cantera_slope))):
        H_298, S_298 = _standard_state(constants, i, name)
        atom_count = sum(constants.atomss[i].values())
        Cp = up_to_flames(_heat_capacity(frozen, i), constants.CASs[i], atom_count)
        polynomials, error = fit_polynomials(Cp, H_298, S_298)
        if atom_count > 1 and not has_flame_data(constants.CASs[i]):
            extrapolated.append(name)
        worst = max(worst, error)
        cross = {
            other: cubic.root_a[i] * cubic.root_a[j] * (1.0 - cubic.kijs[i][j])
            for j, other in enumerate(names)
            if j != i
        }
        lines += [
            f"- name: {json.dumps(name)}",
            f"  composition: {json.dumps(constants.atomss[i])}",
            "  thermo:",
            "    model: NASA9",
            "    reference-pressure: 1.0e+5",
            f"    temperature-ranges: {list(RANGES)}",
            "    data:",
            *(f"    - [{', '.join(f'{value:.12e}' for value in each.coefficients())}]" for each in polynomials),
            "  equation-of-state:",
            "    model: Peng-Robinson",
            f"    a: {cubic.root_a[i] ** 2:.12e}",
            f"    b: {cubic.b[i]:.12e}",
            f"    acentric-factor: {omega:.12g}",
            *(["    binary-a:"] if cross else []),
            *(f"      {json.dumps(other)}: {value:.12e}" for other, value in cross.items()),
        ]
    lost = [*losses.of_equation(frozen), *losses.translation(frozen), *transport_losses.no_transport(frozen)]
    return "\n".join(lines), [
        *lost,
        f"Ideal-gas heat capacities are refitted as NASA polynomials, within {100.0 * worst:.2g} % at 90-1000 K. "
        "From there to 6000 K, for flames, they follow the TRC tables"
        + (f", but for {', '.join(extrapolated)}, which are extrapolated." if extrapolated else "."),
    ]


def _standard_state(constants: Constants, i: int, name: str) -> tuple[float, float]:
    """The ideal gas's heat of formation and absolute entropy at 298.15 K."""
    atoms, formation, entropy = constants.atomss[i], constants.Hfgs[i], constants.S0gs[i]
    if atoms and formation is not None and entropy is not None:
        return formation, entropy
    if constants.CASs[i] or set(atoms or ()) != {"C", "H"}:
        raise ValueError(
            f"Cantera needs the atoms, heat of formation and absolute entropy of {name}, and thermo lacks one"
        )
    # A lump burns with the heat that gas_quality gives it, and has the entropy of the alkane with as much carbon.
    products = atoms["C"] * Hfg("124-38-9") + 0.5 * atoms["H"] * Hfg("7732-18-5")
    hexane, decane = S0g("110-54-3"), S0g("124-18-5")
    entropy = hexane + (atoms["C"] - 6.0) * (decane - hexane) / 4.0
    return products + fuel_of(constants, i, Reference(298.15, 298.15)).lower, entropy


def _heat_capacity(frozen: Frozen, i: int) -> HeatCapacity:
    Cps = frozen.flasher.phases[0].HeatCapacityGases
    if not Cps or Cps[i].method is None:
        raise ValueError(f"Cantera needs the ideal-gas heat capacity of {frozen.names[i]}, which the flasher lacks")
    return Cps[i]


def _species_names(frozen: Frozen) -> list[str]:
    """Formulas for the alkanes, as in a mechanism C2 would be dicarbon."""

    def species(name: str) -> str:
        alkane = re.fullmatch(r"(?:n|i|neo)?C(\d+)", name)
        return f"{name}H{2 * int(alkane[1]) + 2}" if alkane else re.sub(r"[\s,:]+", "-", name)

    return [species(name) for name in frozen.names]
