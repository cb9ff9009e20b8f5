"""The model "multifluid"'s viscosity and conductivity, against CoolProp's reference correlations and measurements."""

import json
import pickle

import CoolProp
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from thermo.serialize import JsonOptEncodable

from h2thermo_plugin.fitting.measurements import read_properties
from h2thermo_plugin.fitting.predictions import property_values
from h2thermo_plugin.fitting.shipped.transport import mixtures as transport_mixtures
from h2thermo_plugin.fitting.shipped.transport import reference as transport_reference
from h2thermo_plugin.parameters.multifluid import coefficients
from h2thermo_plugin.parameters.schema import HYDROGEN
from h2thermo_plugin.parameters.transport_reference import transport_tables
from helpers import aad, flasher, python

METHANE, NITROGEN = "74-82-8", "7727-37-9"


def values(names, T, V, zs):
    transport = flasher(*names, model="multifluid").gas.transport
    return [transport.value(name, T, V, zs) for name in ("viscosity", "conductivity")]


def errors_in_percent(name, T_low, count):
    """At random states up to 1000 K and 100 MPa, none of which was fitted: [state, property]."""
    fluid, random, found = CoolProp.AbstractState("HEOS", name), np.random.default_rng(5), []
    while len(found) < count:
        T, P = np.exp(random.uniform(np.log([T_low, 5e4]), np.log([min(1000.0, fluid.Tmax()), 1e8]))).tolist()
        try:
            fluid.update(CoolProp.PT_INPUTS, P, T)
        except ValueError:  # solid
            continue
        found.append(
            np.divide(values([name], T, 1.0 / fluid.rhomolar(), [1.0]), [fluid.viscosity(), fluid.conductivity()])
        )
    return 100.0 * np.abs(np.array(found) - 1.0)


@pytest.mark.parametrize("name, T_low", [("hydrogen", 13.96), ("parahydrogen", 13.81)])
def test_hydrogen_from_the_triple_point_up(name, T_low):
    assert errors_in_percent(name, T_low, 400).max() < 1.0


@pytest.mark.parametrize(
    "name, T_low",
    [("methane", 91), ("nitrogen", 64), ("CO2", 217), ("ethane", 130), ("propane", 110), ("oxygen", 55), ("argon", 84),
     ("water", 280), ("ammonia", 196), ("butane", 180), ("decane", 270)],
)  # fmt: skip
def test_the_other_fluids(name, T_low):
    errors = errors_in_percent(name, T_low, 100)
    assert errors.mean(axis=0).max() < 0.5 and np.percentile(errors, 95, axis=0).max() < 1.0


def test_helium():
    """Its reference viscosity has a step of 2 % at 100 K and a kink at 300 K, which a smooth fit cannot follow."""
    assert errors_in_percent("helium", 30.0, 100).mean(axis=0).max() < 0.5


@pytest.mark.parametrize("name, T, P", [("CO2", 310.0, 8.2e6), ("parahydrogen", 34.0, 1.5e6), ("methane", 200.0, 6e6)])
def test_conductivity_near_the_critical_point(name, T, P):
    assert flasher(name, model="multifluid").flash(T=T, P=P).k() == approx(PropsSI("L", "T", T, "P", P, name), rel=0.01)


@pytest.mark.parametrize("T, P", [(20.0, 5e5), (80.0, 1e5), (150.0, 1e5), (300.0, 1e7)])
def test_para_and_ortho_make_up_normal_hydrogen(T, P):
    V = 1.0 / PropsSI("Dmolar", "T", T, "P", P, "hydrogen")
    found = values(["parahydrogen", "orthohydrogen"], T, V, [0.25, 0.75])
    assert found == approx(list(PropsSI(["V", "L"], "T", T, "P", P, "hydrogen")), rel=0.01)


@pytest.mark.parametrize("name, T", [("CO", 85.0), ("H2S", 250.0), ("neopentane", 280.0), ("pentane", 298.0)])
def test_fluids_with_no_reference_follow_thermo(name, T):
    built = flasher(name, model="multifluid")
    objects, liquid, gas = built.correlations, built.flash(T=T, VF=0).liquid0, built.flash(T=450.0, P=1e3)
    for prefix, getter in (("Viscosity", "mu"), ("ThermalConductivity", "k"))[name == "H2S" :]:  # it has a viscosity
        for phase, (obj,) in (
            (liquid, getattr(objects, f"{prefix}Liquids")),
            (gas, getattr(objects, f"{prefix}Gases")),
        ):
            assert getattr(phase, getter)() == approx(obj.calculate(phase.T, obj.reference_method), rel=0.02)


@pytest.mark.parametrize("T, P", [(300.0, 7e6), (300.0, 7e7), (800.0, 3e7)])
def test_a_trace_of_any_fluid_does_little_to_hydrogen(T, P):
    """A heavy fluid is then far beyond the states that it was fitted at."""
    CASs, V = list(coefficients().fluids), 1.0 / PropsSI("Dmolar", "T", T, "P", P, "hydrogen")
    hydrogen = np.eye(len(CASs))[CASs.index(HYDROGEN)]
    pure = values(CASs, T, V, hydrogen.tolist())
    for other in np.eye(len(CASs)):
        assert values(CASs, T, V, (0.999 * hydrogen + 0.001 * other).tolist()) == approx(pure, rel=0.025)


def test_a_mixture_is_continuous_from_liquid_to_gas():
    gas = flasher("H2", "CO2", model="multifluid").liquid
    phases = [gas.to(T=T, P=2e7, zs=[0.03, 0.97]) for T in np.arange(280.0, 480.0, 1.0).tolist()]
    assert np.abs(np.diff(np.log([(phase.mu(), phase.k()) for phase in phases]), 2, axis=0)).max() < 0.002


@pytest.mark.parametrize("other", [METHANE, NITROGEN])
def test_measured_viscosities_are_as_near_as_refineds(data, other):
    rows = read_properties(data / "viscosity.csv")[0].of(HYDROGEN, other).mixtures()
    errors = transport_mixtures.viscosity_errors(
        transport_tables(), rows, transport_mixtures.volumes_of(rows, coefficients())
    )
    assert round(100.0 * np.abs(errors).mean(), 2) <= round(aad(property_values("refined", rows), rows.values), 2)


def test_it_survives_json_and_pickle():
    model = flasher("H2", "CO2", model="multifluid").gas.transport
    for copy in (
        pickle.loads(pickle.dumps(model)),
        JsonOptEncodable.from_json(json.loads(json.dumps(model.as_json()))),
    ):
        assert copy == model and copy.ledger.range == model.ledger.range
        assert copy.value("conductivity", 310.0, 1e-4, [0.05, 0.95]) == model.value(
            "conductivity", 310.0, 1e-4, [0.05, 0.95]
        )


def test_refit_reproduces_a_fluid():
    shipped = transport_tables().fluids
    refitted = transport_reference.fit_fluid("124-38-9", shipped)
    for name in ("viscosity", "conductivity"):
        ours, theirs = getattr(refitted, name), getattr(shipped["124-38-9"], name)
        assert np.r_[ours.dilute, np.ravel(ours.residual)] == approx(
            np.r_[theirs.dilute, np.ravel(theirs.residual)], abs=1e-4
        )


def test_the_cubics_load_none_of_it():
    code = "import sys, h2thermo_plugin as h2; h2.flasher(['H2']).gas.to([1.0], 300, 1e5).k(); print(list(sys.modules))"
    assert "transport_reference" not in python(code).stdout
