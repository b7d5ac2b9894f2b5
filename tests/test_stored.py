"""What release 3c97a3b stored opens whole, and its unfinished runs end with the right answer."""

import gzip
import shutil
from pathlib import Path

import pytest

from classify.runs import classification, fingerprints, resuming
from classify.runs.stored import read_summary

STORED = Path(__file__).with_name("stored") / "3c97a3b"
CLAIMS = {
    "also": "13 classes",
    "exists": "7 classes",
    "generators": "8 classes",
    "maximal": "3 classes",
    "multiset": "1 class",
    "never": "1 class",
    "objective": "3 classes, optimum 2",
    "parts": "11 classes",
    "plain": "1 class",
    "predicate": "3 classes",
    "prescribed": "1 class",
    "tables": "3 classes",
    "values-per": "1 class",
}
CATALOGUES = {
    "graphs": (["-p", "n=4"], 11),
    "digraphs": (["-p", "n=3"], 16),
    "semirings": (["-p", "n=3"], 6),
    "designs": (["-p", "v=7"], 4),
}
MENDED = {"polyominoes": 5, "finished-polyominoes": 2, "finished-surfaces": 3}
RUNS = sorted(path.name for path in (STORED / "runs").iterdir() if path.name not in MENDED)


def unpack(name):
    """Into `run`. The file `command` has the count and the words that began it."""
    shutil.copytree(STORED / "runs" / name, "run")
    shutil.copytree(STORED / "specs", "specs")
    for packed in list(Path("run").rglob("*.gz")):
        packed.with_suffix("").write_bytes(gzip.decompress(packed.read_bytes()))
    classes, *words = Path("run/command").read_text().split()
    return int(classes), words


@pytest.fixture
def later_release(monkeypatch):
    for module in (classification, fingerprints, resuming):
        monkeypatch.setattr(module, "SEARCH_VERSION", module.SEARCH_VERSION + 1)


@pytest.mark.parametrize("name", sorted(path.name for path in (STORED / "certificates").iterdir()))
def test_certificates_check(cli, name):
    outcome = cli("check-certificate", STORED / "certificates" / name)
    assert outcome.status == 0, outcome.err
    assert outcome.out.splitlines()[-1] == f"CERTIFIED: {CLAIMS[name]}"


@pytest.mark.parametrize(
    ("name", "classes", "labelled", "optimum"),
    [("graphs", 156, 2**15, None), ("queens", 3, 12, 2), ("verified", 1, 840, None)],
)
def test_parts_merge(cli, name, classes, labelled, optimum):
    parts = sorted(STORED.glob(f"parts/{name}-*.json"))
    summary = cli("merge", *parts, "--json").json
    assert (summary["classes"], summary["labelled"]) == (classes, str(labelled))
    assert (summary["optimum"], summary["complete"]) == (optimum, True)
    assert summary["verified"] == (name == "verified")
    assert cli("report", parts[0], "-o", "part.html").status == 0


@pytest.mark.parametrize("name", sorted(path.name for path in (STORED / "catalogues").iterdir()))
def test_catalogues_are_read_whole(cli, name):
    spec = name.partition(".")[0]
    words, classes = CATALOGUES[spec]
    outcome = cli("verify", spec, *words, STORED / "catalogues" / name, "--complete", "--json")
    assert outcome.json["objects"] == classes


@pytest.mark.parametrize(("name", "classes"), MENDED.items())
def test_runs_of_a_spec_that_was_mended_since(cli, name, classes):
    """The release counted one tromino. Its surfaces on six vertices were right."""
    _, [spec, *words] = unpack(name)
    rest = ["--run-dir", "run", "-o", "all.jsonl", "--json"]
    assert "holds a different run" in cli(spec, "-p", "n=5", *rest).err
    for is_first in (True, False):
        outcome = cli(spec, *words, *rest)
        assert outcome.json["classes"] == classes
        assert ("had a fault in this spec" in outcome.err) == (is_first and spec == "polyominoes")
    assert cli("verify", spec, *words, "all.jsonl", "--json").json["objects"] == classes


@pytest.mark.usefixtures("later_release")
@pytest.mark.parametrize("name", RUNS)
def test_runs_end_with_the_right_answer(cli, name):
    classes, words = unpack(name)
    is_finished = name.startswith("finished")
    assert cli("report", "run", "-o", "before.html").status == 0
    assert read_summary("run").complete == is_finished
    outcome = cli(*words, "--run-dir", "run", "-j", 1, "-o", "all.jsonl", "--json")
    assert (outcome.json["classes"], outcome.json["complete"]) == (classes, True)
    assert ("starts again" in outcome.err) != is_finished
    spec = [word for word in words if word not in ("--verify", "--certificate", "proof")]
    assert cli("verify", *spec, "all.jsonl", "-j", 1, "--json").json["objects"] == classes
    assert cli("report", "run", "-o", "after.html").status == 0
    if "--certificate" in words:
        assert cli("check-certificate", "proof").out.endswith(f"CERTIFIED: {classes} classes\n")


@pytest.mark.usefixtures("later_release")
def test_a_certified_run_goes_on_where_the_problem_is_now_worded_otherwise(cli):
    classes, words = unpack("certified")
    shutil.copytree(STORED / "certificates/parts", "proof", ignore=shutil.ignore_patterns("piece*"))
    problem = Path("proof/problem.json")
    problem.write_text(problem.read_text().replace('"constraints":[', '"constraints":[[0,0,[]]'))
    assert cli(*words, "--run-dir", "run", "-o", "all.jsonl").status == 0
    assert cli("check-certificate", "proof").out.endswith(f"CERTIFIED: {classes} classes\n")


def test_the_lemmas_of_another_release_make_no_new_certificate(cli, request):
    words = ["graphs", "-p", "n=4", "--run-dir", "run", "--certificate"]
    assert cli(*words, "proof").status == 0
    request.getfixturevalue("later_release")
    assert "starts again" not in cli(*words, "proof").err
    assert "starts again" in cli(*words, "another").err
    assert cli("check-certificate", "another").out.endswith("CERTIFIED: 11 classes\n")
