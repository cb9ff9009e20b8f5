"""The fit of the model "multifluid"'s viscosity pairs to measurements."""

from typing import Any

import numpy as np
from scipy.optimize import least_squares

from ....correlations.arrays import vector
from ....correlations.transport.anchored import MIXED_SIZE
from ....correlations.transport.kinetic import Array
from ....models.multifluid.numbers import build_multifluid
from ....models.transport.reference import reference_forms
from ....parameters.components import short_name
from ....parameters.multifluid import Coefficients
from ....parameters.schema import SutherlandPair
from ....parameters.transport_reference import TransportTables
from ....solvers.interface import molar_volume
from ...measurements import PropertyData


def with_viscosity_pair(tables: TransportTables, cas: str, pair: SutherlandPair) -> TransportTables:
    return TransportTables(fluids=tables.fluids | {cas: tables.fluids[cas].model_copy(update={"viscosity_pair": pair})})


def volumes_of(rows: PropertyData, known: Coefficients) -> list[float]:
    eos = build_multifluid(rows.CASs, known)
    return [molar_volume(eos, *state) for state in zip(rows.T.tolist(), rows.P.tolist(), rows.zs.tolist())]


def viscosity_errors(tables: TransportTables, rows: PropertyData, volumes: list[float]) -> Array:
    """Relative to the measurements."""
    (form, _), _ = reference_forms(tables, rows.CASs, rows.CASs)
    mixed, weights, values = vector(MIXED_SIZE), vector(len(rows.CASs)), []
    for T, V, zs in zip(rows.T.tolist(), volumes, rows.zs.tolist()):
        form.mix(zs, mixed, weights)
        values.append(form.value(mixed, weights, zs, T, V, 0.0))
    return np.array(values) / rows.values - 1.0


def fit_viscosity_pair(tables: TransportTables, known: Coefficients, rows: PropertyData) -> SutherlandPair:
    """To measurements of hydrogen with rows.CASs[1]. Only dense gas can fix the volume factor."""
    volumes, keys = (
        volumes_of(rows, known),
        ("phi_hydrogen", "phi_other", "volume_factor")[: 3 if rows.P.max() > 5e6 else 2],
    )
    weights = np.where(rows.source == "owuna2024", 0.3, 1.0)  # it lies up to 4 % from the more precise chuang1976
    source = f"fitted by h2thermo to {len(rows)} measured viscosities ({', '.join(sorted(set(rows.source)))})"

    def pair(values: Any) -> SutherlandPair:
        return SutherlandPair(source=source, **{key: float(value) for key, value in zip(keys, values)})

    def errors(values: Array) -> Array:
        found = viscosity_errors(with_viscosity_pair(tables, rows.CASs[1], pair(values)), rows, volumes)
        return np.sqrt(weights) * found / (found**2 + 1e-9) ** 0.25  # the sum of squares is nearly the AAD

    return pair(least_squares(errors, [1.6, 0.4, 1.0][: len(keys)], bounds=(0.05, 10.0)).x.round(4))


def viscosity_held_out(tables: TransportTables, known: Coefficients, rows: PropertyData) -> list[dict[str, Any]]:
    """The AAD on each source of one binary when the pair is fitted without it, as rows of held-out.json."""
    found, cas = [], rows.CASs[1]
    for source in sorted(set(rows.source)):
        left_out, pair = (
            rows.where(rows.source == source),
            fit_viscosity_pair(tables, known, rows.where(rows.source != source)),
        )
        errors = viscosity_errors(with_viscosity_pair(tables, cas, pair), left_out, volumes_of(left_out, known))
        subject, aad = f"viscosity of H2-{short_name(cas)}, multifluid", round(100.0 * float(np.abs(errors).mean()), 2)
        found.append({"subject": subject, "left_out": source, "points": len(left_out), "aad": aad})
    return found
