"""The output that docs/guide/jobs.md shows is what its commands print."""

import re
import shlex
from pathlib import Path

import pytest
from pytest import approx

from helpers import command

PAGE = (Path(__file__).parents[2] / "docs" / "guide" / "jobs.md").read_text(encoding="utf-8")
JOBS = re.findall(r"```(sh|python)\n(.*?)```\n\n```text\n(.*?)```", PAGE, re.DOTALL)
NUMBER = r"[-+]?\d+\.?\d*(?:e[-+]?\d+)?"


def words(text):
    return re.sub(f"{NUMBER}|─", "", text).split()


def numbers(text):
    return [float(number) for number in re.findall(NUMBER, text)]


@pytest.mark.parametrize("language, code, shown", JOBS, ids=range(len(JOBS)))
def test_the_output_shown(language, code, shown, in_tmp, capsys):
    if language == "python":
        exec(code, {})
        printed = capsys.readouterr().out
    else:
        printed = command(*shlex.split(code)[1:]).stdout
    assert words(printed) == words(shown)
    assert numbers(printed) == approx(numbers(shown), rel=0.01, abs=0.02)


def test_every_output_is_checked():
    assert len(JOBS) == PAGE.count("```text") > 0
