"""The help, the manual page and the docs all cover every switch."""

import re
from pathlib import Path

import pytest

from support import run, tool

ROOT = Path(__file__).parents[3]
SOURCE = ROOT / "runtime" / "exactjpeg"
UNLISTED = {"debug", "greyscale", "optimise", "help", "targa"}  # other spellings, and a refusal
PARSER = (SOURCE / "switches" / "switches.cc").read_text()
SWITCHES = set(re.findall(r'(?:Is\(|\{)"(\w+)", \d', PARSER)) - UNLISTED


def unmentioned(text):
    assert len(SWITCHES) > 35
    return [name for name in SWITCHES if not re.search(rf"-{name}\b", text)]


@pytest.mark.parametrize("switch", ["--help", "-help", "-h"])
def test_help(switch):
    result = run(switch)
    assert result.returncode == 0 and b"Examples:" in result.stdout
    assert unmentioned(result.stdout.decode()) == []


def test_manual_page(capfd):
    page = tool("groff", "-man", "-ww", "-Tascii", "-P-cbou", SOURCE / "exactjpeg.1")
    assert unmentioned(page.decode()) == [] and capfd.readouterr().err == ""


def test_docs():
    assert unmentioned((ROOT / "docs" / "exactjpeg.md").read_text()) == []
