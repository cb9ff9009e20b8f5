"""Which column is the temperature, which the pressure, and which a measured quantity; and in what unit."""

import re
from collections.abc import Sequence
from enum import IntEnum

from ...notation import vocabulary as words
from ...notation.headings import STATE_KINDS, Heading, Label, names_a_state, stated_references
from ...notation.units import FRACTION, GAUGE, MASS, Unit, any_unit, plain, required_unit, unit_of
from ..options import ReadOptions, find_column, listed, reference
from ..plan import OPEN, Question
from .unknown_words import unknown_qualifier

_SILENT = (words.NEUTRAL, words.GAUGE_WORDS, words.ABSOLUTE_WORDS)


class Claim(IntEnum):
    """How good a column's claim is to be the gas's temperature or pressure."""

    NONE = 0
    DECOY = 1  # ambient, differential, base...
    WRONG_UNIT = 2  # P (kW)
    UNITLESS = 3  # Inlet temperature
    SYMBOL = 4  # T, with no unit
    UNIT_ONLY = 5  # XY-101 (degC)
    TAGGED = 6  # TT-101 (degC), Gas (degC)
    NAMED = 7  # Inlet temperature (degC)
    PROCESS = 8  # Gas temperature (degC)
    EXACT = 9  # T (degC)


def claim(heading: Heading, role: str, boundaries_allowed: bool = False) -> Claim:
    """`boundaries_allowed` is for files of phase equilibria, where a dew point is the state."""
    kind, names, found = STATE_KINDS[role], words.STATE_NAMES[role], heading.words
    units = [label for label in heading.units if label.unit and label.unit.kind == kind]
    is_named = bool(names.among(found))
    is_tag = bool(words.INSTRUMENT_TAGS[role].among(found)) and any(word.isdigit() for word in found)
    if not is_named and not any(is_tag or not label.is_letter or not label.name for label in units):
        return Claim.NONE
    if not units and (heading.unit or not any(len(word) > 1 or len(found) < 3 for word in names.among(found))):
        return Claim.WRONG_UNIT if len(found) == 1 else Claim.NONE
    if why_not_process(heading, boundaries_allowed):
        return Claim.DECOY
    letters = (words.GAUGE_LETTERS, words.ABSOLUTE_LETTERS) if role == "P" else ()
    own = next((label.words for label in heading.labels if names.among(label.words)), ())
    rest = [word for word in own if not any(word in each for each in (names, *_SILENT, *letters))]
    if not units:
        if stray_unit(heading):
            return Claim.WRONG_UNIT
        return Claim.UNITLESS if rest else Claim.SYMBOL
    if not is_named:
        if names.among(heading.group.words):
            return Claim.NAMED
        is_of_gas = bool(found) and all(word in words.PROCESS and word not in ("f", "flow") for word in found)
        return Claim.TAGGED if is_tag or is_of_gas else Claim.UNIT_ONLY
    if not rest:
        return Claim.EXACT
    return Claim.PROCESS if all(word in words.PROCESS for word in rest) else Claim.NAMED


def why_not_process(heading: Heading, boundaries_allowed: bool = False) -> str:
    """The word that marks a temperature or pressure as another than the gas's, if there is one."""
    found, is_named = heading.labels[0].words, names_a_state(heading.labels[0].words)
    for label in (*heading.labels[1:], *([heading.group] if len(heading.group.words) <= 3 else [])):
        describes = names_a_state(label.words) or (not is_named and label is not heading.group)
        is_pure = all(word in words.EVERYDAY or word in words.CONDITIONS for word in label.words)
        found += label.words if describes or is_pure else tuple(w for w in label.words if w not in words.EVERYDAY)
    marks = words.NOT_PROCESS.among(found) + ([] if boundaries_allowed else words.PHASE_BOUNDARIES.among(found))
    own = heading.labels[0].words
    if len(own) == 2 and own != ("p", "u") and any(word in ("t", "p") for word in own):
        marks += words.NOT_PROCESS_LETTERS.among(own)
    if not (words.PROCESS.among(found) or words.PLACES.among(found)):
        marks += [word for label in heading.labels for word in _other_things(label)]
    return marks[0] if marks else ""


def _other_things(label: Label) -> list[str]:
    if words.DIFFERENCE.fullmatch(plain(label.name)):
        return [label.name]
    return words.OTHER_THINGS.among(label.words) if names_a_state(label.words) else []


def stray_unit(heading: Heading) -> str:
    """What stands where a unit would, if it is neither a known unit nor a word such as "inlet" or "gauge"."""
    known = (*_SILENT, words.PROCESS, words.PLACES, words.GAUGE_LETTERS, words.ABSOLUTE_LETTERS)
    title, *others = heading.labels
    texts = [title.unit_text, *(label.name for label in others if " " not in label.name and len(label.name) < 8)]
    return next(
        (text for text in texts if re.search(r"[^\W\d]", text) and not any(plain(text) in k for k in known)), ""
    )


def choose_state(
    role: str, headings: Sequence[Heading], free: Sequence[Heading], options: ReadOptions, boundaries_allowed: bool
) -> Heading | None:
    """The column of T or P among the `free` ones, or None if there is no sign of one. In doubt, a Question."""
    if wanted := options.columns.get(role):
        return find_column(headings, wanted)
    claims: dict[Claim, list[Heading]] = {rank: [] for rank in Claim}
    for heading in free:
        claims[claim(heading, role, boundaries_allowed)].append(heading)
    if options.units.get(role):
        claims[Claim.EXACT] += claims[Claim.SYMBOL]
        claims[Claim.NAMED] += claims[Claim.UNITLESS] if not claims[Claim.PROCESS] + claims[Claim.NAMED] else []
    if any("out" in each.words for each in claims[Claim.NAMED]):  # then "T in K" is at the inlet
        claims[Claim.NAMED] += (inlets := [each for each in claims[Claim.EXACT] if " in " in each.title.lower()])
        claims[Claim.EXACT] = [each for each in claims[Claim.EXACT] if each not in inlets]
    best = max((rank for rank in Claim if claims[rank]), default=Claim.NONE)
    if best == Claim.NONE:
        return None
    partners = _partners(role, headings, options, boundaries_allowed)
    rivals = [each for rank in _RIVALS.get(best, (best,)) for each in claims[rank]]
    if options.columns.get("P" if role == "T" else "T") and best not in (Claim.DECOY, Claim.EXACT):
        # Beside the vapour's temperature, the vapour's pressure is no decoy.
        rivals[:0] = [each for each in claims[Claim.DECOY] if why_not_process(each) in partners[0].words]
    titles, kind = listed([each.title for each in rivals]), STATE_KINDS[role]
    option, key = f'--{role}-column "{reference(rivals[0], headings)}"', f"{role}?"
    remedy = f"give --{role} for every row, or {option} if it is the gas's"
    if best == Claim.DECOY:
        why = f"no column holds the gas's {role}, only {titles}, which may be another {kind}"
        raise Question(f"{why}; {remedy}", key, *rivals)
    if len(rivals) > 1:
        raise Question(f"several columns could be {role}: {titles}; choose one, as with {option}", key, *rivals)
    if best == Claim.UNIT_ONLY:
        why = f"the column {titles} is a {kind}, but may not be the gas's"
        raise Question(f"{why}; if it is, give {option}", key, *rivals)
    has_odd_unit = not rivals[0].unit and stray_unit(rivals[0])  # which is reported, or given, as the unit
    if not has_odd_unit and (word := unknown_qualifier(rivals[0], partners, headings)):
        why = f"the column {titles} may be another {kind} than the gas's, as it says {word!r}"
        raise Question(f"{why}; {remedy}", key, *rivals)
    return rivals[0]


def _partners(role: str, headings: Sequence[Heading], options: ReadOptions, boundaries_allowed: bool) -> list[Heading]:
    """The likeliest columns of P, for T; and of T, for P."""
    other = "P" if role == "T" else "T"
    if wanted := options.columns.get(other):
        return [find_column(headings, wanted)]
    claims = [claim(each, other, boundaries_allowed) for each in headings]
    best = max(*claims, Claim.UNITLESS)
    return [each for each, rank in zip(headings, claims) if rank == best]


# The claims that leave the best one in doubt.
_RIVALS = {
    Claim.EXACT: (Claim.EXACT, Claim.PROCESS),
    Claim.PROCESS: (Claim.PROCESS, Claim.NAMED),
    Claim.NAMED: (Claim.NAMED, Claim.TAGGED, Claim.UNIT_ONLY),
    Claim.TAGGED: (Claim.TAGGED, Claim.UNIT_ONLY),
}


def state_unit(role: str, heading: Heading, options: ReadOptions, in_cells: Unit | None = None) -> Unit:
    """On which the header and the options must agree. `in_cells` is one written after the numbers."""
    kind, title = STATE_KINDS[role], heading.title
    stated = [(label.unit_text, label.unit) for label in heading.units if label.unit and label.unit.kind == kind]
    if not stated and (unit := heading.group.unit or in_cells) and unit.kind == kind:
        stated = [(unit.name, unit)]
    if len({unit.name for _, unit in stated}) > 1:
        why = f"the column {title!r} is headed both {stated[0][0]} and {stated[1][0]}; correct the header"
        raise Question(why, "unit", heading)
    if option := options.units.get(role):
        given = required_unit(option, kind)
        if stated and stated[0][1].name != given.name:
            raise ValueError(f"the column {title!r} is in {stated[0][0]}, but the option says {option}; drop one")
        is_same = (given.sense == GAUGE) == (references(heading, stated) == {GAUGE})
        if stated and not options.reference and not is_same and (given.sense or stated[0][1].sense):
            raise ValueError(
                f"the column {title!r} is in {stated[0][0]}, but the option says {option}; "
                "drop it, or overrule the heading with --gauge or --absolute"
            )
        stated.append((option, given))
    if not stated:
        if stray := stray_unit(heading):
            try:
                required_unit(stray, kind)
            except ValueError as error:
                remedy = f"give it as --{role}-unit, or give --{role}-column or --{role}"
                raise Question(f"in the column {title!r}, {error}; {remedy}", "unit", heading) from None
        why = f"the column {title!r} has no unit, and units are never guessed"
        raise Question(f"{why}; write it in the heading or give --{role}-unit", "unit", heading)
    senses = set() if role != "P" else {options.reference} if options.reference else references(heading, stated)
    return stated[0][1]._replace(sense=OPEN if len(senses) > 1 else "".join(senses))


def references(heading: Heading, stated: list[tuple[str, Unit]]) -> set[str]:
    in_units = {unit.sense for _, unit in stated if unit.sense}
    own = in_units.union(*(stated_references(label.words) for label in heading.labels))
    return own or stated_references(heading.group.words)


def measured_unit(heading: Heading, role: str) -> str | None:
    """The text of the unit, perhaps empty, if this is the column of a measured quantity such as "rho"; else None."""
    if role not in words.MEASURED:
        return None
    (kinds, names), title = words.MEASURED[role], heading.title
    below = next((text for text in map(_as_written, heading.labels[1:]) if any_unit(text)), "")
    cuts = [cut.start() for cut in re.finditer(r"[\s_,/(\[%]", title) if cut.start() < 30]
    for cut in (len(title), *reversed(cuts)):
        if re.sub(r"[\s_.,/()]", "", plain(title[:cut])) in names:
            unit = re.sub(r"^[(\[](.*)[)\]]$", r"\1", re.sub(r"^[\s_,/]*(in\s)?", "", title[cut:])) or below
            if cut == len(title) or title[-1] in ")]" or any(unit_of(unit, kind) for kind in kinds):
                return unit
    return None


def _as_written(label: Label) -> str:
    return label.name or label.unit_text


def measured_column(
    role: str, headings: Sequence[Heading], free: Sequence[Heading], options: ReadOptions
) -> tuple[Heading, str] | None:
    """The column of a quantity to fit, of the system or of the source, with its unit, if the file has one."""
    wanted, kinds = options.columns.get(role), words.MEASURED[role][0]
    found = [find_column(headings, wanted)] if wanted else [h for h in free if measured_unit(h, role) is not None]
    if len(found) > 1:
        titles = listed([each.title for each in found])
        raise ValueError(f"several columns could be {role}: {titles}; keep one, and name the rest with --ignore")
    if not found:
        return None
    (heading,) = found
    written = measured_unit(heading, role) or heading.labels[0].unit_text or _unit_at_end(heading, kinds)
    texts = [text for text in (written.strip("-"), options.units.get(role)) if text]
    if not kinds or (kinds == (FRACTION,) and not texts):
        return heading, ""
    if not texts:
        raise ValueError(
            f"the column {heading.title!r} has no unit, and units are never guessed; write it in the heading"
        )
    kind = next((kind for kind in kinds if unit_of(texts[0], kind)), kinds[0])
    units = [required_unit(text, kind) for text in texts]
    if units[0].scale != units[-1].scale:
        raise ValueError(f"the column {heading.title!r} is in {texts[0]}, but the option says {texts[1]}; drop one")
    if units[0].sense == MASS:
        raise ValueError(f"the column {heading.title!r} is by mass; give the phases' mole fractions")
    return heading, texts[0]


def _unit_at_end(heading: Heading, kinds: tuple[str, ...]) -> str:
    """For a column that the user has named, whatever its title."""
    title = heading.title
    endings = [title[i:] for i in range(1, len(title)) if title[i] in " _,/(["]
    texts = [*endings, *map(_as_written, heading.labels[1:])]
    return next((text for text in texts if any(unit_of(text, kind) for kind in kinds)), "")
