"""Our multi-fluid pairs, against measurements, GERG-2008 and `refined`; and the warnings where they stay poor."""

import re
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

import h2thermo_plugin as h2
from h2thermo_plugin.fitting.measurements import read_binaries, read_properties
from h2thermo_plugin.fitting.predictions import property_values
from h2thermo_plugin.fitting.shipped.folder import read_wet
from h2thermo_plugin.fitting.shipped.multifluid import hydrogen
from h2thermo_plugin.fitting.shipped.multifluid.evidence import Evidence
from h2thermo_plugin.fitting.shipped.multifluid.forms import fit_recipe, tables_of
from h2thermo_plugin.fitting.shipped.water.pairs import fitted_rows, subjects
from h2thermo_plugin.models.multifluid.numbers import build_multifluid
from h2thermo_plugin.models.multifluid.phases import MultifluidGas
from h2thermo_plugin.parameters.components import cas_number
from h2thermo_plugin.parameters.files import load_model
from h2thermo_plugin.parameters.multifluid import coefficients
from h2thermo_plugin.validation.wet import flashed
from helpers import aad, beyond_range, flasher, given

pytestmark = pytest.mark.usefixtures("compiled")
quiet = pytest.mark.filterwarnings("ignore::h2thermo_plugin.EstimateWarning")


def own(*names, **options):
    return flasher(*names, model="multifluid", **options)


def published(*names):
    return flasher(*names, model="multifluid-published")


@beyond_range
@pytest.mark.parametrize(
    "file, partner, limit",
    [
        ("vle", "CO2", 9), ("vle", "CH4", 6), ("vle", "C2", 7), ("vle", "C3", 7), ("vle_more", "NH3", 7),
        ("vle_more", "Ar", 7), ("vle_more", "nC4", 7), ("vle_more", "iC4", 7), ("vle_more", "nC5", 7),
        ("vle_more", "nC6", 7), ("vle_more", "nC10", 7), ("vle_cryogenic", "He", 8), ("vle_cryogenic", "Ne", 15),
    ],
)  # fmt: skip
def test_measured_solubilities(data, file, partner, limit):
    rows, built, found = read_binaries(data / f"{file}.csv", partner), own("H2", partner), []
    rows = rows.where(np.isfinite(rows.x) & (rows.P <= 1e8) & ((partner != "Ne") | (rows.x < 0.5)))
    for T, P, x, y in zip(rows.T, rows.P, rows.x, rows.y):
        z = 0.5 * (x + y) if y > 0 else x - 0.1 if partner == "He" else min(1.5 * x, x + 0.1)
        if (state := built.flash(T=T, P=P, zs=[z, 1 - z])).phase_count == 2:
            liquid = (max if partner == "He" else min)(phase.zs[0] for phase in state.phases)
            found.append((1 - liquid) / (1 - x) if partner == "He" else liquid / x)
    assert aad(found, 1.0) < limit and len(found) > 0.85 * len(rows)


@pytest.mark.parametrize("gas, dissolved, held", [("H2", 4, 6), ("CH4", 4, 6), ("CO2", 4, 6), ("N2", 6.5, 6.5)])
def test_measured_gases_with_water(data, gas, dissolved, held):
    wet = read_wet(data)
    rows = fitted_rows(wet.where(wet.salinity == 0), cas_number(gas))
    values, groups = flashed("multifluid", rows), subjects(rows)
    for subject, limit in ((f"{gas} dissolved in water", dissolved), (f"water in {gas}", held)):
        assert aad(values[groups[subject]], rows.values[groups[subject]]) < limit


def test_measured_densities(data):
    (rows,), (rich,) = (read_properties(data / name) for name in ("density.csv", "density_co2_rich.csv"))
    for kept, limit in (
        (rows.of(*map(cas_number, ("H2", "CO2"))).mixtures(), 0.25),
        (rows.of(*map(cas_number, ("H2", "CH4"))).mixtures(), 0.05),
        (rows.where((rows.zs > 0).sum(axis=1) > 2), 0.13),
        (rich.where(rich.source == "razmjoo2026_liquid"), 1.1),
    ):
        assert aad(property_values("multifluid", kept), kept.values) < limit


def test_a_refit_gives_the_shipped_pair(data):
    recipe, known = hydrogen.argon(Evidence(data, load_model("refined"))), coefficients("multifluid-published")
    (found,) = tables_of(recipe.pairs_of(fit_recipe(recipe, known, None)[0].values)).departures.values()
    assert found.powers.n == approx(coefficients().departures["hydrogen in argon"].powers.n, abs=2e-3)


def test_the_speed_of_sound_in_dense_co2_is_gerg_2008s():
    pyaga8 = pytest.importorskip("pyaga8")

    def gerg(z, T, P):
        peer, composition = pyaga8.Gerg2008(), pyaga8.Composition()
        composition.hydrogen, composition.carbon_dioxide = z, 1 - z
        peer.set_composition(composition)
        peer.temperature, peer.pressure = T, P / 1e3
        peer.calc_density(2)
        peer.calc_properties()
        return peer.w

    def ours(z, T, P):
        return own("H2", "CO2").flash(T=T, P=P, zs=[z, 1 - z]).speed_of_sound_mass()

    # Over pure CO2's, as GERG-2008 has a shorter equation for that.
    for z, T, P in ((0.03, 275.0, 12e6), (0.045, 293.0, 16e6), (0.07, 268.0, 25e6), (0.04, 301.0, 40e6)):
        assert ours(z, T, P) / ours(0.0, T, P) == approx(gerg(z, T, P) / gerg(0.0, T, P), rel=0.015)


def test_hydrogen_with_methane_keeps_the_published_gas():
    rng = np.random.default_rng(0)
    states = rng.uniform(230, 450, 200), rng.uniform(1e5, 7e7, 200), rng.dirichlet([1, 1], 200)
    new, old = (h2.evaluate(built("H2", "CH4"), *states) for built in (own, published))
    assert aad(new["rho"], old["rho"]) < 0.025 and aad(new["speed_of_sound"], old["speed_of_sound"]) < 0.03


@pytest.mark.parametrize(
    "solvent, T", [("C3", 250), ("iC5", 300), ("nC7", 350), ("nC9", 400), ("nC10", 320), ("NH3", 270), ("H2O", 320)]
)
@quiet
def test_dissolved_hydrogen_has_a_sound_volume_and_solubility(solvent, T):
    def dissolved(model):
        built = flasher("H2", solvent, model=model)
        liquid = built.flash(T=T, P=15e6, zs=[0.5, 0.5]).liquid0
        x, alone = liquid.zs[0], built.liquid.to([0.0, 1.0], T=T, P=15e6)
        return x, (liquid.V() - (1 - x) * alone.V()) / x

    assert dissolved("multifluid") == approx(dissolved("refined"), rel=0.2)


@quiet
@beyond_range
@pytest.mark.parametrize("T, P", [(250.0, 7e6), (290.0, 7e6), (330.0, 20e6)])
def test_the_water_in_a_natural_gas_with_hydrogen_is_refineds(T, P):
    gas = {"H2": 0.3, "CH4": 0.62, "C2": 0.04, "C3": 0.01, "iC4": 0.002, "nC7": 1e-4, "N2": 0.0079, "CO2": 0.02}
    found, expected = (
        h2.water_content(flasher(*gas, "H2O", model=model), T, P, [*gas.values()])
        for model in ("multifluid", "refined")
    )
    assert found == approx(expected, rel=0.08)  # each is about 5 % from the measurements in methane


def test_a_phase_can_be_made_of_every_pair():
    transport = own("H2", "H2O").gas.transport
    for pair in combinations(coefficients().fluids, 2):
        if cas_number("H2O") in pair:
            eos = build_multifluid(pair, coefficients())
            model = type(transport)(eos, transport.viscosity, transport.conductivity, transport.HeatCapacityGases)
            assert MultifluidGas(model, transport.HeatCapacityGases).V() > 0.0


@pytest.mark.parametrize("solvent, T", [("nC8", 320.0), ("Ar", 100.0), ("NH3", 300.0), ("H2O", 320.0)])
def test_the_published_pairs_warn_of_the_size_of_their_error(solvent, T):
    state = {"T": T, "P": 5e6, "zs": [0.5, 0.5]}
    ratio = own("H2", solvent).flash(**state).liquid0.zs[0]
    message, *_ = given(lambda: published("H2", solvent).flash(**state))
    ratio /= published("H2", solvent).flash(**state).liquid0.zs[0]
    said = float(re.search(r"a factor of (\S+)", message)[1])
    assert np.log(ratio) == approx(np.log(said), rel=0.45) and message.endswith('use model="multifluid"')


@pytest.mark.parametrize(
    "solvents", [("nC5", "nC6"), ("nC4", "nC10"), ("C3", "nC10"), ("C2", "nC10"), ("CH4", "nC10"), ("C2", "C3")]
)
def test_a_liquid_of_several_alkanes_warns_of_the_size_of_its_error(solvents):
    state, found = {"T": 280.0, "P": 10e6, "zs": [0.2, 0.4, 0.4]}, []
    said = "".join(given(lambda: found.append(own("H2", *solvents).flash(**state).liquid0.zs[0])))
    given(lambda: found.append(flasher("H2", *solvents, model="refined").flash(**state).liquid0.zs[0]))
    sizes = {"10-30 %": (1.1, 1.3), "30-100 %": (1.3, 2.0), "factor of 2": (2.0, 9.0)}
    low, high = next((span for words, span in sizes.items() if words in said), (1.0, 1.1))
    assert low / 1.25 < max(found) / min(found) < high * 1.25


def test_an_estimated_pair_says_so():
    (message,) = given(lambda: own("CH4", "NH3").flash(T=280.0, P=5e6, zs=[0.5, 0.5]))
    assert "methane in ammonia is an estimate" in message
