"""Lumps, judged by pure hydrocarbons that are given as lumps."""

import chemicals
import pytest
import thermo
from pytest import approx

import h2thermo_plugin as h2
from helpers import both_models, flasher

pytestmark = pytest.mark.filterwarnings("ignore::h2thermo_plugin.EstimateWarning")
LUMP = h2.PseudoComponent("C7+", MW=110.0, Tc=570.0, Pc=2.7e6, omega=0.35)


def as_lump(name, from_SG):
    cas = chemicals.CAS_from_any(name)
    if from_SG:
        return h2.PseudoComponent("lump", MW=chemicals.MW(cas), SG=thermo.Chemical(name, T=288.7).rhol / 999.0)
    return h2.PseudoComponent("lump", chemicals.MW(cas), chemicals.Tc(cas), chemicals.Pc(cas), chemicals.omega(cas))


@pytest.mark.parametrize("name", ["hexane", "decane", "hexadecane", "toluene", "methylcyclohexane"])
def test_constants_from_mass_and_gravity(name):
    estimated, known = as_lump(name, True), as_lump(name, False)
    assert (estimated.Tb, estimated.Tc) == approx((chemicals.Tb(chemicals.CAS_from_any(name)), known.Tc), rel=0.025)
    assert estimated.Pc == approx(known.Pc, rel=0.13) and estimated.omega == approx(known.omega, abs=0.08)
    assert known.Tb == approx(chemicals.Tb(chemicals.CAS_from_any(name)), rel=0.005)


@both_models
@pytest.mark.parametrize("from_SG", [False, True])
def test_octane_as_a_lump(model, from_SG):
    given = {"T": 320, "P": 5e6, "zs": [0.2, 0.3, 0.5]}
    kijs = {("CH4", "lump"): flasher("CH4", "octane").gas.eos_mix.kijs[0][1]}
    ours = h2.flasher(["H2", as_lump("octane", from_SG), "CH4"], model, kijs=kijs).flash(**given)
    real = flasher("H2", "octane", "CH4", model=model).flash(**given)
    Cp = flasher("H2", "octane", "CH4").flash(**given).liquid0.Cp()  # with Soave's alpha, as a lump has
    assert (ours.VF, ours.liquid0.Cp(), ours.gas.mu()) == approx((real.VF, Cp, real.gas.mu()), rel=0.03)
    assert ours.liquid0.k() == approx(real.liquid0.k(), rel=0.2)
    assert ours.liquid0.mu() == approx(real.liquid0.mu(), rel=0.3)


def test_the_liquid_has_its_specific_gravity():
    state = h2.flasher([h2.PseudoComponent("oil", MW=250.0, SG=0.85)]).flash(T=288.7056, P=101325)
    assert state.rho_mass() == approx(0.85 * 999.016) and state.SG() == approx(0.85, rel=2e-3)


@pytest.mark.parametrize("model", ["paper", "stock"])
def test_kijs_by_lump_or_by_name(model):
    other = h2.PseudoComponent("C20+", MW=350.0, SG=0.88)
    built = h2.flasher([LUMP, "C1", other], model, kijs={("methane", LUMP): 0.03, ("C20+", "C7+"): 0.01})
    assert built.gas.eos_mix.kijs == [[0, 0.03, 0.01], [0.03, 0, 0], [0.01, 0, 0]]
    assert built.constants.names == ["C7+", "methane", "C20+"]
    assert h2.amend(built, "refined").gas.eos_mix.kijs == built.gas.eos_mix.kijs
    with pytest.raises(ValueError, match=r"'C20\+', which is not one of the components"):
        h2.flasher([LUMP, "C1"], model, kijs={(other, "C1"): 0.1})


@pytest.mark.parametrize(
    "given, message",
    [
        ({"MW": 110, "Tc": 570}, "lacks Pc, omega"),
        ({"MW": 0.11, "SG": 0.75}, "MW of C7. is 0.11.*g/mol"),
        ({"MW": 110, "SG": 750}, "SG of C7. is 750"),
        ({"MW": 110, "Tc": 570, "Pc": 27, "omega": 0.35}, "Pc of C7. is 27.*Pa"),
        ({"MW": 110, "Tc": 297, "SG": 0.75}, "above its Tc"),
        ({"MW": None, "SG": 0.75}, "MW of C7. is None"),
    ],
)
def test_bad_numbers(given, message):
    with pytest.raises(ValueError, match=message):
        h2.PseudoComponent("C7+", **given)


@pytest.mark.parametrize("name, within", [("heptane", 0.01), ("hexadecane", 0.01), ("toluene", 0.03)])
def test_a_lump_burns_and_reacts_like_its_compound(name, within):
    lump, real = (h2.flasher([each]).flash(T=600.0, P=1e5) for each in (as_lump(name, True), name))
    assert (lump.Hc(), lump.Hc_lower_mass()) == approx((real.Hc(), real.Hc_lower_mass()), rel=within)
    assert (lump.H_reactive(), lump.G_reactive()) == approx(
        (real.H_reactive(), real.G_reactive()), abs=within * abs(real.Hc())
    )
