"""The virtual environment of `demo` and `test`. It must run on whatever Python the user types, an old one too."""

import os
import subprocess
import sys

ROOT = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
VENV = os.path.join(ROOT, os.environ.get("H2THERMO_VENV") or ".venv")
PYTHON = os.path.join(VENV, "Scripts", "python.exe") if os.name == "nt" else os.path.join(VENV, "bin", "python")


def run(*command: str) -> None:
    """In the project's root. If it fails, this program ends with its status."""
    status = subprocess.call(command, cwd=ROOT)
    if status:
        sys.exit(status)


def set_up(extra: str = "") -> None:
    """Install h2thermo with this extra, unless that has been done since pyproject.toml last changed."""
    if not os.path.exists(PYTHON):
        run(*_recent_python(), "-m", "venv", VENV)
    stamp, wanted = os.path.join(VENV, "installed-" + extra), _content(os.path.join(ROOT, "pyproject.toml"))
    if _content(stamp) != wanted:
        print("Installing h2thermo into " + VENV, file=sys.stderr, flush=True)
        target = ".[" + extra + "]" if extra else "."
        run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target)
        with open(stamp, "wb") as file:
            file.write(wanted)


def _content(path: str) -> bytes:
    if not os.path.exists(path):
        return b""
    with open(path, "rb") as file:
        return file.read()


def _recent_python() -> "list[str]":
    others = [["python3"], ["py", "-3"], ["python3.13"], ["python3.12"], ["python3.11"]]
    for command in [[os.environ["PYTHON"]]] if os.environ.get("PYTHON") else [[sys.executable], *others]:
        check = [*command, "-c", "import sys; sys.exit(sys.version_info < (3, 11))"]
        try:
            if subprocess.call(check, stderr=subprocess.DEVNULL) == 0:
                return command
        except OSError:  # there is no such program
            continue
    sys.exit("h2thermo needs Python 3.11 or later; run this with one, or set PYTHON to its path")
