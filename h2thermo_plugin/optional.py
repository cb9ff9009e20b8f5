"""Importing what only an extra installs."""

import re
from importlib import import_module
from typing import Any


def require(module: str) -> Any:
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        package = module.partition(".")[0]
        if (error.name or "").partition(".")[0] != package:
            raise
        raise ModuleNotFoundError(f"this needs {package}, which {not_installed(package)}", name=package) from None


def not_installed(package: str) -> str:
    """The end of a message, with a command that works in any folder and takes a version that suits."""
    from importlib.metadata import distributions  # slow to import

    needs = [need.partition(";")[0] for ours in distributions(name="h2thermo") for need in ours.requires or ()]
    requirement = next((need for need in needs if re.match(rf"{package}\b", need, re.IGNORECASE)), package)
    return f'is not installed; run: python -m pip install "{requirement}"'
