"""Every derivative that H2PR, H2PRMIX and the phases inherit from thermo, against finite differences.

The derivatives are found by their names, so none can be forgotten.
"""

import json
import pickle
import re
from functools import cache

import numpy as np
import pytest
import thermo
from pytest import approx
from scipy.constants import R

import h2thermo_plugin as h2
from h2thermo_plugin.correlations.constants import LIQUID, VAPOUR
from h2thermo_plugin.models.cubic.numbers import conditions_of
from helpers import flasher, slope, thermo_flasher

WET = ("H2", "H2O", "CO2")


@cache
def phase_of(case):
    """Between them: k_ij(T), the aqueous term, salt, c(T), Twu's alpha, and a negative sqrt(alpha) of hydrogen."""
    brine = flasher(*WET, model="refined", salinity=2.0)
    if case == "Twu":
        twu = h2.amend(thermo_flasher(["H2", "hexane", "CO2"], thermo.PRMIXTranslatedConsistent))
        return twu.liquid.to(T=320.0, P=2e7, zs=[0.1, 0.7, 0.2])
    return {
        "brine": lambda: brine.liquid.to(T=330.0, P=2e7, zs=[0.04, 0.9, 0.06]),
        "steam": lambda: brine.gas.to(T=520.0, P=4e6, zs=[0.3, 0.6, 0.1]),
        "hot gas": lambda: flasher("H2", "nC4", "CH4").gas.to(T=750.0, P=3e7, zs=[0.6, 0.1, 0.3]),
    }[case]()


def eos_of(case):
    if case == "water":
        return h2.H2PR(ID="water", T=330.0, P=2e7)
    if case == "hydrogen":
        return h2.H2PR(T=280.0, P=3e7, model="refined")
    phase = phase_of(case)
    return phase.eos_mix.to(T=phase.T, P=phase.P)


MIXTURES = ["brine", "steam", "Twu", "hot gas"]
cases = pytest.mark.parametrize("case", MIXTURES)
HELD = {"T": "P", "P": "T", "V": "T"}  # by default, for a property other than T, P and V


def by_state(move, state, function, variable, held):
    """The slope of function(state) by T, P, V or rho, with one of T, P and V held."""
    if variable == "rho":
        return -(state["V"] ** 2) * by_state(move, state, function, "V", held)
    step = state[variable] * (2e-5 if "V" in (variable, held) else 1e-3)
    return slope(lambda x: function(move(**{variable: x, held: state[held]})), state[variable], step)


def check_state_derivatives(names, read, move, state):
    """`names` maps an attribute to its plain name, such as d2H_dep_dT2_V; `read` takes an object and a plain name."""
    checked = set()
    for attribute, name in names.items():
        found = re.fullmatch(r"d(2?)(\w+?)_d(T|P|V|rho)(?:2|d(T|P|V|rho))?(?:_([TPV]{1,2}))?", name)
        if not found:
            continue
        second, of, first, last, held = found.groups()
        last, inner = last or first, f"d{of}_d{first}" if second else of
        others = {"T", "P", "V"} - {each.replace("rho", "V") for each in (of, last)}
        if held and len(held) == 2:  # d2P_dVdT_TP is by V at constant T, then by T at constant P
            held = "P"
        elif second and len(others) == 2 and of in "TPV":  # d2P_dTdP
            held = "T"
        elif second and held:
            inner += f"_{held}"
        held = held or (others.pop() if len(others) == 1 else HELD.get(last, "T"))
        if held == last.replace("rho", "V"):
            continue  # thermo defines these as 1 or infinity
        expected = by_state(move, state, lambda other, inner=inner: np.array(read(other, inner)), last, held)
        floor = 1e-8 * np.abs(read(move(T=state["T"], P=state["P"]), inner)).max() / state.get(last, 1 / state["V"])
        assert read(move(T=state["T"], P=state["P"]), attribute) == approx(expected, rel=2e-6, abs=floor), attribute
        checked.add(name)
    return checked


@pytest.mark.parametrize("case", [*MIXTURES, "water", "hydrogen"])
def test_the_equations_derivatives_by_T_P_and_V(case):
    eos = eos_of(case)
    label = eos.more_stable_phase

    def read(other, name):
        plain, _, held = name.rpartition("_")
        for attribute in (f"{name}_{label}", f"{plain}_{label}_{held}", name, plain if held == "V" else ""):
            if hasattr(other, attribute):
                return getattr(other, attribute)
        raise AttributeError(name)

    suffix = rf"_{label}(?=$|_[TPV]$)"
    names = {name: re.sub(suffix, "", name) for name in dir(eos) if re.search(suffix, name) and "sat" not in name}
    names = {key: name.replace("_dT2_P", "_dT2") if name.endswith("_P") else name for key, name in names.items()}
    names |= {"da_alpha_dT": "da_alpha_dT", "d2a_alpha_dT2": "d2a_alpha_dT2"}
    state = {"T": eos.T, "P": eos.P, "V": read(eos, "V")}
    checked = check_state_derivatives(names, read, eos.to, state)
    assert len(checked) > 50 and {"d2S_dep_dT2_V", "d2P_dT2_PV", "dfugacity_dT", "d2T_dPdrho"} <= checked
    assert eos.d3a_alpha_dT3 == approx(slope(lambda T: eos.a_alpha_and_derivatives(T)[2], eos.T, 0.3), rel=1e-7)
    assert read(eos, "S_dep") == approx(-by_state(eos.to, state, lambda e: read(e, "G_dep"), "T", "P"), rel=1e-7)
    assert read(eos, "Cv_dep") == approx(by_state(eos.to, state, lambda e: read(e, "U_dep"), "T", "V"), rel=1e-6)


def works(phase, name):
    """thermo's cubic phases have methods that call others which do not exist, or need a single component."""
    try:
        getattr(phase, name)()
    except (AttributeError, ValueError, TypeError):
        return False
    return True


@cases
@pytest.mark.filterwarnings("ignore::h2thermo_plugin.EstimateWarning")
def test_the_phases_derivatives_by_T_P_and_V(case):
    phase = phase_of(case)
    stock = thermo_flasher(["H2", "CH4"]).gas
    names = {name: name for name in dir(phase) if name.startswith("d") and works(stock, name)}
    del names["d2H_dep_dT2"]  # there is no dH_dep_dT, and d2H_dT2 holds it
    aliases = {"dCpigs_dT_pure": "dCpigs_pure_dT"}
    state = {"T": phase.T, "P": phase.P, "V": phase.V()}
    checked = check_state_derivatives(
        names | aliases, lambda other, name: other.value(name), lambda **given: phase.to(zs=phase.zs, **given), state
    )
    assert len(checked) > 100 and {"dlnphis_dT", "dCv_dP_T", "d2H_dT2_V", "dspeed_of_sound_dT_P"} <= checked


def by_composition(eos, function, by_moles, constant_volume=None):
    """Slopes in the last index, of free fractions or of moles."""

    def moved(i, extra):
        zs, total = np.array(eos.zs) + extra * np.eye(eos.N)[i], 1.0 + extra * by_moles
        given = {"V": constant_volume / total} if constant_volume else {"P": eos.P}
        return np.array(function(eos.to(T=eos.T, zs=(zs / total).tolist(), **given), total))

    step = 1e-5 if constant_volume else 2e-4
    return np.stack([slope(lambda x, i=i: moved(i, x), 0.0, step) for i in range(eos.N)], axis=-1)


def assert_close(found, expected, name, floor=0.0):
    assert np.array(found) == approx(expected, abs=2e-6 * np.abs(expected).max() + floor), name


@cases
def test_derivatives_by_composition(case):
    eos = eos_of(case)
    label = eos.more_stable_phase

    def read(other, name):
        if name == "lnfugacities":
            return np.log(read(other, "fugacities"))
        if name == "dA_dep_dns":
            return read(other, "dG_dep_dns") - other.P * read(other, "dV_dns")
        value = getattr(other, f"{name}_{label}", None)
        value = getattr(other, name) if value is None else value
        if callable(value):
            value = value(label if name.endswith("_Vt") or "fugacities" in name else getattr(other, f"Z_{label}"))
        return np.array(value)

    ends = {"zs": 1, "zizjs": 2, "zizjzks": 3, "ns": 1, "ninjs": 2, "ninjnks": 3}
    checked = set()
    for name in dir(eos):
        found = re.fullmatch(rf"d[23]?(n?)(\w+?)_d({'|'.join(ends)})(_Vt)?", name)
        if not found or re.match("d2n?A_d(?!ep)|d2?Scomp|d_lnphi", name):
            continue
        extensive, of, end, volume = found.groups()
        order, by_moles, volume = ends[end], end[0] == "n", volume or ""
        if "_dT" in of:  # d2a_alpha_dT2_dzs
            inner = re.sub("^dn", "d", name).rpartition("_")[0]
        else:
            inner = [of, f"d{of}_d{end[0]}s{volume}", f"d2{of}_d{end[0]}i{end[0]}js{volume}"][order - 1]
        # A derivative by moles is for one mole, and falls as the moles rise.
        power = bool(extensive) - (order - 1) * by_moles
        expected = by_composition(
            eos, lambda e, total, i=inner, p=power: read(e, i) * total**p, by_moles, volume and read(eos, "V")
        )
        assert_close(read(eos, name), expected, name, 1e-9 * np.abs(read(eos, inner)).max())
        checked.add(name)
    assert len(checked) > 60 and {"d3a_alpha_dninjnks", "dlnphis_dzs", "d3P_dninjnks_Vt", "dnH_dep_dns"} <= checked


@cases
def test_the_hessian_of_helmholtz_energy_is_that_of_the_fugacities(case):
    eos = eos_of(case)
    label = eos.more_stable_phase
    V = getattr(eos, f"V_{label}")
    expected = by_composition(eos, lambda e, total: R * e.T * np.log(getattr(e, f"fugacities_{label}")), True, V)
    assert_close(eos.d2nA_dninjs_Vt(label), expected, "d2nA_dninjs_Vt")


@cases
def test_composition_derivatives_of_the_slopes(case):
    eos = eos_of(case)
    label = eos.more_stable_phase
    before = set(dir(eos))
    eos.set_dnzs_derivatives_and_departures(**{f"only_{label}": True})
    names = [name for name in set(dir(eos)) - before if re.search(f"d[nz]s_{label}$", name)]
    for name in names:
        order, of, by, kind = re.fullmatch(r"d(\d?)(\w(?:_dep)?)_(\w*)d([nz])s_\w", name).groups()
        inner = f"d{order.replace('2', '').replace('3', '2')}{of}_{by}_{label}" if by else f"{of}_{label}"
        assert_close(getattr(eos, name), by_composition(eos, lambda e, _, i=inner: getattr(e, i), kind == "n"), name)
    assert len(names) == 42


@cases
def test_the_phases_derivatives_by_composition(case):
    phase = phase_of(case)

    def moved(name, i, extra, by_moles, extensive=False):
        total = 1.0 + extra * by_moles
        other = phase.to(T=phase.T, P=phase.P, zs=(np.array(phase.zs) + extra * np.eye(3)[i]) / total)
        return np.array(other.value(name)) * total**extensive

    names = "dH_dzs dS_dzs dV_dzs dZ_dzs dphis_dzs dH_dns dS_dns dV_dns dZ_dns dnH_dns dnV_dns dfugacities_dns"
    for name in names.split():
        extensive, of, kind = re.fullmatch(r"d(n?)(\w+)_d([nz])s", name).groups()
        slopes = [slope(lambda x, i=i: moved(of, i, x, kind == "n", bool(extensive)), 0.0, 2e-4) for i in range(3)]  # noqa: B023
        assert_close(phase.value(name), np.stack(slopes, axis=-1), name)


@cases
def test_a_phase_is_the_solvers(case):
    phase = phase_of(case)
    conditions, ln_phis = conditions_of(phase.eos, phase.T, phase.P), [0.0] * 3
    eta = conditions.fill_ln_phis(phase.zs, LIQUID if phase.is_liquid else VAPOUR, ln_phis)
    S_dep = phase.S_dep() - R * np.log(phase.P / 101325)
    found = (phase.V(), phase.H_dep(), S_dep, phase.Cp_dep(), phase.dP_dT(), phase.dP_dV())
    assert found == approx(conditions.departures(phase.zs, eta), rel=1e-9, abs=0)
    assert phase.lnphis() == approx(np.add(ln_phis, list(map(conditions.ln_phi_shift, range(3)))), abs=1e-9)


@pytest.mark.parametrize("model", ["paper", "refined"])
@pytest.mark.parametrize("name, T", [("CO2", 270), ("CO2", 303), ("water", 300), ("water", 640), ("methane", 120)])
def test_saturation_is_the_flashs(name, T, model):
    built = flasher(name, model=model)
    state = built.flash(T=T, VF=0.5)
    # thermo's own phases, as ours add to the equation for water
    parts = h2.H2PRMIX, built.gas.eos_kwargs, built.gas.HeatCapacityGases
    gas, liquid = (cls(*parts, T=T, P=state.P, zs=[1.0]) for cls in (thermo.CEOSGas, thermo.CEOSLiquid))
    for eos in (h2.H2PR(ID=name, model=model, T=400, P=1e5), built.gas.eos_mix, built.gas.eos_mix.pures()[0]):
        found = (eos.Psat(T), eos.Tsat(state.P), eos.Hvap(T), eos.V_l_sat(T), eos.V_g_sat(T), eos.phi_sat(T, False))
        assert found == approx((state.P, T, gas.H() - liquid.H(), liquid.V(), gas.V(), gas.phi()), rel=1e-8, abs=0)
        assert eos.dPsat_dT(T) == approx(slope(eos.Psat, T, 0.01), rel=1e-7)
        assert eos.dphi_sat_dT(T) == approx(slope(eos.phi_sat, T, 0.01), rel=1e-6)
        for of, label in ("Hl", "Hg", "Sl", "Sg"):
            along = slope(lambda T: getattr(eos.to(T=T, P=eos.Psat(T)), f"{of}_dep_{label}"), T, 0.01)  # noqa: B023
            assert getattr(eos, f"d{of}_dep_dT_sat_{label}")(T) == approx(along, rel=1e-5)
        assert eos.a_alpha_for_V(T, state.P, liquid.V()) == approx(liquid.eos_mix.a_alpha)
        assert eos.a_alpha_for_Psat(T, state.P) == approx(liquid.eos_mix.a_alpha)


@pytest.mark.parametrize("name", ["H2", "CO2", "water"])
def test_saturation_ends_at_the_critical_point(name):
    eos = h2.H2PR(ID=name, model="refined", T=300, P=1e5)
    assert eos.mechanical_critical_point() == approx((eos.Tc, eos.Pc))
    assert (eos.Psat(eos.Tc), eos.Tsat(eos.Pc), eos.Hvap(eos.Tc)) == approx((eos.Pc, eos.Tc, 0.0))
    assert eos.dPsat_dT(eos.Tc) == approx(eos.dPsat_dT(eos.Tc * (1 - 1e-6)), rel=1e-4)
    assert eos.Vc == approx(eos.to(T=eos.Tc, P=eos.Pc).V_g, rel=1e-4)
    for call in (lambda: eos.Hvap(1.01 * eos.Tc), lambda: eos.Psat(700.0), lambda: eos.Tsat(1.01 * eos.Pc)):
        with pytest.raises(h2.NoSolutionError, match="above the critical"):
            call()


@pytest.mark.parametrize("T, P", [(400, 1e5), (300, 1e8), (700, 1e6)])
def test_every_root_is_one(T, P):
    eos = h2.H2PR(ID="water", T=T, P=P)
    V = np.polynomial.Polynomial([0, 1])
    attraction_term = V**2 + eos.delta * V + eos.epsilon
    cubic = (P * (V - eos.b) - R * T) * attraction_term + eos.a_alpha * (V - eos.b)
    exact = sorted(map(complex, cubic.roots()), key=lambda V: (V.real, V.imag))
    assert eos.sorted_volumes == approx(exact, rel=1e-9, abs=0)
    assert all(min(abs(V / root - 1) for root in exact) < 1e-9 for V in eos.raw_volumes)


def test_spinodals():
    eos = h2.H2PR(ID="CO2", model="refined", T=295.0, P=6e6)
    low, high, *_ = eos.P_discriminant_zeros()
    for P, inside in ((low, 1.0), (high, -1.0)):
        assert [eos.to(T=295.0, P=P + inside * step).phase == "l/g" for step in (-1.0, 1.0)] == [False, True]
    assert eos.discriminant(T=296.0) == eos.to(T=296.0, P=6e6).discriminant()
    assert all(P > 1e8 for P in eos.to(T=320.0, P=6e6).P_discriminant_zeros())


def test_labels():
    hydrogen = h2.H2PR(T=280, P=1e5)
    assert (hydrogen.phase, hydrogen.more_stable_phase) == ("g", "g")
    assert hydrogen.V_g == hydrogen.V_l == approx(R * 280 / 1e5, rel=1e-3)
    assert hydrogen.dH_dep_dP_g == hydrogen.dH_dep_dP_l
    blend = h2.H2PRMIX.from_IDs(["H2", "CH4"], [0.9, 0.1], T=300, P=7e7)
    assert blend.phase == "g" and blend.fugacities_g == blend.fugacities_l
    water = h2.H2PR(ID="water", T=300, P=1e8)
    assert water.phase == "l" and not hasattr(water, "V_g")
    assert flasher("H2").flash(T=298.15, P=1e5).gas.phase == flasher("H2").gas.phase == "g"
    assert [phase.phase for phase in flasher("H2", "CH4").flash(T=120, P=4e7, zs=[0.5, 0.5]).phases] == ["g", "l"]


@pytest.mark.parametrize("case", [*MIXTURES, "water"])
def test_copies_keep_every_term(case):
    eos = eos_of(case)
    label = eos.more_stable_phase
    V = getattr(eos, f"V_{label}")
    stored = type(eos).from_json(json.loads(json.dumps(eos.as_json())))
    copies = [stored, pickle.loads(pickle.dumps(eos)), eval(repr(eos), vars(h2).copy())]
    assert all(each == eos for each in copies) and stored.c == eos.c
    expected = getattr(eos.to(T=350.0, P=3e7), "H_dep_l" if label == "l" else "G_dep_" + eos.to(T=350.0, P=3e7).phase)
    for each in (*copies, eos.to(T=eos.T, V=V), eos.to(P=eos.P, V=V)):
        assert approx((eos.T, eos.P), rel=1e-9) == (each.T, each.P)
        moved = each.to(T=350.0, P=3e7)
        assert getattr(moved, "H_dep_l" if label == "l" else "G_dep_" + moved.phase) == approx(expected, rel=1e-12)


@pytest.mark.parametrize("case", ["brine", "Twu"])
def test_subsets_and_pure_fluids_are_the_mixture_without_the_rest(case):
    eos = eos_of(case)
    whole, part = eos.to(T=eos.T, P=eos.P, zs=[0.0, 0.95, 0.05]), eos.subset([2, 1], zs=[0.05, 0.95])
    assert (part.V_l, part.H_dep_l, part.lnphis_l[0]) == approx((whole.V_l, whole.H_dep_l, whole.lnphis_l[2]))
    alone, pure = eos.to(T=eos.T, P=eos.P, zs=[0.0, 1.0, 0.0]), eos.pures()[1]
    assert (pure.V_l, pure.H_dep_l, pure.Cp_dep_l) == approx((alone.V_l, alone.H_dep_l, alone.Cp_dep_l), rel=1e-12)
    assert eos.a_alphas_vectorized(400.0)[1] == approx(pure.a_alpha_pure(400.0))
