"""The parameter file, format version 4. A key's name carries its unit, and each table names its source."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, PositiveFloat, model_validator

from ..correlations.transport.dilute_residual import TERMS

FORMAT_VERSION = 4
HYDROGEN = "1333-74-0"
WATER = "7732-18-5"

Two = Annotated[list[float], Field(min_length=2, max_length=2)]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False, defer_build=True)


class Sourced(Table):
    source: str


class EosConstants(Sourced):
    Tc_K: PositiveFloat
    Pc_Pa: PositiveFloat
    omega: float


class Twu(Sourced):
    """alpha = Tr^(N (M - 1)) exp(L (1 - Tr^(N M))), in place of Soave's."""

    L: float
    M: float
    N: float


class Translation(Sourced):
    """c + slope (T - Tc) / (T + Tc)."""

    c_cm3_per_mol: float
    slope_cm3_per_mol: float | None = None


class AlyLee(Sourced):
    d0_J_per_mol_K: float
    d1_J_per_mol_K: float
    d2_K: PositiveFloat
    d3_J_per_mol_K: float
    d4_K: PositiveFloat
    d5_J_per_mol: float = 0.0
    d6_J_per_mol_K: float = 0.0
    d7: float = 1.0


class LbcConstants(Sourced):
    Tc_K: PositiveFloat
    Pc_Pa: PositiveFloat
    MW_g_per_mol: PositiveFloat
    rhoc_mol_per_m3: PositiveFloat


class ChungConstants(Sourced):
    Tc_K: PositiveFloat
    MW_g_per_mol: PositiveFloat
    omega: float
    Vc_cm3_per_mol: PositiveFloat
    reduced_dipole: float
    kappa: float
    Cp_in_psi_J_per_mol_K: PositiveFloat | None = None


class ChungAssociation(Sourced):
    kappa: float


class DiluteResidual(Sourced):
    unit: Literal["uPa s", "mW/(m K)"]
    T_range_K: Annotated[list[PositiveFloat], Field(min_length=2, max_length=2)]
    dilute: Annotated[list[float], Field(min_length=1)]
    residual: Annotated[list[float], Field(min_length=TERMS, max_length=TERMS)]
    residual_over_Tr: Annotated[list[float], Field(min_length=TERMS, max_length=TERMS)]

    @model_validator(mode="after")
    def _range_rises(self) -> Self:
        if self.T_range_K[0] >= self.T_range_K[1]:
            raise ValueError("T_range_K must rise")
        return self


class ConstantKij(Sourced):
    form: Literal["constant"]
    k: float


class QuadraticKij(Sourced):
    form: Literal["quadratic"]
    T0_K: PositiveFloat
    k0: float
    k1: float
    k2: float


class VdwVolumeKij(Sourced):
    form: Literal["vdw-volume"]
    Vw_cm3_per_mol: PositiveFloat


class SolventKij(Sourced):
    """a_ij = (1 - k0 - k1 u) sqrt(a_i a_j) + q (a_i + a_j), where u = (T - T0) / (T + T0)."""

    form: Literal["solvent"]
    T0_K: PositiveFloat
    k0: float
    k1: float
    q: float


class SolventEstimate(Sourced):
    """A SolventKij for any liquid: k0 = k, and q = q_factor omega (Pc / Pc_H2) sqrt(a_c,H2 / a_c)."""

    k: float
    q_factor: float


class WaterPair(Sourced):
    """The cross term with water (A) and the aqueous term (L), over sqrt(a_c,i a_c,w), as quadratics about 373.15 K."""

    A0: float
    A1: float
    A2: float = 0.0
    L0: float
    L1: float
    L2: float


class SaltingOut(Sourced):
    """What m mol/kg of NaCl adds to a WaterPair's L: m (s0 + s1 v + s2 m)."""

    s0: float
    s1: float
    s2: float = 0.0


class Brine(Sourced):
    """Water's alpha is multiplied by 1 - ln(activity) (w0 + w1 v + w2 v^2); the osmotic coefficient is linear in m."""

    osmotic: Two
    w: Annotated[list[float], Field(min_length=3, max_length=3)]


class Aqueous(Sourced):
    """With this table, liquid water follows IAPWS. The numbers multiply the terms in `correlations.brine`."""

    salt_volume_cm3_per_mol: Annotated[list[float], Field(min_length=13, max_length=13)]
    salt_heat_capacity_J_per_mol_K: Annotated[list[float], Field(min_length=9, max_length=9)]


class WaterEstimate(Sourced):
    """For partners of water that have no tables. Each k_ij is a constant and a slope in (T - 373.15) / (T + 373.15)."""

    k_aliphatic: Two
    k_aromatic: Two


class ChungPair(Sourced):
    xi: PositiveFloat
    zeta: PositiveFloat


class SutherlandPair(Sourced):
    phi_hydrogen: PositiveFloat
    phi_other: PositiveFloat
    volume_factor: PositiveFloat = 1.0


class Component(Table):
    """What a model says of one component.

    `water_pair` and `salting_out` are for its pair with water; `kij` and the other `_pair` tables, with hydrogen.
    """

    cas: Annotated[str, Field(pattern=r"^\d+-\d\d-\d$")]
    eos: EosConstants | None = None
    twu: Twu | None = None
    translation: Translation | None = None
    heat_capacity: AlyLee | None = None
    lbc: LbcConstants | None = None
    chung: ChungConstants | None = None
    chung_association: ChungAssociation | None = None
    viscosity: DiluteResidual | None = None
    conductivity: DiluteResidual | None = None
    kij: Annotated[ConstantKij | QuadraticKij | VdwVolumeKij | SolventKij, Field(discriminator="form")] | None = None
    water_pair: WaterPair | None = None
    salting_out: SaltingOut | None = None
    brine: Brine | None = None
    aqueous: Aqueous | None = None
    chung_pair: ChungPair | None = None
    viscosity_pair: SutherlandPair | None = None
    conductivity_pair: SutherlandPair | None = None


class Model(Table):
    """A whole parameter file."""

    format_version: Literal[4]
    name: str
    viscosity_form: Literal["lbc", "dilute-residual"]
    conductivity_form: Literal["chung", "dilute-residual"]
    unanchored_gases: list[str]
    unanchored_liquids: list[str]
    unfitted_transport_pairs: Literal["plain", "kinetic"] = "plain"
    plain_transport_pairs_among: list[str] = []  # whatever unfitted_transport_pairs says
    plain_transport_properties: list[Literal["viscosity", "conductivity"]] = ["viscosity", "conductivity"]  # of those
    fits_other_liquids: bool = False
    continues_heat_capacities: bool = False
    solvent_estimate: SolventEstimate | None = None
    water_estimate: WaterEstimate | None = None
    components: dict[str, Component]

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        seen: dict[str, str] = {}
        for key, component in self.components.items():
            if seen.setdefault(component.cas, key) != key:
                raise ValueError(f"components.{key}.cas repeats that of components.{seen[component.cas]}")
            for name, unit in (("viscosity", "uPa s"), ("conductivity", "mW/(m K)")):
                if (table := getattr(component, name)) and table.unit != unit:
                    raise ValueError(f'components.{key}.{name}.unit must be "{unit}"')
            for name in ("brine", "aqueous"):
                if getattr(component, name) and not (component.cas == WATER and component.twu):
                    raise ValueError(f"components.{key}.{name} belongs under water, beside a twu table")
        for name in ("water_pair", "salting_out"):
            if getattr(self.component(WATER), name):
                raise ValueError(f"components.{seen[WATER]}.{name} belongs under the other component of the pair")
        for name in ("kij", "chung_pair", "viscosity_pair", "conductivity_pair"):
            if getattr(self.component(HYDROGEN), name):
                raise ValueError(f"components.{seen[HYDROGEN]}.{name} belongs under the other component of the pair")
        for name in ("unanchored_gases", "unanchored_liquids", "plain_transport_pairs_among"):
            for key in set(getattr(self, name)) - self.components.keys():
                raise ValueError(f"{name} names {key!r}, which is not under components")
        for name in ("viscosity", "conductivity"):
            tables = [getattr(component, name) for component in self.components.values()]
            if getattr(self, f"{name}_form") == "dilute-residual" and not any(tables):
                raise ValueError(f'{name}_form is "dilute-residual", but no component has a {name} table')
        return self

    def component(self, cas: str) -> Component:
        """The entry for a CAS number; an empty one if the model says nothing of it."""
        for component in self.components.values():
            if component.cas == cas:
                return component
        return Component.model_construct(cas=cas)

    def is_anchored(self, cas: str, phase: str) -> bool:
        """Whether the component's transport as a "gas" or a "liquid" is tied to thermo's own correlations."""
        keys = self.unanchored_gases if phase == "gas" else self.unanchored_liquids
        return all(self.components[key].cas != cas for key in keys)

    def with_tables(self, cas: str, name: str, **tables: Sourced | None) -> Self:
        """A copy in which one component has these tables; `name` is its key if it is new."""
        key = next((key for key, component in self.components.items() if component.cas == cas), name)
        changed = self.component(cas).model_copy(update=tables)
        return self.model_copy(update={"components": {**self.components, key: changed}})
