"""The viscosity and conductivity of the model "multifluid", for a list of its fluids."""

from collections.abc import Sequence
from itertools import combinations
from math import log

import numpy as np

from ...correlations.arrays import Vector
from ...correlations.constants import R
from ...correlations.transport.dilute_residual import PAIR_VC, PHI, dilute_gas, size_of
from ...correlations.transport.kinetic import Array, Gas, polarity
from ...correlations.transport.reference import ReferenceTransport
from ...limits.ranges import Range
from ...parameters.names import HYDROGENS
from ...parameters.schema import SutherlandPair
from ...parameters.sources import ParameterSource, table_sources
from ...parameters.transport_reference import CriticalPart, FluidTransport, Surface, TransportTables, transport_tables
from ...solvers.interface import Eos
from ...thermo_types import PropertyObject
from . import pairs as rule
from .model import TransportModel
from .pure_data import PURE_OBJECTS
from .tables import padded_curves
from .water import aqueous_viscosity

NU = 0.63  # the critical exponent of the correlation length


def build_reference_transport(
    eos: Eos, CASs: Sequence[str], names: Sequence[str], HeatCapacityGases: list[PropertyObject], range: Range
) -> tuple[TransportModel, list[ParameterSource]]:
    """The model, and where its numbers came from. The heat capacities must be the ones that go with `eos`."""
    (viscosity, conductivity), sources = reference_forms(transport_tables(), CASs, names)
    return TransportModel(eos, viscosity, conductivity, HeatCapacityGases, range, aqueous_viscosity(eos, CASs)), sources


def reference_forms(
    tables: TransportTables, CASs: Sequence[str], names: Sequence[str]
) -> tuple[list[ReferenceTransport], list[ParameterSource]]:
    """The viscosity's form and the conductivity's."""
    fluids, forms, sources = [tables.fluids[cas] for cas in CASs], [], []
    constants = [(f.MW_g_per_mol, f.Tc_K, polarity(f.dipole_debye, f.Tc_K, f.Vc_m3_per_mol)) for f in fluids]
    gases = Gas(
        *np.array(constants).T, *(_dilute_values([getattr(fluid, name) for fluid in fluids]) for name in PURE_OBJECTS)
    )
    for name, pure in zip(PURE_OBJECTS, (gases.mu, gases.k)):
        means, dilute = [], []
        for label, fluid in zip(names, fluids):
            surface = getattr(fluid, name)
            means.append(mean_row(fluid.Vc_m3_per_mol, fluid.Tc_K, surface.scale, surface.residual))
            dilute.append(dilute_row(surface))
            sources.append(ParameterSource(name, (label,), "reference", surface.source))
            if name == "conductivity":
                means[-1] += critical_row(fluid.critical, fluid.Tc_K, fluid.Pc_Pa, fluid.Vc_m3_per_mol)
                sources.append(ParameterSource(f"{name}.critical", (label,), "Olchowy-Sengers", fluid.critical.source))
        Vcs = [fluid.Vc_m3_per_mol for fluid in fluids]
        pairs = [[[1.0, 0.5 * (first + second), size_of(first)] for second in Vcs] for first in Vcs]
        unfitted = []
        for i, j in combinations(range(len(fluids)), 2):
            h, other = (i, j) if CASs[i] in HYDROGENS else (j, i)
            if table := CASs[h] in HYDROGENS and _pair_table(fluids[other], name):
                for a, b, phi in ((h, other, table.phi_hydrogen), (other, h, table.phi_other)):
                    pairs[a][b][PHI], pairs[a][b][PAIR_VC] = phi, pairs[a][b][PAIR_VC] * table.volume_factor
                sources += table_sources(f"{name}_pair", (names[i], names[j]), table)
            else:
                unfitted.append((i, j))
        if unfitted:
            wanted, start = rule.kinetic_values(name, gases, unfitted), rule.wilke_phis(gases, unfitted)
            for (i, j), phis in zip(unfitted, rule.match_phis(pairs, unfitted, pure, wanted, start)):
                sources.append(ParameterSource(f"{name}_pair.phi", (names[i], names[j]), phis, rule.KINETIC_RULE))
        forms.append(ReferenceTransport(means, padded_curves(dilute, 0), pairs))
    return forms, sources


def mean_row(Vc: float, Tc: float, scale: float, residual: Sequence[Vector]) -> Vector:
    return [Vc, Tc, scale, *(coefficient for powers in residual for coefficient in powers)]


def critical_row(table: CriticalPart, Tc: float, Pc: float, Vc: float) -> Vector:
    """What follows `mean_row` in a conductivity's row."""
    lengths = [table.q_D_per_m * table.xi_0_m, table.xi_0_m]
    susceptibility = Pc * Vc / (R * Tc * table.Gamma)
    return [table.R_D, *lengths, susceptibility, NU / table.gamma, table.T_ref_K / Tc, *table.background]


def dilute_row(surface: Surface) -> Vector:
    return [*map(log, surface.T_range_K), *surface.dilute]


def _pair_table(fluid: FluidTransport, name: str) -> SutherlandPair | None:
    return fluid.viscosity_pair if name == "viscosity" else fluid.conductivity_pair


def _dilute_values(surfaces: list[Surface]) -> Array:
    rows = [[dilute_row(surface)] for surface in surfaces]
    return np.array([[dilute_gas(row, 0, [1.0], log(T)) for T in rule.TEMPERATURES] for row in rows])
