"""What substance a heading names: a compound, a lump, air, or something that the user must explain."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from chemicals.identifiers import get_pubchem_db

from ...notation import vocabulary as words
from ...notation.headings import Heading, Label, words_of
from ...notation.units import FRACTION, plain
from ...parameters.components import gas_cas, is_air, is_mixture

_LONGEST_NAME = 5  # words, as in "2,2-dimethyl propane"
_ALKANE = rf"n?-?c[ _]?(\d{{1,2}})(?:h\d+)?|(?:n-?)?({'|'.join(words.ALKANES)})e?s?"
_LUMP = re.compile(rf"(?<![a-z0-9])(?:{_ALKANE})'?s?[\s_-]*(?:{words.AND_HEAVIER})")
_TAG = re.compile(r"\d+[a-z]?|[a-z]{1,4}\d{2,}[a-z]?|(?:gc|pgc|s)\d|[aq]i?[ti]|[aq]e")
_FORMULA = re.compile(r"(?:[a-z]+-?|\d-)?(?=.*\d)(?:(?:Cl|Br|Si|[CHNOSF])\d{0,2}){2,}")
_ENDINGS = re.compile(rf"\w\w(?:{words.CHEMICAL_ENDINGS})s?$")
_HARMLESS = (words.AMOUNT_WORDS, words.MOLE_WORDS, words.MASS_WORDS, words.LIQUID_WORDS, words.LINKS)


class Kind(Enum):
    COMPOUND = auto()
    LUMP = auto()
    AIR = auto()
    MIXTURE = auto()  # such as LNG
    GROUP = auto()  # such as inerts, or O2+Ar
    SUBTOTAL = auto()  # such as total butanes, which other columns may or may not hold too
    TOTAL = auto()
    OTHER = auto()  # some other quantity
    UNKNOWN = auto()


class Named(NamedTuple):
    kind: Kind
    name: str = ""  # of the substance, as written; for a lump, its lightest alkane's
    extra: tuple[str, ...] = ()  # other words, which might change the meaning
    is_plain: bool = True  # nothing but the substance is named

    @property
    def is_substance(self) -> bool:
        return self.kind in (Kind.COMPOUND, Kind.LUMP, Kind.AIR)


def named_in(heading: Heading) -> Named:
    """From the title, or else from a description below or above it."""
    if heading.unit and heading.unit.kind != FRACTION:
        return Named(Kind.OTHER)
    labels = [label for label in heading.labels if label.name]
    found = [named_by(label) for label in labels]
    substance = next((each for each in found if each.is_substance), None)
    if substance is None:
        return found[0] if found else Named(Kind.UNKNOWN)
    # Such as "flow", "mg/m3" or "%m" in another row of the header.
    for label, named in zip(labels, found):
        is_odd_unit = re.fullmatch(r"\w+/\w+|%\s?\w{1,3}", label.name) or (
            label.unit and named.extra and len(label.name) < 4
        )
        if (named.kind is Kind.OTHER and not words.OWNERS.among(label.words)) or (
            is_odd_unit and not named.is_substance
        ):
            return substance._replace(extra=substance.extra + label.words, is_plain=False)
    return substance


@lru_cache(maxsize=4096)
def named_by(label: Label) -> Named:
    name = re.sub(r"^(?:[xyzw]|wt|mol|vol)(?=[A-Z])", "", label.name)
    name = re.sub(r"(Pct|Frac)(?=[A-Z])", r" \1 ", name)  # MolePctC6Plus
    stem, _, last = " ".join(re.findall(r"[^\W_]+", name)).rpartition(" ")
    if last.lower() in words.ISOMERS and gas_cas(last + stem):  # Butane (iso)
        name = f"{last}-{stem}"
    name = name.rstrip("'’s") if re.fullmatch(r"C\d+['’]?s", name) else name
    if gas_cas(name) or is_air(name) or is_mixture(name):
        return Named(Kind.COMPOUND if gas_cas(name) else Kind.AIR if is_air(name) else Kind.MIXTURE, name)
    if _FORMULA.fullmatch(name) and not _substances([name.rpartition("-")[2]])[0]:
        return Named(Kind.UNKNOWN, name)
    if name == "NO" and label.unit:  # without one, it numbers the rows
        return Named(Kind.COMPOUND, name)
    if plain(name) in words.SYMBOLS:
        return Named(Kind.OTHER)
    if lump := _LUMP.search(plain(name)):
        found = [Named(Kind.LUMP, f"C{lump[1] or words.ALKANES[lump[2]]}")]
        rest = [word for word in re.findall(r"[^\W_]+", _LUMP.sub(" ", plain(name))) if word not in words.TOTALS]
    else:
        spaced = words.AMOUNT_STEMS.sub(" ", re.sub(r"(?<=[a-z\d]{2})(?=[NI]?[A-Z][a-z]{2})", " ", name))
        found, rest = _substances(re.findall(r"[^\W_]+", spaced))
    others = tuple(word for token in rest if not _TAG.fullmatch(plain(token)) for word in words_of(token))
    extra = tuple(word for word in others if not any(word in harmless for harmless in _HARMLESS))
    # Beside a gas, "Stream 1" says whose it is; alone, it is what the column holds.
    if words.NOT_AMOUNTS.among(tuple(word for word in extra if not found or word not in words.OWNERS)):
        return Named(Kind.OTHER)
    if any(word in names for word in extra if len(word) > 1 for names in words.STATE_NAMES.values()):
        return Named(Kind.OTHER)
    if words.TOTALS.among(extra):
        return Named(Kind.SUBTOTAL if found or words.GROUPS.among(extra) else Kind.TOTAL, name)
    if words.GROUPS.among(extra) or len({gas_cas(each.name) or each.name for each in found}) > 1:
        return Named(Kind.GROUP, name)
    if found:
        return found[0]._replace(extra=extra, is_plain=not rest)
    return Named(Kind.UNKNOWN, name, extra)


def _substances(tokens: list[str]) -> tuple[list[Named], list[str]]:
    """The substances that runs of these tokens name, the longest first, and the tokens left over."""
    found, rest, start = [], [], 0
    while start < len(tokens):
        for end in range(min(len(tokens), start + _LONGEST_NAME), start, -1):
            run = " ".join(tokens[start:end])
            if gas_cas(run) or is_air(run) or (is_mixture(run) and plain(run) not in words.AMOUNT_WORDS):
                found.append(Named(Kind.COMPOUND if gas_cas(run) else Kind.AIR if is_air(run) else Kind.MIXTURE, run))
                start = end
                break
        else:
            rest.append(tokens[start])
            start += 1
    return found, rest


def is_chemical(name: str) -> bool:
    """Whether this is surely a compound: its own name in thermo's short list, or an alkane's such as nC12."""
    if re.fullmatch(r"n?-?C[12]\d", name):
        return True
    found = get_pubchem_db().search_name(name.lower(), autoload=False) if len(name) > 5 else None
    own_names = (found.common_name.lower(), found.iupac_name.lower()) if found else ()
    return name.lower().removeprefix("n-") in own_names


def looks_chemical(name: str) -> bool:
    return bool(_FORMULA.fullmatch(name) or _ENDINGS.search(plain(name)))
