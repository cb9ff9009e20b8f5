"""flasher() and amend(): from names or a thermo flasher to an amended one."""

from collections.abc import Sequence
from copy import copy

from thermo.phases import Phase

from ..errors import EstimateWarning, warn_user
from ..flash.flashers import H2Flash
from ..models.plugin_phase import PluginPhase
from ..parameters.files import MULTIFLUIDS, STOCK, ModelChoice, load_model
from ..parameters.pseudo import Component
from ..thermo_types import Flasher
from .assembly import kind_of
from .cubic import amend_cubic, check_components, cubic_flasher
from .foreign import flasher_around, foreign_equations, lone_phase, on_peng_robinson
from .stock import Options, Pairs, resolved, stock_flasher


def flasher(
    components: Sequence[Component],
    model: ModelChoice = "paper",
    *,
    kijs: Pairs | None = None,
    xi_ij: Pairs | None = None,
    zeta_ij: Pairs | None = None,
    liquids: int = 1,
    salinity: float = 0.0,
    solids: bool = False,
) -> Flasher:
    """A thermo flasher for these components, in SI units and moles.

    components: names, formulas, CAS numbers or `PseudoComponent` lumps.
    model: "paper", "refined", "multifluid", "multifluid-published" (with CoolProp's pairs), "stock" (thermo
        unchanged) or the path of a parameter file.
    kijs, xi_ij, zeta_ij: your own k_ij, and Chung's pair parameters, as {("H2", "CH4"): 0.1} or as a matrix.
    liquids: how many liquid phases may form; 2 allows water beside an oil.
    salinity: of the water, in mol of NaCl per kg of water.
    solids: whether its flashes hold pure solids, such as dry ice. Without them, a flash warns where one would form.

    Raises ValueError for an unknown or repeated component, a salt, or an option that the model does not have.

    >>> state = flasher(["H2", "CH4"]).flash(T=288.15, P=7e6, zs=[0.2, 0.8])
    >>> state.phase, round(state.rho_mass(), 1)
    ('V', 42.1)
    """
    parameters = None if model in (STOCK, *MULTIFLUIDS) else load_model(model)
    if not isinstance(liquids, int) or liquids < 1:
        raise ValueError(f"liquids is {liquids!r}; give the number of liquid phases to allow, 1 or more")
    options, members = Options(kijs, xi_ij, zeta_ij, salinity, _checked_solids(solids, model)), resolved(components)
    if model in MULTIFLUIDS:
        from .multifluid import multifluid_flasher

        return multifluid_flasher(members, str(model), liquids, options)
    if parameters is not None:
        return cubic_flasher(members, parameters, liquids, options)
    check_components(members)
    if xi_ij is not None or zeta_ij is not None:
        raise ValueError('xi_ij and zeta_ij belong to Chung\'s conductivity, which "stock" does not use')
    if salinity:
        raise ValueError('"stock" has no brine; use "paper" or "refined" with salinity')
    return stock_flasher(members, kijs, liquids, with_coolprop=True)


def amend(
    flasher: Flasher,
    model: ModelChoice = "paper",
    *,
    kijs: Pairs | None = None,
    xi_ij: Pairs | None = None,
    zeta_ij: Pairs | None = None,
    salinity: float | None = None,
    solids: bool | None = None,
) -> Flasher:
    """A new flasher like this one, with the model's hydrogen and water, their pairs, and its transport.

    The other components' constants and heat capacities, the other k_ij and the settings are kept, and so is any alpha
    function or translation of a Peng-Robinson flasher. Any other equation, such as SRK, an ideal gas or an activity
    model, is replaced, with an EstimateWarning. A lone CEOSGas or CEOSLiquid gives an amended phase at its state.
    The arguments are those of `flasher`; a flasher keeps its salinity and its solids unless you give others. With
    model="stock" there is nothing to amend, and the result is a copy.

    Raises ValueError, with the remedy, for thermo's own solid phases, a salt or a subclass of a phase.

    >>> amend(flasher(["H2"], "stock")).flash(T=300, P=7e7).phase
    'V'
    """
    solids = getattr(flasher, "has_solids", False) if solids is None else _checked_solids(solids, model)
    options = Options(kijs, xi_ij, zeta_ij, salinity, solids)
    if model == STOCK:
        is_ours = isinstance(flasher, H2Flash | PluginPhase)
        if is_ours or salinity or any(each is not None for each in (kijs, xi_ij, zeta_ij)):
            raise ValueError('amend(..., "stock") only copies a plain thermo flasher; use h2.flasher(..., "stock")')
        if not isinstance(flasher, Phase):
            kind_of(flasher)
        return copy(flasher)
    if not isinstance(flasher, Phase):
        return _amended(flasher, model, options)
    around, guessed = flasher_around(flasher)
    return lone_phase(_amended(around, model, options), flasher, guessed)


def _amended(old: Flasher, model: ModelChoice, options: Options) -> Flasher:
    kind_of(old)
    foreign = foreign_equations(old)
    if model in MULTIFLUIDS:
        from .multifluid import amend_multifluid

        new, equation = amend_multifluid(old, str(model), options), "the multi-fluid equations"
    else:
        new = amend_cubic(on_peng_robinson(old) if foreign else old, load_model(model), options)
        equation = "Peng-Robinson with your critical constants and any k_ij"
    if foreign:
        warn_user(
            f"amend has replaced {' and '.join(foreign)} by {equation}, so results move for every component, and those "
            "of liquids most; where a liquid needs its own model, keep thermo's flasher for it",
            EstimateWarning,
        )
    return new


def _checked_solids(solids: object, model: ModelChoice) -> bool:
    if solids not in (True, False):
        raise ValueError(f"solids is {solids!r}; give True or False, as any component may then freeze")
    if solids and model == STOCK:
        raise ValueError('"stock" has no solids; use another model with solids=True')
    return bool(solids)
