"""The report as one self-contained HTML page."""

from base64 import b64encode
from collections.abc import Iterable, Sequence
from html import escape
from io import BytesIO
from math import isfinite

from .report import Picture, Report, Section
from .scores import MODELS, Score

SPLITS = ("gases_with_water", "solvents", "methanol")  # sections in which a model may find one phase
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 74rem; margin: 2rem auto; padding: 0 1rem; color: #1c1c1c; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 14px; }
th, td { padding: .15rem .55rem; text-align: right; border-bottom: 1px solid #ddd; white-space: nowrap; }
th:first-child, td:first-child { text-align: left; }
th[colspan] { text-align: center; border-left: 1px solid #ddd; }
.best { font-weight: 700; } .worse { background: #fde3dc; }
img { max-width: 100%; } figure { margin: 1.5rem 0; } small { color: #666; font-weight: 400; }
"""


def html_page(report: Report) -> str:
    versions = ", ".join(f"{name} {number}" for name, number in report.versions.items())
    worse = {(each["subject"], each["model"]) for each in report.setbacks}
    parts = [
        "<!doctype html><html lang='en'><meta charset='utf-8'><meta name='viewport' content='width=device-width'>",
        f"<title>h2thermo: accuracy</title><style>{_STYLE}</style><h1>h2thermo: accuracy</h1>",
        "<p><b>stock</b> is thermo's Peng-Robinson, <b>paper</b> the model of Heidaryan and Aryana, <b>refined</b> "
        "h2thermo's own cubic, and <b>multifluid</b> the reference equations, which CoolProp and GERG-2008 largely "
        "share. AAD and maximum are absolute deviations in %, or in the unit that a title names. The least "
        "AAD is bold, and a shaded one is worse than the model it should improve on. A dagger (†) marks an in-sample "
        "figure: that model was fitted here to these data or to this reference.</p>",
        f"<p><small>{escape(versions)}</small></p>",
    ]
    if report.missing:
        parts += ["<h2>Left out</h2><ul>", *(f"<li>{escape(line)}</li>" for line in report.missing), "</ul>"]
    parts += [_section(section, worse) for section in report.sections]
    columns = ("subject", "left_out", "points", "aad", "y_error", "no_split")
    parts += [
        "<h2>Data left out of the fits</h2><p>Recorded by <code>h2thermo refit</code>, which "
        "repeats each fit without a part of the data and predicts that part. The model is refined unless named.</p>",
        _table(
            ["", "left out", "points", "AAD", "error in y", "no split"],
            ([row.get(key, "") for key in columns] for row in report.held_out),
        ),
        "<h2>Where we are worse</h2>",
        _table(["", "model", "AAD", "is worse than", "AAD"], (row.values() for row in report.setbacks)),
        *(["<h2>Pictures</h2>", *map(_picture, report.pictures)] if report.pictures else []),
    ]
    return "\n".join([*parts, "</html>\n"])


def _number(value: object) -> str:
    if not isinstance(value, float):
        return escape(str(value))
    return "–" if not isfinite(value) else f"{value:.0f}" if abs(value) >= 100.0 else f"{value:#.3g}"


def _table(headings: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    body = "".join("<tr>" + "".join(f"<td>{_number(cell)}</td>" for cell in row) + "</tr>" for row in rows)
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    return f"<div class='scroll'><table><tr>{head}</tr>{body}</table></div>"


def _section(section: Section, worse: set[tuple[str, str]]) -> str:
    printed = ["original", "optimal"] if any(score.printed for score in section.scores) else []
    models = [model for model in MODELS if any(model in score.deviations for score in section.scores)]
    last = (
        ["error in y", "no split"] if section.key == "tie_lines" else ["no split"] if section.key in SPLITS else ["R²"]
    )
    last = ["bias", "none found"] if any(score.biases for score in section.scores) else last
    columns = ["AAD", "max.", *last]
    groups = [*models, *(f"printed, {name}" for name in printed)]
    head = (
        "<tr><th></th><th></th>" + "".join(f"<th colspan='{len(columns)}'>{group}</th>" for group in groups) + "</tr>"
    )
    head += "<tr><th></th><th>points</th>" + "".join(f"<th>{column}</th>" for column in columns) * len(groups) + "</tr>"
    body = "".join(_row(score, models, last, printed, worse) for score in section.scores)
    title = f"<h2>{escape(section.title)} <small>({section.basis})</small></h2>"
    return f"{title}<p>{escape(section.method)}</p><div class='scroll'><table>{head}{body}</table></div>"


def _row(score: Score, models: list[str], last: list[str], printed: list[str], worse: set[tuple[str, str]]) -> str:
    first, least = next(iter(score.deviations.values())), min(found.aad for found in score.deviations.values())
    cells = [f"<td>{escape(score.subject)}</td><td>{first.points + first.missing}</td>"]
    for model in models:
        if (found := score.deviations.get(model)) is None:
            cells.append("<td></td>" * (2 + len(last)))
            continue
        style = "worse" if (score.subject, model) in worse else "best" if found.aad == least else ""
        texts = {"error in y": _number(score.y_errors.get(model, "")), "no split": found.missing, "R²": _r2(found.r2)}
        texts |= {"bias": _number(score.biases.get(model, "")), "none found": found.missing}
        rest = [texts[column] for column in last]
        cells.append(f"<td class='{style}'>{_number(found.aad)}{'†' * (model in score.in_sample)}</td>")
        cells += [f"<td>{text}</td>" for text in (_number(found.maximum), *rest)]
    cells += [f"<td>{value}</td>" for name in printed for value in score.printed.get(name, ("",) * 3)]
    return f"<tr>{''.join(cells)}</tr>"


def _r2(value: float) -> str:
    return f"{value:.5f}" if value > -10.0 else _number(value)


def _picture(picture: Picture) -> str:
    image, caption = BytesIO(), escape(picture.caption)
    picture.figure.savefig(image, format="png", dpi=100)
    source = f"data:image/png;base64,{b64encode(image.getvalue()).decode()}"
    return f"<figure><img alt='{caption}' src='{source}'><figcaption>{caption}</figcaption></figure>"
