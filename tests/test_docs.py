"""Every Python block and every h2thermo command in the README and docs runs, each page in one namespace."""

import re
import shlex
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import h2thermo_adapters
import h2thermo_plugin
from h2thermo_adapters.cli import main as export_main
from h2thermo_plugin.cli import main
from helpers import command

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
NEED_MEASUREMENTS = ("validate", "refit")  # tested in test_accuracy and test_fitting


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_readme_leads_to_every_page():
    text = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_runs_and_its_links_lead_somewhere(page, in_tmp):
    text, namespace = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for language, name, block in re.findall(r"```(\w+)(?: title=\"(.*?)\")?\n(.*?)```", text, re.DOTALL):
        if name:
            Path(name).write_text(block, encoding="utf-8")
        elif language == "python":
            exec(block, namespace)
        elif language == "sh":
            for words in filter(None, (shlex.split(line, comments=True) for line in block.splitlines())):
                if (entry := {"h2thermo": main, "h2thermo-export": export_main}.get(words[0])) and words[
                    1
                ] not in NEED_MEASUREMENTS:
                    result = command(*words[1:], entry=entry)
                    assert result.exit_code == 0, (words, result.output)
    plt.close("all")
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        path = page.parent / target if target else page
        assert path.exists() and (not anchor or anchor in anchors(path)), (target, anchor)


def test_the_api_page_names_everything_public():
    text = (ROOT / "docs" / "reference" / "api.md").read_text(encoding="utf-8")
    assert [
        name for name in (*h2thermo_plugin.__all__, *h2thermo_adapters.__all__) if not re.search(rf"`{name}\b", text)
    ] == []
