"""The derivatives of several phases, against differences of their own phases and of flashes."""

import json
from math import inf

import pytest
import thermo
from pytest import approx
from thermo.bulk import MASS_WEIGHTED, BulkSettings

import h2thermo_plugin as h2
from helpers import beyond_range, command, flasher, slope, thermo_parts

STATES = {
    "mist": (("H2", "H2O"), {"T": 293.0, "P": 3e6, "zs": [0.999, 0.001]}),
    "boiling CO2": (("H2", "CO2"), {"T": 270.0, "P": 5e6, "zs": [0.05, 0.95]}),
    "three, one absent": (("H2", "CH4", "nC10", "H2O"), {"T": 320.0, "P": 5e6, "zs": [0.3, 0.0, 0.3, 0.4]}),
}
every_state = pytest.mark.parametrize("case", STATES)
models = pytest.mark.parametrize("model", ["refined", "multifluid"])


def state_of(case, model):
    names, given = STATES[case]
    return flasher(*names, model=model, liquids=2).flash(**given)


def frozen(state, name, dT=0.0, dP=0.0, dTs=None):
    """The sum over the same phases, moved."""
    moved = [p.to(T=state.T + dT + own, P=state.P + dP, zs=p.zs) for p, own in zip(state.phases, dTs or [0.0] * 3)]
    return sum(beta * phase.value(name) for beta, phase in zip(state.betas, moved))


@models
@every_state
def test_volumes_and_heats_add(case, model):
    state = state_of(case, model)
    stream = thermo.EquilibriumStream(state.flasher, T=state.T, P=state.P, zs=state.zs, m=1.0)
    V, step = state.V(), 1e-3 * state.P

    def by_T(name, dP=0.0):
        return slope(lambda dT: frozen(state, name, dT, dP), 0.0, 0.05)

    def by_P(name, dT=0.0):
        return slope(lambda dP: frozen(state, name, dT, dP), 0.0, step)

    V_T, V_P, Cp = by_T("V"), by_P("V"), by_T("H")
    expected = {
        "dP_dV": 1 / V_P, "dP_dT": -V_T / V_P, "kappa": -V_P / V, "isobaric_expansion": V_T / V, "Cp": Cp,
        "Cv": by_T("U") - by_P("U") * V_T / V_P, "Joule_Thomson": -by_P("H") / Cp, "dT_dP_H": -by_P("H") / Cp,
        "isothermal_bulk_modulus": -V / V_P, "dS_dV_T": by_P("S") / V_P, "dH_dT_V": Cp - by_P("H") * V_T / V_P,
    }  # fmt: skip
    for each in (state, stream):
        assert {name: getattr(each, name)() for name in expected} == approx(expected, rel=1e-6)
    second = (
        slope(lambda dT: frozen(state, "dV_dT", dT), 0.0, 0.05),
        slope(lambda dT: frozen(state, "dV_dP", dT), 0.0, 0.05),
        by_P("dV_dP"),
    )
    assert (state.bulk.d2V_dT2(), state.bulk.d2V_dPdT(), state.bulk.d2V_dP2()) == approx(second, rel=1e-5, abs=0.0)


@models
@every_state
def test_each_phase_keeps_its_entropy_in_a_wave(case, model):
    state = state_of(case, model)
    rates = [state.T * phase.dV_dT() / phase.Cp() for phase in state.phases]
    V_P = slope(lambda dP: frozen(state, "V", 0.0, dP, [rate * dP for rate in rates]), 0.0, 1e-5 * state.P)
    exponent = state.rho_mass() * state.speed_of_sound_mass() ** 2 / state.P
    assert exponent == approx(-state.V() / (state.P * V_P), rel=1e-6)
    assert (state.isentropic_exponent(), state.isentropic_exponent_PV()) == approx([exponent] * 2, rel=1e-12)
    assert (state.dV_dP_S(), state.dP_dV_S()) == approx((V_P, 1 / V_P), rel=1e-6, abs=0.0)
    assert state.dP_drho_S() == approx(state.speed_of_sound() ** 2, rel=1e-12)
    by_P, by_V = 1 - 1 / state.isentropic_exponent_PT(), state.isentropic_exponent_TV() - 1
    assert by_P * exponent == approx(by_V, rel=1e-9)


def test_a_rule_of_the_users_stands():
    constants, correlations, gas, liquid = thermo_parts(["hydrogen", "carbon dioxide"])
    settings = BulkSettings(kappa=MASS_WEIGHTED, dP_dV=MASS_WEIGHTED, Joule_Thomson=MASS_WEIGHTED)
    state = h2.amend(thermo.FlashVL(constants, correlations, gas, liquid, settings)).flash(**STATES["boiling CO2"][1])
    for name in ("kappa", "dP_dV", "Joule_Thomson"):
        mean = sum(share * phase.value(name) for share, phase in zip(state.betas_mass, state.phases))
        assert state.value(name) == approx(mean, rel=1e-12, abs=0.0)


def by_flashes(state):
    def moved(**given):
        return state.flasher.flash(zs=state.zs, **given)

    step = 1e-4 * state.P
    return (
        slope(lambda P: moved(P=P, H=state.H()).T, state.P, step),
        slope(lambda P: moved(P=P, S=state.S()).rho_mass(), state.P, step) ** -0.5,
    )


@models
@every_state
def test_with_the_phases_free_to_change(case, model):
    state = state_of(case, model)
    found, T, P, zs = h2.equilibrium_derivatives(state), state.T, state.P, state.zs
    assert found.Cp == approx(slope(lambda T: state.flasher.flash(T=T, P=P, zs=zs).H(), T, 0.01), rel=1e-6)
    assert (found.Joule_Thomson, found.speed_of_sound_mass) == approx(by_flashes(state), rel=1e-4, abs=0.0)
    names = [f"equilibrium_{name}" for name in vars(found)]
    table = h2.evaluate(state.flasher, T, P, zs, properties=[*names, "Cv", "Joule_Thomson"])
    assert [table[name] for name in names] == approx(list(vars(found).values()), rel=1e-8, abs=0.0)
    assert (table["Cv"], table["Joule_Thomson"]) == approx((state.Cv(), state.Joule_Thomson()), rel=1e-8, abs=0.0)


@beyond_range
@pytest.mark.parametrize("names, zs", [(("CO2",), [1.0]), (("CO2", "H2O"), [0.99, 0.01])])
def test_where_the_temperature_stands_still(names, zs):
    state = flasher(*names, model="refined", liquids=2).flash(T=285.0, VF=0.3, zs=zs)
    found = h2.equilibrium_derivatives(state)
    assert found.Cp == inf
    assert (found.Joule_Thomson, found.speed_of_sound_mass) == approx(by_flashes(state), rel=1e-4, abs=0.0)
    table = h2.evaluate(state.flasher, P=state.P, H=state.H(), zs=zs, properties=["equilibrium_Cp"])
    assert table.ok and table["equilibrium_Cp"] == inf


def test_one_phase_a_dew_point_and_bad_input():
    built = flasher("H2", "CO2")
    gas, dew, wet = (built.flash(T=270.0, zs=[0.2, 0.8], **spec) for spec in ({"P": 1e6}, {"VF": 1.0}, {"VF": 0.99999}))
    own = gas.Cp(), gas.Joule_Thomson(), gas.speed_of_sound_mass()
    assert tuple(vars(h2.equilibrium_derivatives(gas)).values()) == approx(own, rel=1e-10, abs=0.0)
    assert h2.equilibrium_derivatives(dew).Cp == approx(h2.equilibrium_derivatives(wet).Cp, rel=1e-3)
    with pytest.raises(ValueError, match="result of flash"):
        h2.equilibrium_derivatives(gas.gas)


def test_props_shows_both():
    arguments = "props", "H2=5%,CO2=95%", "-T", "270K", "-P", "5MPa", "-m", "refined"
    text, found = command(*arguments).stdout, json.loads(command(*arguments, "--json").stdout)
    assert "Joule-Thomson in equilibrium" in text and "Wood" in text and "valve" in text
    assert found["equilibrium_Joule_Thomson"] == approx(by_flashes(state_of("boiling CO2", "refined"))[0], rel=1e-4)
