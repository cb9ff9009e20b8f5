"""Every number that we fitted, in stages that can be run alone."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import warn_user
from ...limits import error_map
from ...parameters import hydrates, interfaces, solids
from ...parameters.files import PUBLISHED, load_model, model_text, shipped_text
from ...parameters.multifluid import OWN_PAIRS_FILE, Coefficients, coefficients
from ...parameters.schema import HYDROGEN, WATER, Model
from ...parameters.transport_reference import FILE_NAME, TransportTables, tables_text, transport_tables
from ..measurements import read_properties
from ..optimise import Progress
from . import solvents
from .dry_ice import fit_dry_ice
from .error_map import fit_error_map
from .folder import (
    BRINE,
    BRINE_DENSITY,
    BRINE_HEAT,
    CO2_RICH,
    CONTENT,
    CRYOGENIC_VLE,
    DIFFUSION,
    DRY_ICE,
    HENRY,
    HYDRATE_POINTS,
    MORE_VLE,
    SOLUBILITY,
    SOLVATION,
    TERNARY,
    THREE_PHASES,
    WATER_TENSION,
    check_files,
    read_wet,
)
from .gases import METHANE, NITROGEN, fit_gases
from .hydrates import fit_hydrates
from .interfaces import fit_interfaces
from .multifluid.stage import fit_own_pairs, pairs_text
from .transport.mixtures import viscosity_held_out
from .transport.reference import fit_reference_transport
from .water import pairs as water_pairs
from .water.others import fit_water_estimate
from .water.pure import fit_brine, fit_pure_water
from .water.salt import fit_salt

Record = dict[str, Any]  # an entry of held-out.json
Fitted = tuple[Model, Model, list[Record]]


def _fit_solvents(paper: Model, refined: Model, folder: Path, progress: Progress | None) -> Fitted:
    rule, record = solvents.fit_estimate(paper, folder, progress)
    paper, refined = (model.model_copy(update={"solvent_estimate": rule}) for model in (paper, refined))
    refined, records = solvents.fit_solvents(solvents.fit_ammonia(refined), folder, progress)
    return paper, refined, [*records, record]


def _fit_water(paper: Model, refined: Model, folder: Path, progress: Progress | None) -> Fitted:
    """The two differ only through their gases' constants, so only `refined` is fitted again without each source."""
    data, models, records = read_wet(folder), [], []
    for start in (paper, refined):
        model = fit_water_estimate(fit_brine(fit_pure_water(start), folder))
        for cas in water_pairs.GASES:
            rows = water_pairs.fitted_rows(data, cas)
            model, fit = water_pairs.fit_gas(model, rows, folder, progress)
            records += water_pairs.held_out(rows, fit) if start is refined else []
        models.append(model)
    return models[0], models[1], records


def _fit_salt(paper: Model, refined: Model, folder: Path, progress: Progress | None) -> Fitted:
    table, records = fit_salt(folder)
    return paper.with_tables(WATER, "", aqueous=table), refined.with_tables(WATER, "", aqueous=table), records


class Stage(NamedTuple):
    fit: Callable[[Model, Model, Path, Progress | None], Fitted] | None  # None for one that changes neither model
    needs: tuple[str, ...]  # files of the data folder


MULTIFLUID_PAIRS, MULTIFLUID_TRANSPORT = "multifluid-pairs", "multifluid-transport"
ERROR_MAP, SOLIDS, HYDRATES, INTERFACES = "error-map", "solids", "hydrates", "interfaces"
STAGES = {
    "gases": Stage(fit_gases, ("vle.csv", "viscosity.csv")),
    "solvents": Stage(_fit_solvents, ("vle.csv", MORE_VLE, TERNARY, SOLVATION)),
    "water": Stage(_fit_water, (SOLUBILITY, CONTENT, HENRY, BRINE)),
    "salt": Stage(_fit_salt, (BRINE_DENSITY, BRINE_HEAT)),
    MULTIFLUID_PAIRS: Stage(
        None, ("vle.csv", MORE_VLE, CRYOGENIC_VLE, SOLVATION, SOLUBILITY, CONTENT, "density.csv", CO2_RICH)
    ),
    MULTIFLUID_TRANSPORT: Stage(None, ("viscosity.csv",)),
    ERROR_MAP: Stage(None, ()),
    SOLIDS: Stage(None, (DRY_ICE, THREE_PHASES)),
    HYDRATES: Stage(None, (HYDRATE_POINTS,)),
    INTERFACES: Stage(None, (WATER_TENSION, DIFFUSION)),
}


def shipped_held_out() -> list[Record]:
    return list(json.loads(shipped_text("held-out.json")))


def refit_files(folder: Path, progress: Progress | None = None, stages: Sequence[str] = ()) -> dict[str, str]:
    """The text of each parameter file, and of the errors on data that were left out of repeated fits, by file name.

    No stage starts from the numbers that it replaces. Without `stages`, all that the folder has files for are run;
    the others' numbers are those shipped.
    """
    if unknown := [name for name in stages if name not in STAGES]:
        raise ValueError(f"there is no stage {unknown[0]!r}; choose from {', '.join(STAGES)}")
    chosen = [name for name in STAGES if name in stages] or _possible_stages(folder)
    check_files(folder, [need for name in chosen for need in STAGES[name].needs])
    paper, refined, tables = load_model("paper"), load_model("refined"), transport_tables()
    records = {name: [record for record in shipped_held_out() if record["stage"] == name] for name in STAGES}
    texts = {module.FILE_NAME: shipped_text(module.FILE_NAME) for module in (error_map, solids, hydrates, interfaces)}
    texts[OWN_PAIRS_FILE], multifluid = shipped_text(OWN_PAIRS_FILE), coefficients()
    for name in chosen:
        if name == MULTIFLUID_PAIRS:
            pairs, found = fit_own_pairs(folder, refined, progress)
            texts[OWN_PAIRS_FILE], multifluid = pairs_text(pairs), coefficients(PUBLISHED).with_pairs(pairs)
        elif name == ERROR_MAP:
            # The map is of the equation's errors, from which other polar fluids learn: so water is left uncorrected.
            plain = [model.with_tables(WATER, "", aqueous=None) for model in (paper, refined)]
            texts[error_map.FILE_NAME], found = fit_error_map(plain, multifluid, progress), list[Record]()
        elif name == SOLIDS:
            texts[solids.FILE_NAME], found = fit_dry_ice(folder, paper, refined)
        elif name == HYDRATES:
            texts[hydrates.FILE_NAME], found = fit_hydrates(folder, progress)
        elif name == INTERFACES:
            texts[interfaces.FILE_NAME], found = fit_interfaces(folder, refined)
        elif fit := STAGES[name].fit:
            paper, refined, found = fit(paper, refined, folder, progress)
        else:
            tables, found = _fit_multifluid_transport(refined, multifluid, folder)
        records[name] = [{"stage": name} | record for record in found]
    return {
        "paper.toml": model_text(paper),
        "refined.toml": model_text(refined),
        FILE_NAME: tables_text(tables),
        **texts,
        "held-out.json": json.dumps([record for found in records.values() for record in found], indent=1) + "\n",
    }


def _fit_multifluid_transport(
    refined: Model, known: Coefficients, folder: Path
) -> tuple[TransportTables, list[Record]]:
    (viscosities,) = read_properties(folder / "viscosity.csv")
    tables = fit_reference_transport(refined, known, viscosities)
    pairs = [viscosities.of(HYDROGEN, cas).mixtures() for cas in (METHANE, NITROGEN)]
    return tables, [record for rows in pairs for record in viscosity_held_out(tables, known, rows)]


def _possible_stages(folder: Path) -> list[str]:
    """A stage of which only some files are there is kept, so that the missing one is named."""
    own, shared = {}, set(STAGES["gases"].needs)
    for name, stage in STAGES.items():
        own[name] = set(stage.needs) - shared - {"density.csv", CO2_RICH}  # which a folder may hold for `validate`
        shared |= own[name]
    skipped = [name for name, needs in own.items() if needs and not any((folder / need).is_file() for need in needs)]
    if skipped and (folder / "vle.csv").is_file():
        warn_user(f"{folder} has no data for {' or '.join(skipped)}, whose shipped numbers are kept", UserWarning)
    return [name for name in STAGES if name not in skipped]
