import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from thermo import BulkSettings, FlashVL

import h2thermo_plugin as h2
from helpers import beyond_range, both_models, flasher, thermo_parts


@both_models
def test_phases_and_property_objects_agree(model):
    built = flasher("H2", "CO2", "C3", model=model)
    state, objects = built.flash(T=250, P=8e6, zs=[0.4, 0.5, 0.1]), built.correlations
    for phase, label in ((state.gas, "Gas"), (state.liquid0, "Liquid")):
        found = [
            getattr(objects, f"{name}{label}Mixture")(250, 8e6, np.array(phase.zs))
            for name in ("Viscosity", "ThermalConductivity")
        ]
        assert found == approx([phase.mu(), phase.k()], rel=1e-12)
    hydrogen, propane = built.flash(T=250, P=8e6, zs=[1, 0, 0]), built.flash(T=250, P=8e6, zs=[0, 0, 1])
    assert (objects.ViscosityGases[0](250, 8e6), objects.ThermalConductivityGases[0](250, 8e6)) == approx(
        (hydrogen.mu(), hydrogen.k())
    )
    assert (objects.ViscosityLiquids[2](250, 8e6), objects.ThermalConductivityLiquids[2](250, 8e6)) == approx(
        (propane.mu(), propane.k())
    )
    assert objects.ViscosityGases[0].T_dependent_property(250) == approx(
        built.flash(T=250, P=10, zs=[1, 0, 0]).mu(), rel=1e-6
    )
    assert objects.ViscosityLiquids[2].T_dependent_property(250) == approx(
        built.flash(T=250, VF=0, zs=[0, 0, 1]).liquid0.mu()
    )


def test_objects_raise_instead_of_returning_none():
    objects = flasher("H2", "CH4").correlations
    with pytest.raises(ValueError, match="T is -5"):
        objects.ViscosityGasMixture.mixture_property(-5, 1e5, [0.5, 0.5])
    with pytest.raises(ValueError, match="P is nan"):
        objects.ThermalConductivityGases[0](300, float("nan"))


def test_bulk_settings_and_a_chosen_thermo_method_are_honoured():
    built = h2.amend(FlashVL(*thermo_parts(["H2", "CH4"]), settings=BulkSettings(mu_VL="AS_ONE_GAS")))
    state = built.flash(T=150, P=3e6, zs=[0.5, 0.5])
    assert state.phase == "VL" and state.mu() == approx(built.gas.to(T=150, P=3e6, zs=[0.5, 0.5]).mu())
    built.correlations.ViscosityGasMixture.method = "LINEAR"
    pure = [obj(300, 1e5) for obj in built.correlations.ViscosityGases]
    assert built.flash(T=300, P=1e5, zs=[0.5, 0.5]).mu() == approx(np.mean(pure))


@both_models
@beyond_range
@pytest.mark.parametrize(
    "name, T",
    [
        ("water", 300),
        ("water", 360),
        ("water", 600),
        ("methanol", 300),
        ("decane", 320),
        ("toluene", 300),
        ("ammonia", 230),
        ("helium", 300),
    ],
)
def test_components_that_the_forms_do_not_fit_keep_their_accuracy(model, name, T):
    state = flasher("H2", name, model=model).flash(T=T, P=1e5, zs=[0, 1])
    cas = state.constants.CASs[1]
    assert (state.mu(), state.k()) == approx(tuple(PropsSI(["V", "L"], "T", T, "P", 1e5, cas)), rel=0.03)


@beyond_range
@pytest.mark.parametrize("name, T", [("methane", 112), ("nitrogen", 100), ("CO2", 250)])
def test_the_papers_own_components_are_anchored_as_liquids(name, T):
    liquid = flasher("H2", name).flash(T=T, VF=0, zs=[0, 1]).liquid0
    assert (liquid.mu(), liquid.k()) == approx(tuple(PropsSI(["V", "L"], "T", T, "Q", 0, name)), rel=0.03)


def test_a_fluid_that_the_form_cannot_hold_is_refused_only_where_it_counts():
    built = flasher("H2", "mercury", "decane", model="refined")
    liquid = built.liquid.to(T=600.0, P=1e6, zs=[0.0, 1.0, 0.0])
    with pytest.raises(ValueError, match="cannot describe component 1"):
        liquid.mu(), liquid.k()
    with_room, without = (
        each.liquid.to(T=320.0, P=1e6, zs=zs)
        for each, zs in ((built, [0.0, 0.0, 1.0]), (flasher("decane", model="refined"), [1.0]))
    )
    assert (with_room.mu(), with_room.k()) == approx((without.mu(), without.k()))


@both_models
def test_water_under_hydrogen_is_still_water(model):
    liquid = flasher("H2", "water", model=model).flash(T=300, P=1e7, zs=[0.5, 0.5]).liquid0
    assert (liquid.mu(), liquid.k()) == approx(tuple(PropsSI(["V", "L"], "T", 300, "P", 1e7, "Water")), rel=0.03)


@both_models
@pytest.mark.parametrize("T, P, tolerance", [(275, 1e5, 0.005), (300, 1e7, 0.015), (300, 5e7, 0.055), (450, 5e6, 0.01)])
def test_liquid_water_is_in_range_and_near_the_reference(model, T, P, tolerance):
    liquid = flasher("H2", "water", model=model).liquid.to(T=T, P=P, zs=[0.0, 1.0])
    mu, k = PropsSI(["V", "L"], "T", T, "P", P, "Water")
    assert liquid.k() == approx(k, rel=tolerance)
    assert liquid.mu() == approx(mu, rel=tolerance)


@beyond_range
@both_models
def test_dissolved_hydrogen_leaves_an_oil_an_oil(model):
    """At 7 % of the moles it is 0.1 % of the mass, and 1.5 % of the volume."""
    liquid = flasher("H2", "decane", model=model).liquid.to(T=320.0, P=1e7, zs=[0.07, 0.93])
    mu, k = PropsSI(["V", "L"], "T", 320.0, "P", 1e7, "decane")
    assert 0.8 * mu < liquid.mu() < mu and liquid.k() == approx(k, rel=0.1)


def test_refined_transport_tends_to_each_pure_component():
    mixture = flasher("H2", "CH4", "CO2", model="refined")
    for i, name in enumerate(("H2", "CH4", "CO2")):
        nearly, pure = (
            mixture.flash(T=330, P=2e7, zs=1e-9 + (1 - 3e-9) * np.eye(3)[i]),
            flasher(name, model="refined").flash(T=330, P=2e7),
        )
        assert (nearly.mu(), nearly.k()) == approx((pure.mu(), pure.k()), rel=1e-6)


@both_models
@pytest.mark.parametrize("name", ["CO2", "H2S"])
def test_transport_is_continuous_from_liquid_to_gas(model, name):
    states = [flasher("H2", name, model=model).flash(T=T, P=2e7, zs=[0.03, 0.97]) for T in np.arange(270, 520, 0.5)]
    assert (states[0].phase, states[-1].phase) == ("L", "V")
    assert np.abs(np.diff(np.log([(state.mu(), state.k()) for state in states]), axis=0)).max() < 0.02
