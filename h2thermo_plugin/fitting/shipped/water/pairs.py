"""Each gas with water and brine: its solubility, the water in it, and their cross virial coefficient."""

from pathlib import Path
from typing import Any

import numpy as np
from chemicals.iapws import iapws95_Psat

from ....correlations.arrays import table, vector
from ....correlations.constants import LIQUID, R
from ....correlations.cubic.attraction import Cubic
from ....models.cubic.numbers import conditions_of
from ....optional import require
from ....parameters import schema
from ....parameters.components import cas_number, short_name
from ....parameters.schema import HYDROGEN, WATER, Model
from ....parameters.solids import ice_row
from ....solvers.flashes.wet_gas import DROP, FOUND_WATER, numbers_before_states, saturate
from ....thermo_types import Floats
from ...optimise import Progress, rounded
from ...predictions import cubic_for
from ..folder import HENRY, WetData, read_columns
from ..robust import Fit, Problem, held_out_row, least_absolute

GASES = tuple(map(cas_number, ("H2", "CH4", "CO2", "N2", "H2S", "C2", "O2", "CO")))
LIKE_AIR = tuple(map(cas_number, ("N2", "O2")))
DISPUTED = "Chabab2020"  # hydrogen in brine, about 15 % below the same group's later measurements

PAIR_KEYS, SALT_KEYS = ("A0", "A1", "L0", "L1", "L2"), ("s0", "s1", "s2")
START = (0.5, -0.7, 1.2, -4.5, 4.0, -0.05, 0.0, 0.0)
VIRIAL_TS = np.array([220.0, 235.0, 250.0, 270.0, 300.0, 350.0, 400.0, 450.0])
PER_CM3 = 0.02  # the relative error that weighs as much as 1 cm3/mol in the cross virial coefficient
BEYOND_RANGE = 0.25  # the weight of rows that only guide the extrapolation
RESTRAINTS = {"A1": 1.0, "s1": 1.0, "s2": 1000.0}


def wet_values(model: Model, rows: WetData) -> Floats:
    """What the model gives for rows of one gas, by the solver of `water_content`."""
    found = np.empty(len(rows))
    for salinity in np.unique(rows.salinity):
        keep = rows.salinity == salinity
        numbers = [
            *numbers_before_states(1, ice_row(), []),
            *(value for T, P in zip(rows.T[keep], rows.P[keep]) for value in (float(T), float(P), 1.0, 0.0)),
        ]
        out = table(int(keep.sum()), DROP + 2)
        saturate(cubic_for(model, [rows.gas[0], WATER], float(salinity)), numbers, out)
        results = np.array(out)
        results[np.isnan(results[:, FOUND_WATER])] = np.nan
        found[keep] = np.where(rows.is_dissolved[keep], results[:, DROP], results[:, FOUND_WATER])
    return found


def henry_constants(binary: Cubic, Ts: Floats) -> Floats:
    """Of the first component in saturated water, in Pa."""
    ln_phis, found = vector(2), []
    for T in Ts.tolist():
        conditions = conditions_of(binary, T, iapws95_Psat(T))
        conditions.fill_ln_phis([0.0, 1.0], LIQUID, ln_phis)
        found.append(conditions.P * np.exp(ln_phis[0] - conditions.c[0] * conditions.P / (R * T)))
    return np.array(found)


def cross_virials(binary: Cubic, Ts: Floats) -> Floats:
    """In cm3/mol."""
    states = [conditions_of(binary, T) for T in Ts.tolist()]
    return 1e6 * np.array([0.5 * (sum(at.b) - sum(at.c)) - at.a.pairs[0][1] / (R * at.T) for at in states])


def hydrogen_water_virial(T: Floats) -> Floats:
    """In cm3/mol, from first principles: Hodges, Wheatley, Schenter and Harvey (2004).

    >>> round(float(hydrogen_water_virial(np.array(200.0))), 2)
    -20.56
    """
    terms = zip((33.047, -250.41, 285.42, -186.78), (-0.21, -1.50, -2.26, -3.21))
    return np.sum([c * (T / 100.0) ** d for c, d in terms], axis=0)


def _virial_reference(cas: str) -> tuple[Floats, float, str]:
    """The values at VIRIAL_TS, the weight of each, and what to call them."""
    if cas == HYDROGEN:
        return hydrogen_water_virial(VIRIAL_TS), 1.5, ", and the cross virial coefficient of Hodges et al. (2004)"
    if cas in LIKE_AIR:
        humid_air = require("CoolProp.HumidAirProp")
        values = [1e6 * humid_air.HAProps_Aux("Baw", T, 1e5, 0.0)[0] for T in VIRIAL_TS]
        return np.array(values), 0.5, ", and air's cross virial coefficient with water (CoolProp)"
    return np.zeros(len(VIRIAL_TS)), 0.0, ""


def fit_gas(model: Model, rows: WetData, folder: Path, progress: Progress | None) -> tuple[Model, Fit]:
    """The errors of the fit start with one for each row."""
    cas = str(rows.gas[0])
    gases, Ts, constants = read_columns(folder, HENRY).values()
    keep = np.array([cas_number(str(gas)) == cas for gas in gases])
    Ts, constants = Ts[keep], constants[keep]
    virials, virial_weight, virial_source = _virial_reference(cas)
    weights = row_weights(rows)
    used = rows.where(weights > 0.0)
    salty = used.where(used.salinity > 0.0)
    keys = PAIR_KEYS + (SALT_KEYS if len(salty) else ())
    source = f"{_described(used)}, IAPWS's Henry constants{virial_source}"

    def with_values(values: Floats) -> Model:
        numbers: dict[str, Any] = dict(zip(keys, values.tolist()))
        pair = schema.WaterPair(source=source, **{key: numbers[key] for key in PAIR_KEYS})
        salt = len(salty) and schema.SaltingOut(source=_described(salty), **{key: numbers[key] for key in SALT_KEYS})
        return model.with_tables(cas, short_name(cas), water_pair=pair, salting_out=salt or None)

    restraints = np.array([RESTRAINTS.get(key, 0.0) for key in keys])

    def errors(values: Floats) -> Floats:
        trial = with_values(values)
        binary = cubic_for(trial, [cas, WATER])
        measured = np.log(wet_values(trial, rows) / rows.values)
        henry = np.log(constants / henry_constants(binary, Ts))
        virial = PER_CM3 * (cross_virials(binary, VIRIAL_TS) - virials)
        return np.r_[measured, henry, virial]

    # The Henry constants alone come first: they are linear in L, and so lead to where every row has a solution.
    def with_L(L: Floats) -> Floats:
        return np.r_[START[:2], L, START[5 : len(keys)]]

    def henry_errors(L: Floats) -> Floats:
        return np.log(constants / henry_constants(cubic_for(with_values(with_L(L)), [cas, WATER]), Ts))

    start = with_L(least_absolute(Problem(henry_errors, np.ones(len(Ts)), np.array(START[2:5]), np.zeros(3))).values)
    henry_weights = np.full(len(Ts), max(1.0, len(used) / 200.0))
    weights = np.r_[weights, henry_weights, np.full(len(virials), virial_weight)]
    fit = least_absolute(Problem(errors, weights, start, restraints), f"{short_name(cas)} with water", progress)
    return with_values(np.array([rounded(value, 5) for value in fit.values])), fit


def row_weights(rows: WetData) -> Floats:
    """A source of many rows shares one error, so beyond forty each counts for less."""
    weights = np.where(rows.in_range(), 1.0, BEYOND_RANGE) * (rows.source != DISPUTED)
    for source in set(rows.source):
        for kind in (rows.is_dissolved, ~rows.is_dissolved):
            same = (rows.source == source) & kind
            weights[same] *= min(1.0, (40.0 / max(same.sum(), 1)) ** 0.5)
    return weights


def _described(rows: WetData) -> str:
    sources = sorted(set(rows.source))
    named = ", ".join(sources) if len(sources) < 7 else f"{len(sources)} sources"
    return f"fitted by h2thermo to {len(rows)} measurements ({named})"


def fitted_rows(data: WetData, cas: str) -> WetData:
    """Hotter or denser than this, the two phases approach their critical line."""
    return data.where((data.gas == cas) & (data.T <= 575.0) & (data.P <= 105e6))


def subjects(rows: WetData) -> dict[str, Any]:
    """The groups in which one gas's rows are scored."""
    name, usual = short_name(rows.gas[0]), rows.in_range() & (rows.source != DISPUTED)
    fresh = rows.salinity == 0.0
    groups = {
        f"{name} dissolved in water": usual & fresh & rows.is_dissolved,
        f"{name} dissolved in brine": usual & ~fresh & rows.is_dissolved,
        f"water in {name}": usual & fresh & ~rows.is_dissolved,
        f"water in {name} over brine": usual & ~fresh & ~rows.is_dissolved,
    }
    return {subject: keep for subject, keep in groups.items() if keep.any()}


def held_out(rows: WetData, fit: Fit) -> list[dict[str, Any]]:
    """Each source is predicted by a fit to the others. A gas's only brine has nothing to be predicted from."""
    errors = np.full(len(rows), np.nan)
    tested, usable = np.zeros(len(rows), bool), rows.source != DISPUTED
    for source in sorted(set(rows.source[rows.in_range() & usable])):
        left_out = rows.source == source
        errors[left_out] = fit.without(left_out)
        others = usable & ~left_out
        for kind in (rows.is_dissolved, ~rows.is_dissolved):
            for salt in (rows.salinity == 0.0, rows.salinity > 0.0):
                tested |= left_out & kind & salt & (others & kind & salt).any()
    records = []
    for subject, keep in subjects(rows).items():
        each = {source: errors[keep & tested & (rows.source == source)] for source in set(rows.source[keep & tested])}
        if aads := {source: held_out_row("", "", found)["aad"] for source, found in sorted(each.items())}:
            worst = max(aads, key=aads.__getitem__)
            left_out = f"each of {len(aads)} sources; worst: {worst} {aads[worst]:.1f} %"
            records.append(held_out_row(subject, left_out, errors[keep & tested]))
    return records
