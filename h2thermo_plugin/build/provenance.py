"""Where each parameter of a flasher came from."""

from collections.abc import Sequence

from ..flash.flashers import H2Flash
from ..models.cubic.numbers import Injection
from ..parameters.schema import WATER, Model
from ..parameters.sources import ESTIMATES, ParameterSource, table_sources
from ..thermo_types import Flasher, PropertyObject


def parameter_sources(flasher: Flasher) -> list[ParameterSource]:
    """Each parameter of an amended flasher: its name, its components, its value and its source.

    Raises ValueError for a flasher of thermo's own.

    >>> import h2thermo_plugin as h2
    >>> h2.parameter_sources(h2.flasher(["H2"]))[0]
    ParameterSource(name='eos.Tc_K', components=('hydrogen',), value=32.06, source='Heidaryan and Aryana, Table 2')
    """
    if not isinstance(flasher, H2Flash):
        raise ValueError("only flashers from h2.flasher() or h2.amend() record their sources, and not stock ones")
    return [
        ParameterSource(name, tuple(components), value, source) for name, components, value, source in flasher.sources
    ]


def component_sources(
    i: int, name: str, injection: Injection, own_c: float, Cp: PropertyObject, origin: str
) -> list[ParameterSource]:
    """Of component i. `origin` is where whatever the model leaves alone came from."""
    entry, kwargs, records = injection.entries[i], injection.kwargs, []
    for key, values in (("Tc_K", "Tcs"), ("Pc_Pa", "Pcs"), ("omega", "omegas")):
        records.append(
            ParameterSource(f"eos.{key}", (name,), kwargs[values][i], entry.eos.source if entry.eos else origin)
        )
    if entry.twu:
        records += table_sources("twu", (name,), entry.twu)
    elif "twu_forms" in kwargs:
        records += [ParameterSource(f"twu.{key}", (name,), x, origin) for key, x in zip("LMN", kwargs["twu_forms"][i])]
    if entry.translation and (entry.eos or not own_c):
        records += table_sources("translation", (name,), entry.translation)
    elif kwargs["cs"][i]:
        records.append(ParameterSource("translation.c_cm3_per_mol", (name,), 1e6 * kwargs["cs"][i], origin))
    if entry.heat_capacity:
        return records + table_sources("heat_capacity", (name,), entry.heat_capacity)
    source = "unknown: none was given" if Cp.method is None else "estimated" if Cp.method in ESTIMATES else origin
    return [*records, ParameterSource("heat_capacity", (name,), Cp.method, source)]


def brine_sources(model: Model, name: str, salinity: float) -> list[ParameterSource]:
    """`name` is water's."""
    brine = model.component(WATER).brine
    assert brine is not None
    given = ParameterSource("salinity_mol_per_kg", (name,), salinity, "given by the user")
    return [given, *table_sources("brine", (name,), brine)]


def pair_sources(names: Sequence[str], injection: Injection) -> list[ParameterSource]:
    records = []
    for (i, j), pair in injection.pairs.items():
        both = (names[i], names[j])
        source = pair.source + ("; it follows T, and this is its value at 298.15 K" if pair.form else "")
        records.append(ParameterSource("kij", both, injection.kwargs["kijs"][i][j], source))
        records += [ParameterSource(f"water_pair.L{k}", both, L, pair.source) for k, L in enumerate(pair.aqueous)]
    return records
