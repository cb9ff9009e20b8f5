"""`h2thermo envelope`."""

from pathlib import Path
from typing import Any

import click
import numpy as np

from ..build.flashers import flasher
from ..diagrams.envelope import phase_envelope
from ..diagrams.plots import OTHER_COLOURS
from ..diagrams.results import PhaseEnvelope
from ..display import mixture_text
from ..notation.composition import name_of, parse_composition
from .common import PRESSURE, TEMPERATURE, map_option
from .pictures import check_picture, picture_option, write_picture


@click.command()
@click.argument("composition")
@picture_option("envelope.png")
@click.option(
    "-m",
    "--model",
    "models",
    multiple=True,
    default=["paper"],
    show_default=True,
    help="Repeat it to lay models over each other.",
)
@click.option(
    "--P-max", "P_max", type=PRESSURE, default="100MPa", show_default=True, help="Where an open envelope stops."
)
@click.option("--T-min", "T_min", type=TEMPERATURE, help="The coldest point.  [default: the model's lowest]")
@map_option
def envelope(
    composition: str, meanings: dict[str, str], output: Path, models: tuple[str, ...], P_max: float, T_min: float | None
) -> None:
    """A mixture's dew and bubble lines, as a picture or CSV. A picture has its frost and hydrate lines too."""
    names, zs, _ = parse_composition(composition, meanings=meanings)
    check_picture(output)
    results = {model: phase_envelope(flasher(names, model), zs, P_max=P_max, T_min=T_min) for model in models}

    def draw(ax: Any) -> None:
        ax.set_prop_cycle(color=OTHER_COLOURS)  # for parameter files
        for model, result in results.items():
            result.plot(ax, label=model)

    def frame() -> Any:
        import pandas as pd

        return pd.concat({model: result.to_frame() for model, result in results.items()}, names=["model", "point"])

    write_picture(output, mixture_text([*map(name_of, names)], zs), draw, frame)
    for model, result in results.items():
        click.echo(f"{model}\n{_describe(result, output.suffix.lower() != '.csv')}")
    click.echo(f"Wrote {output}")


def _describe(result: PhaseEnvelope, is_drawn: bool) -> str:
    points = [("critical point", point) for point in [*result.critical_points] or [None]]
    lines = [
        f"  {name + ':':16}" + (f"{point.T:.2f} K, {point.P / 1e6:.4g} MPa" if point else "none within the limits")
        for name, point in (*points, ("cricondentherm", result.cricondentherm), ("cricondenbar", result.cricondenbar))
    ]
    if inner := result.beside_water:
        peaks = (("cricondentherm", inner.cricondentherm), ("cricondenbar", inner.cricondenbar))
        lines += [f"  the other liquid's {name}: {at.T:.2f} K, {at.P / 1e6:.4g} MPa" for name, at in peaks if at]
    for solid in sorted(set(result.frozen) - {""}):
        lines.append(f"  {solid} would freeze on the curve below about {result.T[result.frozen == solid].max():.0f} K")
    for name, line in (("frost line", result.frost_line), ("hydrate line", result.hydrate_line)) if is_drawn else ():
        if known := np.flatnonzero(np.isfinite(line.T)).tolist():
            ends = " to ".join(f"{line.T[k]:.1f} K at {line.P[k] / 1e6:.3g} MPa" for k in (known[0], known[-1]))
            lines.append(f"  {name + ':':16}{ends} ({', '.join(dict.fromkeys(line.kind[known]))})")
    return "\n".join([*lines, f"  The curve ends because {result.end}."])
