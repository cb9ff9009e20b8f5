"""The multi-fluid equation itself, without a flasher: against CoolProp, differences and a scan of the isotherm."""

from functools import cache
from itertools import combinations

import numpy as np
import pytest

from h2thermo_plugin.correlations.arrays import dot, matrix, vector
from h2thermo_plugin.correlations.constants import CRITICAL_PACKING, LIQUID, LOWEST_GIBBS, VAPOUR
from h2thermo_plugin.correlations.helmholtz.mixing import OF_T, OF_V, reducing
from h2thermo_plugin.models.multifluid.heat_capacity import reference_heat_capacity
from h2thermo_plugin.models.multifluid.numbers import build_multifluid
from h2thermo_plugin.parameters.multifluid import NO_PAIR, coefficients
from h2thermo_plugin.parameters.names import EQUILIBRIUM_HYDROGEN, HYDROGENS
from h2thermo_plugin.solvers.interface import conditions_at, pressure
from h2thermo_plugin.solvers.pure import saturation_at

CP = pytest.importorskip("CoolProp.CoolProp")
PUBLISHED = coefficients("multifluid-published")
CAS = {fluid.name: cas for cas, fluid in PUBLISHED.fluids.items() if cas != EQUILIBRIUM_HYDROGEN}
NATURAL_GAS = [*list(CAS)[:10], "Hydrogen", "Helium"]
ideal = cache(reference_heat_capacity)


def mixture(*names, known=PUBLISHED):
    return build_multifluid([CAS[name] for name in names], known)


def reduced_state(eos, zs, tau, delta):
    T, V = (reducing(eos.fluids, eos.pairs, zs, which, vector(len(zs))) for which in (OF_T, OF_V))
    return T / tau, V / delta


def ours(names, eos, zs, T, V):
    conditions, eta, potentials = conditions_at(eos, T, 1.0), dot(zs, eos.b) / V, vector(len(zs))
    found, (Z, _) = conditions.departures(zs, eta), conditions.fill_potentials(zs, eta, potentials, vector(len(zs)))
    Cp, H, S = np.dot(zs, [ideal(CAS[name], eos.R).at(T) for name in names]) + [found.Cp, found.H, found.S]
    Cv = Cp + T * found.dP_dT**2 / found.dP_dV
    MW = 1e-3 * dot(zs, [coefficients().fluids[CAS[name]].MW_g_per_mol for name in names])
    sound_squared = -V * V * found.dP_dV * Cp / Cv / MW
    return [pressure(conditions, zs, eta), Cp, sound_squared], np.subtract(potentials, np.log(Z)), H, S


def assert_equals_coolprop(names, zs):
    eos, peer = mixture(*names), CP.AbstractState("HEOS", "&".join(names))
    peer.set_mole_fractions(zs)
    peer.specify_phase(CP.iphase_gas)
    zeros = []
    for tau, delta in ((0.5, 0.01), (0.7, 1.6), (0.82 if len(zs) > 1 else 0.99, 1.05), (1.35, 3.0)):
        T, V = reduced_state(eos, zs, tau, delta)
        peer.update(CP.DmolarT_INPUTS, 1 / V, T)
        values, ln_phis, H, S = ours(names, eos, zs, T, V)
        assert values == pytest.approx([peer.p(), peer.cpmolar(), peer.speed_sound() ** 2], rel=1e-10), names
        expected = np.log([peer.fugacity_coefficient(i) for i in range(len(zs))])
        assert ln_phis == pytest.approx(expected, abs=1e-10), names
        zeros.append([(H - peer.hmolar()) / (eos.R * T), (S - peer.smolar()) / eos.R, T])
    H_zeros, S_zeros, Ts = np.transpose(zeros)
    assert np.ptp(H_zeros * Ts) < 1e-9 * Ts.min(), names
    assert np.ptp(S_zeros) < 1e-9, names


@pytest.mark.parametrize("name", CAS)
def test_every_fluid_equals_coolprop(name):
    assert_equals_coolprop([name], [1.0])


def test_every_pair_equals_coolprop_in_either_order():
    random, count = np.random.default_rng(12), 0
    for pair in combinations([name for name in CAS if CAS[name] not in HYDROGENS[1:]], 2):
        if PUBLISHED.pair(*map(CAS.get, pair)) is not NO_PAIR:
            z, count = random.uniform(0.05, 0.95), count + 1
            assert_equals_coolprop(pair[:: random.choice([1, -1])], [z, 1 - z])
    assert count == 225


def test_a_natural_gas_equals_coolprop():
    assert_equals_coolprop(NATURAL_GAS, np.random.default_rng(1).dirichlet(np.ones(len(NATURAL_GAS))).tolist())


@pytest.mark.parametrize("name", CAS)
def test_saturation_equals_coolprop_from_the_triple_point_to_the_critical(name):
    eos, peer = mixture(name), CP.AbstractState("HEOS", name)
    Tt, Tc = coefficients().fluids[CAS[name]].triple_T_K, eos.Tc[0]
    for share in (0.0, 0.2, 0.5, 0.8, 0.9, 0.95, 0.99, 0.999):
        T = Tt + share * (Tc - Tt)
        peer.update(CP.QT_INPUTS, 0.0, T)
        expected = peer.saturated_vapor_keyed_output(CP.iDmolar), peer.rhomolar()
        P, vapour, liquid = saturation_at(conditions_at(eos, T, 1.0), [1.0])
        assert (vapour / eos.b[0], liquid / eos.b[0]) == pytest.approx(expected, rel=1e-6), T
        # CoolProp's pressure is 1e-7 Pa from that of its own vapour, which shows at propane's triple point.
        assert peer.p() == pytest.approx(P, rel=1e-6, abs=2e-7), T


@pytest.mark.parametrize("name", CAS)
def test_the_critical_constants_are_the_equations_own(name):
    eos = mixture(name)
    conditions = conditions_at(eos, eos.Tc[0], eos.Pc[0])
    found = conditions.departures([1.0], CRITICAL_PACKING)
    assert conditions.loop_ratio([1.0]) == pytest.approx(1.0, abs=1e-15)
    assert pressure(conditions, [1.0], CRITICAL_PACKING) == pytest.approx(eos.Pc[0], rel=1e-9)
    assert abs(found.dP_dV * found.V / eos.Pc[0]) < 1e-8


@pytest.mark.parametrize(("tau", "delta"), [(0.6, 0.3), (0.97, 1.2), (1.4, 2.8)])
def test_the_hessian_and_the_slopes_are_those_of_the_potentials(tau, delta):
    eos = mixture("Hydrogen", "CarbonDioxide", "Methane", "Ammonia", "Water")
    zs, n, h = [0.2, 0.4, 0.25, 0.15, 0.0], 5, 1e-5
    T, V = reduced_state(eos, zs, tau, delta)

    def potentials(T, amounts, slopes=None):
        fractions, found = (amounts / sum(amounts)).tolist(), vector(n)
        conditions_at(eos, T, 1.0).fill_potentials(fractions, dot(amounts, eos.b) / V, found, slopes or vector(n))
        return np.array(found)

    hessian, slopes, amounts = matrix(n), vector(n), np.array(zs)
    conditions_at(eos, T, 1.0).fill_hessian(zs, dot(zs, eos.b) / V, hessian)
    potentials(T, amounts, slopes)
    differences = [(potentials(T, amounts + step) - potentials(T, amounts - step)) / (2 * h) for step in h * np.eye(n)]
    assert np.array(hessian) == pytest.approx(np.array(differences), rel=1e-6, abs=1e-7)
    by_T = (potentials(T * (1 + h), amounts) - potentials(T * (1 - h), amounts)) / (2 * h)
    assert slopes == pytest.approx(by_T, rel=1e-6, abs=1e-7)


def test_a_subset_is_the_mixture_of_those_components():
    part, alone = mixture(*NATURAL_GAS).subset([10, 2, 0]), mixture("Hydrogen", "CarbonDioxide", "Methane")
    found, expected = vector(3), vector(3)
    conditions_at(part, 270.0, 9e6).fill_ln_phis([0.1, 0.7, 0.2], LOWEST_GIBBS, found)
    conditions_at(alone, 270.0, 9e6).fill_ln_phis([0.1, 0.7, 0.2], LOWEST_GIBBS, expected)
    assert found == pytest.approx(expected, abs=1e-12)


def outer_roots(conditions, zs, etas):
    """By brute force: the roots on the stretches that rise from zero and that fall from the densest packing."""
    Ps = np.array([pressure(conditions, zs, eta) for eta in etas])
    falling = np.flatnonzero(np.diff(Ps) <= 0)
    branches = [slice(0, falling[0] + 1), slice(falling[-1] + 1, None)] if len(falling) else [slice(None)]
    return lambda P: [np.interp(P, Ps[part], etas[part]) for part in branches if Ps[part][0] < P < Ps[part][-1]]


@pytest.mark.parametrize("T", [220.0, 233.0, 250.0, 262.0])
def test_densities_in_the_trap_zone_are_the_outer_branches(T):
    eos, etas, rootless = mixture("Hydrogen", "CarbonDioxide"), np.linspace(1e-4, 0.9, 500), 0
    for zs in ([z, 1 - z] for z in (0.1, 0.2, 0.3, 0.4)):
        roots_at = outer_roots(conditions_at(eos, T, 1.0), zs, etas)
        for P in (2e6, 4.8e6, 8e6, 12e6):
            conditions, roots = conditions_at(eos, T, P), roots_at(P)
            vapour, liquid, best = (conditions.packing(zs, root) for root in (VAPOUR, LIQUID, LOWEST_GIBBS))
            if roots:
                assert [vapour, liquid] == pytest.approx([roots[0], roots[-1]], rel=5e-3)
                assert pressure(conditions, zs, best) == pytest.approx(P, rel=1e-11)
            else:
                rootless += 1
                assert pressure(conditions, zs, best) != pytest.approx(P, rel=1e-4)
    assert rootless or T != 233.0


@pytest.mark.parametrize(("name", "T", "P"), [("Nitrogen", 111.4, 8e6), ("CarbonDioxide", 220.0, 15e6)])
def test_a_vapour_branch_that_runs_into_the_loop_gives_no_root_there(name, T, P):
    eos = mixture(name)
    density = conditions_at(eos, T, P).packing([1.0], VAPOUR) / eos.b[0]
    assert density == pytest.approx(CP.PropsSI("Dmolar", "T", T, "P", P, name), rel=1e-9)


@pytest.mark.parametrize("model", ["multifluid", "multifluid-published"])
def test_no_isotherm_has_a_loop_where_the_search_for_one_is_skipped(model):
    for pair in combinations(CAS, 2):
        if coefficients(model).pair(*map(CAS.get, pair)).departure:
            eos = mixture(*pair, known=coefficients(model))
            for zs in ([z, 1 - z] for z in (0.2, 0.35, 0.5, 0.8)):
                T, V = reduced_state(eos, zs, eos.loop_tau, 1.0)
                conditions = conditions_at(eos, T, 1.0)
                Ps = [pressure(conditions, zs, delta * dot(zs, eos.b) / V) for delta in np.arange(0.4, 1.7, 0.05)]
                assert min(np.diff(Ps)) > 0, (pair, zs)


@pytest.mark.parametrize("T", [1e-3, 2.0, 30.0, 5000.0])
@pytest.mark.parametrize("P", [1e-200, 1.0, 1e11])
def test_absurd_conditions_raise_nothing(T, P):
    """The solvers' searches pass through such states, and compiled code cannot raise."""
    eos = mixture("Water", "Helium", "CarbonDioxide", "Ammonia")
    for zs in ([0.97, 0.01, 0.01, 0.01], [0.0, 1.0, 0.0, 0.0]):
        conditions = conditions_at(eos, T, P)
        eta = conditions.fill_ln_phis(zs, LOWEST_GIBBS, vector(4))
        conditions.departures(zs, eta)
        assert 0.0 < eta < eos.packing_limit()
