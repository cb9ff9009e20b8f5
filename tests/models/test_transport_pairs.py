"""Pairs with no fitted parameters, against Cantera's kinetic theory and against measurements."""

from functools import cache
from pathlib import Path

import cantera
import numpy as np
import pytest
from pytest import approx

import h2thermo_plugin as h2
from h2thermo_plugin.fitting.measurements import read_properties
from h2thermo_plugin.fitting.predictions import property_values
from h2thermo_plugin.parameters.files import load_model
from h2thermo_plugin.parameters.schema import HYDROGEN
from helpers import aad, both_models, flasher

NAMES = {"AR": "argon", "HE": "helium", "C2H4": "ethylene", "C2H2": "acetylene", "CH3OH": "methanol", "C3H8": "propane"}
MIXTURES = [
    *(f"H2 {other}" for other in ("O2", "AR", "HE", "C2H4", "C2H2", "NH3", "H2O", "N2O", "CH3OH")),
    "HE CH4", "HE AR", "CH4 C3H8", "H2 HE AR C2H4",
]  # fmt: skip
TEMPERATURES = (300.0, 450.0, 600.0, 750.0, 900.0)


@cache
def cantera_gas(mixture):
    files = ("example_data/ammonia-CO-H2-Alzueta-2023.yaml", "gri30.yaml")  # helium is only in the first
    known = {species.name: species for file in files for species in cantera.Species.list_from_file(file)}
    species = [known[name] for name in mixture.split()]
    return cantera.Solution(thermo="ideal-gas", species=species, transport_model="multicomponent")


def conductivity(gas):
    return gas.thermal_conductivity


def viscosity(gas):
    """Chapman and Enskog's matrix form, from Cantera's pure viscosities and diffusion coefficients.

    Cantera's own mixture viscosity is Wilke's rule, which is no reference.
    """
    x, M, a = np.maximum(gas.X, 1e-12), gas.molecular_weights, 0.6 * 1.1
    drag = 2.0 * np.outer(x, x) / (gas.density_mole * gas.binary_diff_coeffs * np.add.outer(M, M))
    np.fill_diagonal(drag, 0.0)
    diagonal = x**2 / gas.species_viscosities + (drag * (1.0 + a * np.outer(1.0 / M, M))).sum(axis=1)
    return x @ np.linalg.solve(np.diag(diagonal) - (1.0 - a) * drag, x)


def ratios(mixture, model, theory, temperatures=TEMPERATURES):
    """Ours over the theory's: as they are, and with the difference between the two sets of pure gases divided out."""
    gas, built = cantera_gas(mixture), flasher(*(NAMES.get(name, name) for name in mixture.split()), model=model)

    def ratio(T, zs):
        gas.TPX = T, 100.0, zs
        phase = built.gas.to(T=T, P=100.0, zs=list(zs))
        return (phase.mu() if theory is viscosity else phase.k()) / theory(gas)

    n, found = gas.n_species, []
    for T in temperatures:
        pure = np.array([ratio(T, zs) for zs in np.eye(n)])
        for first in (0.1, 0.3, 0.5, 0.7, 0.9):
            zs = np.array([first, *[(1.0 - first) / (n - 1)] * (n - 1)])
            found.append((ratio(T, zs), ratio(T, zs) / np.prod(pure**zs)))
    return np.array(found).T


@both_models
@pytest.mark.parametrize("mixture", MIXTURES)
def test_unfitted_pairs_mix_as_in_kinetic_theory(model, mixture):
    assert aad(ratios(mixture, model, conductivity)[1], 1.0) < 4.0
    assert aad(ratios(mixture, model, viscosity)[1], 1.0) < 3.0


@pytest.mark.parametrize("other", ["CH4", "N2", "CO", "CO2"])
def test_the_papers_own_pairs_conduct_so_at_every_temperature(other):
    mixing = ratios(f"H2 {other}", "paper", conductivity, (270.0, 300.0, 350.0, *TEMPERATURES[1:], 1000.0))[1]
    assert mixing == approx(1.0, abs=0.03)


@pytest.mark.parametrize("model, limit", [("paper", 6.0), ("refined", 4.0), ("multifluid", 4.5)])
def test_measured_conductivities(data, model, limit):
    (rows,) = read_properties(data / "conductivity.csv")
    assert len(rows) > 200 and aad(property_values(model, rows), rows.values) < limit


@pytest.mark.parametrize("model", ["refined", "multifluid"])
@pytest.mark.parametrize("mixture", ["H2 O2", "H2 AR", "H2 HE", "HE CH4"])
def test_where_the_pure_gases_agree_the_mixtures_do(model, mixture):
    assert aad(ratios(mixture, model, conductivity)[0], 1.0) < 4.0
    assert aad(ratios(mixture, model, viscosity)[0], 1.0) < 3.0


@pytest.mark.parametrize("other", ["74-82-8", "7727-37-9"])
def test_the_rule_predicts_measured_viscosities(data, other):
    unfitted = load_model("refined").with_tables(other, "", viscosity_pair=None)
    unfitted = unfitted.model_copy(update={"plain_transport_pairs_among": []})
    rows = read_properties(data / "viscosity.csv")[0].of(HYDROGEN, other).mixtures()
    rows = rows.where(rows.P < 2e6)
    assert len(rows) >= 9 and aad(property_values(unfitted, rows), rows.values) < 2.0


@pytest.mark.parametrize(
    "file, expected",  # from the first release
    [
        ("parameters-v2.toml", [1.54744178632e-05, 5.80451100764e-02, 3.16779709753e-05, 1.33716152208e-01]),
        ("paper-v2.toml", [1.52884967112e-05, 4.63544226816e-02, 2.99169020089e-05, 1.29506306373e-01]),
    ],
)
def test_the_papers_five_components_keep_their_numbers_in_a_stored_file(file, expected):
    built = h2.flasher(["H2", "CH4", "N2", "CO", "CO2", "argon"], Path(__file__).parents[1] / "stored" / file)
    phases = [built.gas.to(T=T, P=1e7, zs=[0.3, 0.3, 0.1, 0.1, 0.2, 0.0]) for T in (280.0, 800.0)]
    assert [value for phase in phases for value in (phase.mu(), phase.k())] == approx(expected, rel=1e-10)


def test_an_unfitted_pair_keeps_its_conductivity_in_a_stored_file():
    built = h2.flasher(["H2", "argon"], Path(__file__).parents[1] / "stored" / "paper-v2.toml")
    assert built.gas.to(T=400.0, P=1e7, zs=[0.4, 0.6]).k() == approx(7.51094650695e-02, rel=1e-10)  # from that release


def test_the_papers_viscosity_is_left_plain():
    gas = flasher("H2", "CH4", "N2", "CO", "CO2", "argon").gas.to(T=280.0, P=1e7, zs=[0.3, 0.3, 0.1, 0.1, 0.2, 0.0])
    assert gas.mu() == approx(1.52884967112e-05, rel=1e-10)


def test_a_pair_with_the_users_own_parameters_is_left_to_them():
    plain = load_model("paper").model_copy(update={"unfitted_transport_pairs": "plain"})
    given = h2.flasher(["H2", "argon"], xi_ij={("H2", "argon"): 1.0})
    k_given, k_plain, k_rule = (
        built.gas.to(T=300.0, P=1e5, zs=[0.5, 0.5]).k()
        for built in (given, h2.flasher(["H2", "argon"], plain), flasher("H2", "argon"))
    )
    assert k_given == approx(k_plain, rel=1e-12) and k_rule > 1.2 * k_plain


def test_the_correction_leaves_the_effect_of_density_alone():
    def rise(built):
        return built.gas.to(T=300.0, P=3e7, zs=[0.5, 0.5]).k() - built.gas.to(T=300.0, P=1.0, zs=[0.5, 0.5]).k()

    assert rise(flasher("H2", "argon")) == approx(rise(h2.flasher(["H2", "argon"], xi_ij={("H2", "argon"): 1.0})))
