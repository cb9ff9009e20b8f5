"""Methods that a user selects on the transport objects, and components that have no data."""

import json
import pickle
import warnings

import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from pytest import approx

import h2thermo_plugin as h2
from h2thermo_plugin.models.transport.objects import changed_methods
from helpers import both_models, flasher

every_model = pytest.mark.parametrize("model", ["paper", "refined", "multifluid"])
PERRY = "DIPPR_PERRY_8E"


@every_model
@pytest.mark.parametrize("name, getter", [("Viscosity", "mu"), ("ThermalConductivity", "k")])
def test_a_gas_method_reaches_states_phases_and_objects(model, name, getter):
    built, zs = h2.flasher(["H2", "CH4"], model), [0.5, 0.5]
    obj, mixture = getattr(built.correlations, f"{name}Gases")[1], getattr(built.correlations, f"{name}GasMixture")

    def value(P, zs):
        return getattr(built.flash(T=300.0, P=P, zs=zs), getter)()

    before = {
        "thin": obj(300.0, 1.0),
        "blend": value(1.0, zs),
        "hydrogen": value(1e7, [1, 0]),
        "dense": obj(300.0, 1e7),
    }
    obj.method = PERRY
    perry = getattr(thermo, f"{name}Gas")(CASRN="74-82-8", method=PERRY).T_dependent_property(300.0)
    assert obj(300.0, 1e7) == approx(before["dense"] + perry - before["thin"], rel=1e-7) != approx(before["dense"])
    assert value(1.0, [0, 1]) == approx(perry, rel=1e-7)

    obj.add_method(lambda T: 4.0 * before["thin"])
    assert value(1.0, zs) == approx(2.0 * before["blend"], rel=1e-6)
    assert mixture(300.0, 1e7, zs) == approx(value(1e7, zs), rel=1e-9)
    assert getattr(built.gas.to(T=300.0, P=1e7, zs=zs), getter)() == approx(value(1e7, zs), rel=1e-9)
    assert value(1e7, [1, 0]) == before["hydrogen"]
    assert changed_methods(built.correlations) == (f"{name}Gases[1].method",)

    obj.method = "H2THERMO"
    assert value(1.0, zs) == before["blend"] and changed_methods(built.correlations) == ()


@both_models
def test_a_liquid_method_and_its_pressure_method(model):
    built = h2.flasher(["H2", "decane"], model)
    obj = built.correlations.ViscosityLiquids[1]

    def value(P):
        return built.flash(T=320.0, P=P, zs=[0, 1]).mu()

    squeeze = value(3e7) / obj.T_dependent_property(320.0)
    obj.add_method(lambda T: 0.01)
    assert value(3e7) == approx(0.01 * squeeze) and squeeze > 1.1
    obj.method_P = "NEGLECT_P"
    assert value(3e7) == approx(0.01) == obj(320.0, 3e7)
    obj.method, obj.method_P = PERRY, "LUCAS"
    stock = flasher("H2", "decane", model="stock").correlations.ViscosityLiquids[1]
    assert value(3e7) == approx(
        stock.calculate(320.0, PERRY) * stock.calculate_P(320.0, 3e7, "LUCAS") / stock.T_dependent_property(320.0)
    )


def test_a_method_survives_storage_and_stays_with_its_flasher():
    built, other = h2.flasher(["H2", "CH4"]), flasher("H2", "CH4")
    built.correlations.ViscosityGases[0].method = PERRY
    state = built.flash(T=300.0, P=1e5, zs=[0.9, 0.1])
    copies = (
        pickle.loads(pickle.dumps(state)),
        thermo.EquilibriumState.from_json(json.loads(json.dumps(state.as_json()))),
    )
    for copy in copies:
        assert copy.flasher.flash(T=300.0, P=1e5, zs=[0.9, 0.1]).mu() == approx(state.mu(), rel=1e-12)
    assert other.flash(T=300.0, P=1e5, zs=[0.9, 0.1]).mu() != approx(state.mu(), rel=0.01)


def test_a_method_that_gives_no_value_is_an_error():
    built = h2.flasher(["H2", "CH4"])
    built.correlations.ViscosityGases[1].add_method(lambda T: -1.0, name="mine")
    with pytest.raises((RuntimeError, ValueError), match="'mine'"):
        built.flash(T=300.0, P=1e5, zs=[0.5, 0.5]).mu()


def lump_like(name):
    MW, Tc, Pc, omega = (PropsSI(key, name) for key in ("M", "Tcrit", "pcrit", "acentric"))
    return h2.PseudoComponent("lump", 1e3 * MW, Tc, Pc, omega, SG=PropsSI("D", "T", 288.7, "Q", 0, name) / 999.0)


@both_models
@pytest.mark.parametrize("name", ["n-Hexane", "n-Octane", "n-Dodecane", "Toluene"])
def test_a_lump_is_near_the_compound_with_its_constants(model, name):
    built = h2.flasher(["H2", lump_like(name)], model)
    for phase, T, P, tolerance in (
        (built.liquid, 300.0, 1e6, 0.2),
        (built.liquid, 450.0, 3e6, 0.2),
        (built.gas, 500.0, 1e4, 0.12),
    ):
        state = phase.to(T=T, P=P, zs=[0.0, 1.0])
        with warnings.catch_warnings(action="ignore"):
            assert (state.mu(), state.k()) == approx(tuple(PropsSI(["V", "L"], "T", T, "P", P, name)), rel=tolerance)


@both_models
@pytest.mark.parametrize("MW, SG", [(72.0, 0.63), (110.0, 0.745), (300.0, 0.87), (650.0, 1.0)])
def test_every_lump_has_a_liquid_that_thins_with_heat_and_warns(model, MW, SG):
    built = h2.flasher(["H2", h2.PseudoComponent("lump", MW, SG=SG)], model)
    with (
        pytest.warns(h2.EstimateWarning, match="viscosity of lump"),
        warnings.catch_warnings(action="ignore", category=h2.OutOfRangeWarning, append=False),
    ):
        found = [built.liquid.to(T=T, P=5e6, zs=[0.0, 1.0]).mu() for T in (280.0, 320.0, 380.0, 440.0)]
    assert found == sorted(found, reverse=True) and found[-1] > 2e-5


@both_models
@pytest.mark.parametrize("CAS", [None, "112-27-6"])
def test_constants_made_by_hand_with_no_heat_capacity(model, CAS):
    """Triethylene glycol, whose liquid has 37 mPa s and 0.20 W/(m K) at 298 K; only its CAS number can tell that."""
    numbers = {"Tcs": [33.145, 797.0], "Pcs": [1.2964e6, 3.3e6], "omegas": [-0.219, 0.56]}
    constants = thermo.ChemicalConstantsPackage(MWs=[2.016, 150.17], CASs=["1333-74-0", CAS], **numbers)
    gas, liquid = (cls(thermo.PRMIX, numbers) for cls in (thermo.CEOSGas, thermo.CEOSLiquid))
    correlations = thermo.PropertyCorrelationsPackage(constants, skip_missing=True)
    with warnings.catch_warnings(action="ignore"):
        built = h2.amend(thermo.FlashVL(constants, correlations, gas=gas, liquid=liquid), model)
        state = built.flash(T=298.15, P=1e6, zs=[0.5, 0.5])
        found = state.liquid0.mu(), state.liquid0.k()
        assert (state.gas.mu(), state.gas.k()) == approx(
            tuple(PropsSI(["V", "L"], "T", 298.15, "P", 1e6, "H2")), rel=0.06
        )
    assert found == approx((0.037, 0.2), rel=0.15) if CAS else 1e-3 < found[0] < 0.1 and 0.1 < found[1] < 0.25
