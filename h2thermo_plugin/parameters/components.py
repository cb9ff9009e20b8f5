"""From the names that people use to CAS numbers."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from chemicals.elements import serialize_formula
from chemicals.identifiers import ChemicalMetadata, search_chemical

from ..errors import warn_user
from ..thermo_types import Constants
from . import names as known
from .names import COMMON_GASES, EQUILIBRIUM_HYDROGEN, NORMAL_HYDROGEN, OTHER_COMPOUNDS
from .schema import HYDROGEN

SHORT_NAME_LENGTH = 5  # the database's synonyms of this length or less are mostly trade names and codes


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    return re.sub(r"[\s_'’.,\u0300-\u036f\u2010-\u2015-]", "", unicodedata.normalize("NFKD", name)).lower()


def _keys(names: str) -> set[str]:
    return set(map(_key, names.split(", ")))


_CAS_OF = {key: cas for cas, names in (COMMON_GASES | OTHER_COMPOUNDS).items() for key in _keys(names)}
_MIXTURES, _AIR, _ANY_ISOMER = _keys(known.MIXTURES), _keys(known.AIR_NAMES), _keys(known.ANY_ISOMER)
_INSTEAD = {_key(name): instead for name, instead in known.MISLEADING.items()}


def gas_cas(name: str) -> str | None:
    """The CAS number if this is one of the gas industry's names, without searching thermo's database."""
    return _CAS_OF.get(_key(name))


def is_air(name: str) -> bool:
    return _key(name) in _AIR


def is_mixture(name: str) -> bool:
    """Whether this names a mixture with no fixed composition, such as LNG."""
    return _key(name) in _MIXTURES


def short_name(cas: str) -> str:
    """Such as "H2" or "nC4"; the CAS number itself for an uncommon component."""
    return COMMON_GASES.get(cas, cas).split(", ")[0]


def full_name(cas: str) -> str:
    """Such as "hydrogen" or "n-butane"."""
    if cas in COMMON_GASES:
        return COMMON_GASES[cas].split(", ")[1]
    return OTHER_COMPOUNDS[cas].split(", ")[0] if cas in OTHER_COMPOUNDS else str(search_chemical(cas).common_name)


def cas_number(name: str) -> str:
    """The CAS number of a name, a formula or a CAS number. A match that may be a surprise gives a UserWarning."""
    if not isinstance(name, str) or not name.strip():
        raise ValueError(f"unknown component {name!r}; give a name, a formula or a CAS number")
    name = name.strip()
    _check_is_compound(name)
    if name == EQUILIBRIUM_HYDROGEN:
        return name
    if cas := gas_cas(name):
        if _key(name) in _ANY_ISOMER:
            warn_user(f"{name!r} does not say which isomer, and was taken for {full_name(cas)}", UserWarning)
        return cas
    try:
        found = search_chemical(name)
    except (ValueError, LookupError, TypeError):  # its formula parser fails in several ways on stray text
        raise ValueError(f"unknown component {name!r}; give a name, formula or CAS number that thermo knows") from None
    if found.CASs == HYDROGEN and re.search("equilib|temperature", name, re.IGNORECASE):
        return EQUILIBRIUM_HYDROGEN
    if _is_surprising(name, found.common_name, found.formula) or _is_stray_synonym(name, found):
        warn_user(
            f"{name!r} was taken for {found.common_name} ({found.formula}, CAS {found.CASs}); "
            "if you meant another substance, give its full name or CAS number",
            UserWarning,
        )
    return HYDROGEN if found.CASs == NORMAL_HYDROGEN else str(found.CASs)


def _check_is_compound(name: str) -> None:
    if name.endswith("+"):
        raise ValueError(f"unknown component {name!r}; name one compound to stand for the lump, such as nC6")
    if is_air(name):
        parts = ", ".join(f"{part} {fraction:.4f}" for part, fraction in known.AIR.items())
        raise ValueError(f"{name!r} is a mixture, not a compound; list its components ({parts})")
    if is_mixture(name):
        raise ValueError(f"{name!r} is a mixture, not a compound; give its components, such as CH4, C2 and N2")
    if instead := _INSTEAD.get(_key(name)):
        raise ValueError(f"unknown component {name!r}; did you mean {instead}?")


def _is_surprising(name: str, common_name: str, formula: str) -> bool:
    """A short name that is not the substance's own, or a formula that isomers may share."""
    if name.lower() == common_name.lower():
        return False
    try:
        if serialize_formula(name) == formula:
            return bool(re.match(r"C\d", formula))
    except (ValueError, LookupError, TypeError):  # it is no formula
        pass
    return len(name) <= SHORT_NAME_LENGTH


def _is_stray_synonym(name: str, found: ChemicalMetadata) -> bool:
    """The database lists hundreds of products under the common gases, such as biodiesels under methane."""
    if found.CASs not in COMMON_GASES or re.search(r"^[\d-]+$|=", name):  # a CAS number, or a typed identifier
        return False
    own = {_key(each or "") for each in (found.common_name, found.iupac_name, found.formula, found.smiles)}
    plain = re.sub("^(molecular|diatomic|di|liquid|pure|compressed|anhydrous|distilled)|gas$", "", _key(name))
    return _key(name) not in own and _CAS_OF.get(plain) != found.CASs


def cas_numbers(names: Iterable[str]) -> list[str]:
    if isinstance(names, str):
        raise ValueError(f"components is the text {names!r}; give a list of names, such as [{names!r}]")
    found: dict[str, str] = {}
    for name in names:
        cas = cas_number(name)
        if cas in found:
            raise ValueError(f"component {name!r} is repeated: {found[cas]!r} is the same substance; list it once")
        found[cas] = name
    if not found:
        raise ValueError("there are no components; name at least one")
    return list(found)


def names_of(constants: Constants) -> list[str]:
    return [str(constants.names[i] or constants.CASs[i] or f"component {i}") for i in range(constants.N)]
