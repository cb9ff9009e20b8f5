"""EstimateWarning: once for each flasher and cause, and only when the result depends on the estimate."""

import gzip
import json
import pickle
import warnings
from pathlib import Path

import pytest
import thermo

import h2thermo_plugin as h2
from gases import LEAN_GAS, NATURAL_GAS, with_hydrogen
from h2thermo_plugin.limits.ledger import withheld
from helpers import both_models, thermo_flasher

LUMP = h2.PseudoComponent("C7+", MW=110.0, Tc=570.0, Pc=2.7e6, omega=0.35)


def estimates(action):
    with warnings.catch_warnings(record=True, action="always") as caught:
        action()
    caught = [each for each in caught if each.category is h2.EstimateWarning]
    assert {each.filename for each in caught} <= {__file__}
    return [str(each.message) for each in caught]


@pytest.mark.parametrize("build", [h2.flasher, lambda names: h2.amend(thermo_flasher(names))])
def test_once_for_each_flasher(build):
    built = build(["ethanol", "water"])

    def flash(flasher):
        return estimates(lambda: flasher.flash(T=300, P=1e5, zs=[0.5, 0.5]))

    assert estimates(lambda: built.flash(T=450, P=1e5, zs=[0.5, 0.5])) == []  # an almost ideal gas
    assert estimates(lambda: built.flash(T=300, P=1e5, zs=[1.0, 0.0])) == []
    with withheld():
        assert flash(built) == []
    (message,) = flash(built)
    assert "ethanol and water" in message and "kijs={('ethanol', 'water'): value}" in message
    assert flash(built) == []
    assert flash(pickle.loads(pickle.dumps(built))) == [message]
    assert flash(thermo.FlashVL.from_json(json.loads(json.dumps(built.as_json())))) == [message]
    assert flash(h2.amend(built, kijs={("ethanol", "water"): -0.09})) == []


@both_models
@pytest.mark.parametrize("solvent", ["acetone", "hexadecane", LUMP])
def test_hydrogen_in_a_solvent_with_no_fit(model, solvent):
    built = h2.flasher(["H2", solvent], model)
    assert estimates(lambda: built.flash(T=400, P=1e6, zs=[0.9999, 0.0001])) == []
    (message,) = estimates(lambda: built.flash(T=350, P=5e6, zs=[0.5, 0.5]))
    assert f"hydrogen and {built.constants.names[1]}" in message and "h2.fit" in message


def test_a_missing_kij():
    built = h2.flasher(["CO2", "acetonitrile"])
    (message,) = estimates(lambda: built.flash(T=300, VF=0.0, zs=[0.3, 0.7]))
    assert "carbon dioxide and acetonitrile" in message and "not known" in message


def test_one_phase_warns_only_where_the_pair_attracts():
    light, sour = h2.flasher(["H2", "He"]), h2.flasher(["CH4", "H2S"])
    assert estimates(lambda: light.flash(T=300, P=7e7, zs=[0.5, 0.5])) == []
    assert estimates(lambda: sour.flash(T=350, P=1e6, zs=[0.5, 0.5])) == []
    (message,) = estimates(lambda: sour.flash(T=350, P=3e7, zs=[0.5, 0.5]))
    assert "methane and hydrogen sulfide" in message


def test_as_an_error_it_is_raised_every_time():
    built = h2.flasher(["ethanol", "water"])
    for _ in range(2):
        with warnings.catch_warnings(action="error"), pytest.raises(h2.EstimateWarning):
            built.flash(T=300, P=1e5, zs=[0.5, 0.5])


@both_models
@pytest.mark.parametrize("gas", [NATURAL_GAS, with_hydrogen(0.2), with_hydrogen(0.1, LEAN_GAS)])
def test_a_dry_natural_gas_gives_none(model, gas):
    built, zs = h2.flasher(list(gas), model), list(gas.values())

    def use():
        for T, P in ((288, 7e6), (300, 1.2e7), (270, 4e6)):
            state = built.flash(T=T, P=P, zs=zs)
            state.rho(), state.H(), state.mu(), state.k(), state.speed_of_sound()
        for T, P in ((300, 7e7), (230, 4e6), (170, 2e6)):  # where single properties may be in doubt
            built.flash(T=T, P=P, zs=zs)
        built.flash(P=3e6, VF=1.0, zs=zs)

    assert estimates(use) == []


@both_models
def test_a_lumps_properties_warn_when_asked_for(model):
    built = h2.flasher(["CH4", LUMP], model)
    trace, rich = (built.flash(T=450, P=2e6, zs=[1.0 - z, z]) for z in (2e-4, 0.05))
    assert estimates(lambda: (trace.H(), trace.mu(), trace.k(), rich.rho(), rich.gas.lnphis())) == []
    for ask, quantity in ((rich.Cp, "heat capacity"), (rich.mu, "viscosity"), (rich.k, "conductivity")):
        (message,) = estimates(ask)
        assert f"{quantity} of C7+" in message
    other = built.flash(T=300, P=2e6, zs=[0.5, 0.5]).liquid0
    assert estimates(lambda: (other.H(), other.mu(), other.k())) == []


@pytest.mark.parametrize(
    "name", ["speed_of_sound_mass", "kappa", "isothermal_compressibility", "isothermal_bulk_modulus"]
)
def test_liquid_waters_stiffness(name):
    built = h2.flasher(["H2", "H2O"])
    state, steam = built.flash(T=555, P=2e7, zs=[0.5, 0.5]), built.flash(T=500, P=1e5, zs=[0.0, 1.0])
    assert (
        estimates(
            lambda: (
                state.gas.value(name),
                steam.gas.value(name),
                built.flash(T=330, P=5e6, zs=[0, 1]).liquid0.value(name),
            )
        )
        == []
    )
    said = estimates(lambda: [state.liquid0.value(name) for _ in range(2)])
    (message,) = (each for each in said if "compressibility" in each)
    assert "cubic" in message and "IAPWS" in message


def test_water_as_the_first_release_had_it():
    stored = Path(__file__).parents[1] / "stored"
    old = pickle.loads(gzip.decompress((stored / "refined-v1.pickle.gz").read_bytes()))["wet_state"]
    (message,) = estimates(lambda: old.flasher.flash(T=old.T, P=old.P, zs=old.zs))
    assert "stored before" in message
    assert estimates(lambda: h2.amend(old.flasher, "refined").flash(T=old.T, P=old.P, zs=old.zs).rho()) == []
    from_file = h2.flasher(["H2", "H2O"], stored / "parameters-v1.toml")
    assert estimates(lambda: from_file.flash(T=300, P=1e6, zs=[1, 0])) == []
    pairs, boiling = estimates(lambda: from_file.flash(T=300, P=1e6, zs=[0.5, 0.5]))
    assert "version 1" in pairs and "vapour pressure of water" in boiling


@pytest.mark.parametrize("names", [["Ar", "NH3"], ["N2", "octane"]])
def test_a_doubtful_default_of_thermos_is_owned_up_to(names):
    def flash(**options):
        return estimates(lambda: h2.flasher(names, **options).flash(T=280.0, P=5e6, zs=[0.5, 0.5]))

    (message,) = flash()
    assert "doubtful" in message and flash(kijs={tuple(names): 0.2}) == []
