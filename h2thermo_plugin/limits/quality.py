"""Where a gas quality goes beyond ISO 6976."""

from .records import RANGE, Limit


def beyond_the_table(name: str, how: str) -> Limit:
    return Limit(
        f"{name} is not in ISO 6976, so its part in the gas quality is estimated {how}; for the standard's own "
        "result, give it as compounds of that standard"
    )


def too_heavy(count: int, total: int, least_Z: float) -> Limit:
    which = "the mixture is" if total == 1 else f"{count} of the mixtures are"
    message = f"{which} too heavy to be a gas for ISO 6976 (Z below {least_Z}); use the values by mass or by mole"
    return Limit(message, category=RANGE, cause="too heavy for ISO 6976")
