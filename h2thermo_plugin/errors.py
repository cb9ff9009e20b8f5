"""The warnings and the errors that h2thermo raises besides ValueError."""

import re
import sys
import warnings

from chemicals.exceptions import PhaseExistenceImpossible


class ResultWarning(UserWarning):
    quantity = "state"  # what is in doubt; `warnings_for` sets it


class OutOfRangeWarning(ResultWarning):
    """A result lies beyond the model's range, or lacks a phase that would form."""


class EstimateWarning(ResultWarning):
    """A result rests on an estimated or missing parameter, which the message names with the remedy."""


class NoSolutionError(ValueError, PhaseExistenceImpossible):
    """No state meets the specification. Also thermo's error for that, so existing handlers keep working."""


class ConvergenceError(RuntimeError):
    """A solver gave up, though an answer may exist."""


def warn_user(message: str, category: type[Warning]) -> bool:
    """Attribute a warning to the first caller outside h2thermo and thermo. False if a filter ignored it."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in ("h2thermo_plugin", "thermo"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
    for action, text, kind, module, line in warnings.filters:
        is_here = line in (0, frame.f_lineno) and re.match(module or "", frame.f_globals.get("__name__", ""))
        if issubclass(category, kind) and is_here and re.match(text or "", message):
            return action != "ignore"
    return True
