"""One phase of the multi-fluid model, evaluated by compiled code once enough of them have been asked for."""

from weakref import finalize

from ...compiled.tasks import Model, Task
from ...correlations.arrays import Matrix, Vector, dot, table, vector
from ...correlations.constants import Departures
from ...correlations.helmholtz.mixture import Multifluid
from ..transport.model import TransportModel

GIVEN_T, GIVEN_P, GIVEN_V, GIVEN_ROOT = range(4)  # they follow the fractions; a V of zero asks for that root's
DEPARTURES, POTENTIALS, SLOPES, ROWS = range(4)  # the rows of the answer, which may stop after the first
V, H, S, CP, DP_DT, DP_DV, Z, COLUMNS = range(8)  # of the first

_models: dict[int, Model] = {}  # by id(), as equal transport models hash alike, and slowly


def phase_state(eos: Multifluid, numbers: Vector, out: Matrix) -> int:
    n, (rows, columns) = len(eos.b), eos.workspace()
    conditions, zs = eos.conditions(numbers[n + GIVEN_T], numbers[n + GIVEN_P], table(rows, columns)), vector(n)
    for i in range(n):
        zs[i] = numbers[i]
    given = numbers[n + GIVEN_V]
    eta = dot(zs, eos.b) / given if given > 0.0 else conditions.packing(zs, int(numbers[n + GIVEN_ROOT]))
    row = out[DEPARTURES]
    row[V], row[H], row[S], row[CP], row[DP_DT], row[DP_DV] = conditions.departures(zs, eta)
    if len(out) == ROWS:
        row[Z] = conditions.fill_potentials(zs, eta, out[POTENTIALS], out[SLOPES])[0]
    return 0


PHASES = Task(phase_state, "the properties of multi-fluid phases")


def model_of(transport: TransportModel) -> Model:
    """The numbers of the equation that these phases share."""
    if (model := _models.get(id(transport))) is None:
        model = _models[id(transport)] = Model(transport.eos)
        finalize(transport, _models.pop, id(transport), None)
    return model


def departures(transport: TransportModel, zs: Vector, T: float, volume: float) -> Departures:
    return Departures(*PHASES(model_of(transport), [*zs, T, 0.0, volume, 0.0], 1, Z)[1][DEPARTURES])


def potentials(transport: TransportModel, zs: Vector, T: float, volume: float) -> tuple[Vector, Vector]:
    """d(A_res / RT) / dn_i, and its derivative by ln T at constant volume."""
    _, out = PHASES(model_of(transport), [*zs, T, 0.0, volume, 0.0], ROWS, max(COLUMNS, len(zs)))
    return out[POTENTIALS][: len(zs)], out[SLOPES][: len(zs)]


def root_volume(transport: TransportModel, zs: Vector, T: float, P: float, root: int) -> tuple[float, float]:
    """V, and the equation's Z there, which does not give P if the isotherm has no root."""
    row = PHASES(model_of(transport), [*zs, T, P, 0.0, root], ROWS, max(COLUMNS, len(zs)))[1][DEPARTURES]
    return row[V], row[Z]
