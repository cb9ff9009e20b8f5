"""What the commands that draw share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ..output import check_output, whole_file
from .common import PATH, Command

UNITS = {"T": "T (K)", "P": "P (Pa)", "H_mass": "H_mass (J/kg)", "S_mass": "S_mass (J/kg/K)"}


def picture_option(default: str) -> Callable[[Command], Command]:
    return click.option(
        "-o", "--output", type=PATH, default=default, show_default=True, help="A .png, .svg, .pdf or .csv file."
    )


def check_picture(output: Path) -> None:
    if output.suffix.lower() not in (".png", ".svg", ".pdf", ".csv"):
        raise ValueError(f"cannot write {output}; end its name in .png, .svg, .pdf or .csv")
    check_output(output)


def write_picture(
    output: Path, title: str, draw: Callable[[Any], object], frame: Callable[[], Any], **figure_options: Any
) -> None:
    """What `draw` puts on some axes, or for a CSV file the DataFrame that `frame` makes."""
    with whole_file(output) as draft:
        if output.suffix.lower() == ".csv":
            frame().rename(columns=UNITS).to_csv(draft)
        else:
            from matplotlib.figure import Figure

            draw(ax := (figure := Figure(layout="constrained", **figure_options)).subplots())
            ax.set_title(title, wrap=True, fontsize="medium", parse_math=False)
            figure.savefig(draft, dpi=150)
