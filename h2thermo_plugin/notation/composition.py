"""A composition typed as text."""

import re
from collections.abc import Mapping
from math import fsum

import numpy as np

from ..checks import SUM_TOLERANCE, finite
from ..parameters.components import cas_number, cas_numbers, gas_cas, is_air
from ..parameters.pseudo import Component, PseudoComponent
from .amounts import DRY_AIR, molar_mass, mole_fractions, shared_bases
from .units import FRACTION, MASS, Unit, parse_quantity, unit_of

_BALANCE = ("balance", "bal", "rest")
_AMOUNT = re.compile(r"([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|nan|inf(?:inity)?))\s*([^\d\s,;][^,;]*)?", re.I)

Amount = tuple[str | None, Unit | None]  # the number as typed, or None for the balance; its unit
Makeup = dict[Component, float]  # mole fractions


def parse_composition(
    text: str, tolerance: float = SUM_TOLERANCE, meanings: Mapping[str, str] = {}
) -> tuple[list[Component], list[float], float]:
    """The components, the mole fractions, and what the amounts summed to before they were normalised.

    The text is one name, or like "H2=0.2,CH4=0.8", "H2=3wt%,CH4=97wt%" or "N2=10ppm,H2=balance". Bare numbers may
    sum to 1 or to 100. "air" becomes its components, and so does a name in `meanings`, such as {"C6+": "nC7"}.
    A sum further than `tolerance` from 1 is a ValueError.
    """
    first, *others = re.split("[,;:]", text)
    is_list = "=" in text or (others and gas_cas(first))  # such as "H2,CH4", which lacks its amounts
    entries = _entries(text) if is_list else [(text.strip(), (None, None))]
    names, amounts = [name for name, _ in entries], [amount for _, amount in entries]
    makeups = makeups_of(names, meanings)
    fractions, units = _fractions(names, amounts), [unit for _, unit in amounts]

    bases = shared_bases(units)
    if len(bases) > 1 and not all(unit and unit.sense for unit in units):
        raise ValueError(f"the composition {text!r} is partly by mass; write mol% or wt% after each amount")
    senses = [unit.sense if unit else "" for unit in units]
    by_mass = np.array([[sense == MASS if sense else MASS in bases for sense in senses]])
    for balance in (i for i, (number, _) in enumerate(amounts) if number is None and MASS in senses):
        if not by_mass[0, np.arange(len(names)) != balance].all():
            raise ValueError("beside a balance, give all amounts by mole or all by mass")
        by_mass[0, balance] = True
    total = fsum(fractions)
    if by_mass.any() and total > 0.0:
        zs, totals = mole_fractions(np.array([fractions]), by_mass, np.array([*map(_molar_mass, makeups)]))
        fractions, total = zs[0].tolist(), float(totals[0])
    elif total > 0.0:
        fractions = [fraction / total for fraction in fractions]
    if not abs(total - 1.0) <= tolerance + 1e-12:
        typed = fsum(float(number or 0.0) for number, _ in amounts)
        shown = f"{100.0 * total:.8g} %" if any(units) else f"{typed:.8g}"
        raise ValueError(
            f"the composition sums to {shown}; give fractions that sum to 1 or percentages that sum to 100, "
            f"or write {names[int(np.argmax(fractions))]}=balance"
        )
    return (*_merged(names, fractions, makeups), total)


def parse_balance(text: str, meanings: Mapping[str, str]) -> list[tuple[Makeup, float]]:
    """Of a composition with a balance: each other part with its mole fraction, and last that with 0. Else empty."""
    entries = _entries(text) if "=" in text else []
    if not any(number is None for _, (number, _) in entries):
        return []
    entries.sort(key=lambda entry: entry[1][0] is None)
    names, amounts = [name for name, _ in entries], [amount for _, amount in entries]
    if any(unit and unit.sense == MASS for _, unit in amounts):
        raise ValueError(f"beside the file's own components, give {text!r} by mole")
    makeups = [{identity(each): z for each, z in makeup.items()} for makeup in makeups_of(names, meanings)]
    return list(zip(makeups, [*(_fractions(names, amounts)[:-1] if len(names) > 1 else []), 0.0]))


def is_named_in(text: str, name: str) -> bool:
    return "=" in text and name.lower() in (each.lower() for each, _ in _entries(text))


def parse_components(text: str, meanings: Mapping[str, str] = {}) -> list[Component]:
    """Of a list such as "H2,CH4", or of a composition."""
    if "=" in text:
        return parse_composition(text, meanings=meanings)[0]
    return list(dict.fromkeys(part for makeup in makeups_of(split_names(text), meanings) for part in makeup))


def split_names(text: str) -> list[str]:
    """A comma between digits, as in 1,3-butadiene, is part of a name."""
    return [name.strip() for name in re.split(r",(?!\d+[,-]\D)", text)]


def parse_makeup(name: str, text: str) -> Makeup:
    """What `name` is said to hold: a compound, a composition, or a lump such as "MW=96,SG=0.72"."""
    if re.match(r"\s*(MW|SG|Tc|Pc|omega|Tb)\s*=", text, re.IGNORECASE):
        return {_pseudo_component(name, text): 1.0}
    return dict(zip(*parse_composition(text)[:2]))


def identity(component: Component) -> Component:
    """The same for all names of one compound."""
    return cas_number(component) if isinstance(component, str) else component


def name_of(component: Component) -> str:
    return component if isinstance(component, str) else component.name


def _pseudo_component(name: str, text: str) -> PseudoComponent:
    """From such as "MW=96,SG=0.72" or "MW=110,Tc=570K,Pc=27bar,omega=0.35"."""
    kinds = {"MW": "", "SG": "", "omega": "", "Tc": "temperature", "Tb": "temperature", "Pc": "pressure"}
    values = {}
    for entry in re.split("[,;]", text):
        written, _, value = entry.partition("=")
        key = next((key for key in kinds if key.lower() == written.strip().lower()), None)
        if key is None:
            raise ValueError(f"{entry!r} is none of {', '.join(kinds)}; write it like MW=96,SG=0.72")
        values[key] = parse_quantity(value, kinds[key]) if kinds[key] else finite(key, value)
    if "MW" not in values:
        raise ValueError("a lump needs its molar mass; write it like MW=96,SG=0.72")
    return PseudoComponent(name, **values)


def makeups_of(names: list[str], meanings: Mapping[str, str]) -> list[Makeup]:
    """What each name stands for; a compound's, for itself."""
    typed = [name.lower() for name in names]
    if sum(map(is_air, names)) > 1:
        raise ValueError("air is repeated; list it once")
    explained: dict[str, Makeup] = {name.lower(): dict(DRY_AIR.items()) for name in names if is_air(name)}
    for name, text in meanings.items():
        if name.lower() not in typed:
            raise ValueError(f"--map explains {name!r}, but the composition has only {', '.join(names)}")
        explained[name.lower()] = parse_makeup(name, text)
    if repeated := next((name for name in names if name.lower() in explained and typed.count(name.lower()) > 1), None):
        raise ValueError(f"{repeated} is repeated; list it once")
    compounds = [name for name in names if name.lower() not in explained]
    if lump := next((name for name in compounds if name.endswith("+")), None):
        carbons = re.search(r"\d+", lump)
        raise ValueError(
            f'{lump!r} is a lump; say what it is, as with --map "{lump}=nC{carbons[0] if carbons else 6}" or '
            f'--map "{lump}=MW=96,SG=0.72", or name a compound in its place'
        )
    if compounds:
        cas_numbers(compounds)  # each must be known, and named once
    return [explained.get(name.lower(), {name: 1.0}) for name in names]


def _entries(text: str) -> list[tuple[str, Amount]]:
    """Between two equals signs stand an amount and the next name, either of which may hold spaces."""
    unreadable = f"cannot read the composition {text!r}; write it like H2=0.2,CH4=0.8 or H2=20%,CH4=80%"
    if re.search(r"=\s*\d+,\d+\s*(?:[^\s\d,;=-][^,;=]*)?(?:[,;]|$)", text):
        raise ValueError(f"{unreadable}, with decimal points")
    if "=" not in text:
        raise ValueError(unreadable)
    name, *middles, last = text.strip().rstrip(",;").split("=")
    entries = []
    for middle in middles:
        cuts = [cut.start() for cut in re.finditer(r"[,;\s]", middle.rstrip())]
        end = max((cut for cut in cuts if _amount(middle[:cut])), default=None)
        if end is None:
            raise ValueError(unreadable)
        entries.append((name.strip(), _amount(middle[:end])))
        name = middle[end:].lstrip(",; \t")
    entries.append((name.strip(), _amount(last)))
    read = [(name, amount) for name, amount in entries if name and amount]
    if len(read) < len(entries):
        raise ValueError(unreadable)
    return read


def _amount(text: str) -> Amount | None:
    if text.strip().lower() in _BALANCE:
        return None, None
    if not (parts := _AMOUNT.fullmatch(text.strip())):
        return None
    unit = unit_of(parts[2], FRACTION) if parts[2] else None
    return None if parts[2] and not unit else (parts[1], unit)


def _fractions(names: list[str], amounts: list[Amount]) -> list[float]:
    """Of the whole, each on its own basis."""
    numbers = [finite(f"the fraction of {name}", number or 0.0) for name, (number, _) in zip(names, amounts)]
    for name, number in zip(names, numbers):
        if not 0.0 <= number < 1e100:
            raise ValueError(f"the fraction of {name} is negative or too large; give from zero to the whole")
    bare = fsum(number for number, (_, unit) in zip(numbers, amounts) if not unit)
    balances = [i for i, (number, _) in enumerate(amounts) if number is None]
    if len(balances) > 1:
        raise ValueError("only one component can be the balance")
    if balances and bare:
        raise ValueError("beside a balance, each amount needs a unit, such as 20% or 10ppm")
    bare_scale = 0.01 if bare > 10.0 else 1.0
    fractions = [number * (unit.scale if unit else bare_scale) for number, (_, unit) in zip(numbers, amounts)]
    for i in balances:
        fractions[i] = max(0.0, 1.0 - fsum(fractions))
    return fractions


def _molar_mass(makeup: Makeup) -> float:
    return fsum(fraction * molar_mass(identity(component)) for component, fraction in makeup.items())


def _merged(names: list[str], zs: list[float], makeups: list[Makeup]) -> tuple[list[Component], list[float]]:
    """The parts of air or of a mapped name follow the compounds typed, and join any that is among those."""
    gas: dict[Component, float] = {}
    first_names: dict[Component, Component] = {}
    for _, z, makeup in sorted(zip(names, zs, makeups), key=lambda entry: entry[0] not in entry[2]):
        for component, fraction in makeup.items():
            name = first_names.setdefault(identity(component), component)
            gas[name] = gas.get(name, 0.0) + z * fraction
    return list(gas), list(gas.values())
