"""Equilibrium hydrogen and neon, and names that thermo's database takes for something else."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import h2thermo_plugin as h2
from h2thermo_plugin.parameters.components import cas_number
from helpers import flasher, given, slope


def cold(*names):
    return flasher(*names, model="multifluid")


def test_the_duty_of_liquefying_holds_the_heat_of_conversion():
    built = cold("equilibrium hydrogen")
    duty = built.flash(T=300.0, P=101325.0).H_mass() - built.flash(P=101325.0, VF=0.0).H_mass()
    assert duty == approx(4484e3, rel=5e-4)


@pytest.mark.parametrize("T, P", [(20.0, 1e6), (35.0, 1e5), (50.0, 1e6), (77.0, 1e5), (150.0, 5e6), (300.0, 1e5)])
def test_it_is_the_isomers_in_equilibrium(T, P):
    built, x = cold("equilibrium hydrogen"), h2.equilibrium_para_fraction(T)
    state = built.flash(T=T, P=P)
    blend = cold("parahydrogen", "orthohydrogen").flash(T=T, P=P, zs=[x, 1 - x])
    assert state.H() == approx(blend.H(), abs=1.0 + 1e-6 * P) and state.S() == approx(blend.S(), abs=0.03)
    assert [state.rho(), state.mu()] == approx([blend.rho(), blend.mu()], rel=3e-3)
    assert state.k() == approx(blend.k(), rel=0.01)
    assert state.Cp() == approx(slope(lambda T: built.flash(T=T, P=P).H(), T, 0.01), rel=1e-6)
    assert state.Cp() == approx(T * slope(lambda T: built.flash(T=T, P=P).S(), T, 0.01), rel=1e-6)
    assert approx(T) == built.flash(P=P, H=state.H()).T


def test_its_heat_capacity_peaks_as_in_the_tables():
    """Textbooks put the rotational part at 2.07 R, near 49 K."""
    Cps = h2.evaluate(cold("equilibrium hydrogen"), Ts := np.arange(30.0, 100.0), 100.0)["Cp"]
    assert Cps.max() == approx(38.0, abs=0.2) and Ts[Cps.argmax()] == approx(49.0, abs=2.0)


@pytest.mark.parametrize("name", ["Equilibrium-Hydrogen", "e-H2", "thermally equilibrated hydrogen"])
def test_it_is_never_taken_for_normal_hydrogen(name):
    assert h2.flasher([name], "multifluid").constants.names == ["equilibrium hydrogen"]
    for model in ("paper", "stock"):
        with pytest.raises(ValueError, match="multifluid"):
            h2.flasher([name], model)


def test_the_older_classes_refuse_it():
    for build in (lambda name: h2.Chemical(name), lambda name: h2.Stream(zs={name: 1.0}, n=1.0, T=300.0, P=1e5)):
        with pytest.raises(ValueError, match=r"h2\.flasher"):
            build("equilibrium hydrogen")


def test_other_names_that_the_database_misreads():
    for name in ("aqueous ammonia", "exhaust gas", "formalin", "protium"):
        with pytest.raises(ValueError, match=r"mixture|did you mean"):
            cas_number(name)
    for name in ("biodiesels", "ammonia pad", "humulene oxide", "xylene"):
        assert "taken for" in given(lambda name=name: cas_number(name))[0]
    assert given(lambda: [*map(cas_number, ("molecular hydrogen", "nitrogen gas", "dioxygen", "7727-37-9"))]) == []


def test_neon():
    built = cold("neon")
    liquid, gas = built.flash(P=101325.0, VF=0.0), built.flash(T=300.0, P=1e5)
    assert liquid.rho() == approx(PropsSI("Dmolar", "P", 101325.0, "Q", 0.0, "Neon"), rel=1e-6)
    # Handbook values. Those of the liquid scatter widely.
    assert [gas.mu(), gas.k()] == approx([31.9e-6, 49.4e-3], rel=0.01)
    assert [liquid.mu(), liquid.k()] == approx([124e-6, 0.113], rel=0.15)
