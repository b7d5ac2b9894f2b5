"""The specs of docs/reference/new-terms.md give their first terms, and the page is current."""

import importlib
import re
import sys
from pathlib import Path

import pytest

import classify

ROOT = Path(__file__).parents[1]
with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(ROOT / "benchmarks")
    script = importlib.import_module("sequences")
SEQUENCES = {sequence.name: sequence for sequence in script.read_sequences()}
PAGE = (ROOT / "docs" / "reference" / "new-terms.md").read_text()
SEARCHES = [
    pytest.param(sequence, search, id=f"{name}-{which}")
    for name, sequence in SEQUENCES.items()
    for which, search in [("first", sequence.first), ("second", sequence.second)]
    if search.command.startswith("classify ")
]


def spec_of(search):
    return script.FOLDER / re.search(r"\S+\.yaml", search.command)[0]


@pytest.mark.parametrize(("sequence", "search"), SEARCHES)
def test_a_spec_gives_the_first_terms_of_its_entry(sequence, search):
    for n, term in list(sequence.entry.items())[:8]:
        if term < 2000:
            spec = classify.load(spec_of(search), n=n)
            assert getattr(classify.count(spec, by="listing", workers=1), search.key) == term


def test_every_spec_is_used():
    assert {spec_of(case.values[1]) for case in SEARCHES} == set(script.FOLDER.glob("*.yaml"))


def test_the_page_agrees_with_the_data_file():
    rows = [line.strip("| ").split(" | ") for line in PAGE.splitlines() if line.startswith("| [A")]
    assert [row[:-1] for row in rows] == list(map(script.cells, SEQUENCES.values()))
    assert f"{len(SEQUENCES)} sequences" in PAGE


def test_the_script_fails_on_a_wrong_term(monkeypatch, capsys):
    sequence = next(each for each in script.read_sequences() if each.name == "A058134")
    sequence.entry[2] += 1
    monkeypatch.setattr(script, "read_sequences", lambda: [sequence])
    monkeypatch.setattr(script, "LEAST_FOR_SECOND", 3)
    monkeypatch.setattr(sys, "argv", ["sequences.py", "--up-to", "2"])
    with pytest.raises(SystemExit) as stop:
        script.main()
    assert stop.value.code == 1
    assert "gives 2, not 3" in capsys.readouterr().err
