"""What is said of a run while it goes on, and of one that has not ended."""

import contextlib
import html
import os
import pty
import re
import signal
from dataclasses import replace
from pathlib import Path

import pytest
from plans import classification

import classify
from classify import activity
from classify.activity import Activity, Search
from classify.cli import outlook
from classify.cli.progress import Monitor
from classify.runs import classification as runs
from classify.runs.directory import RunDirectory
from classify.runs.forecast import Progress, outlook_of
from classify.runs.options import Options
from classify.search.strategies.learning import ByLearning

YEAR = 31557600
HUGE = Search(jobs=20000, forecast=46 * YEAR * 1e9, started=0, finished=200, work=10e9, classes=5)
EVEN = Search(jobs=1000, forecast=100e9, started=0, finished=250, work=25e9, classes=40)


@pytest.mark.parametrize(
    ("search", "share", "seconds"),
    [
        (HUGE, 10 / (46 * YEAR), 46 * YEAR),  # its first jobs are cheap
        (replace(HUGE, threads=2, work=20e9), 20 / (46 * YEAR), 23 * YEAR),
        (replace(HUGE, limit=10), 0.5, 10),
        (replace(HUGE, limit=10, classes=0), None, None),
        (replace(HUGE, finished=15000), None, None),
        (EVEN, 0.25, 30),
        (replace(EVEN, resumed=1000), 0.625, 30),
        (replace(EVEN, is_metered=False, work=0), 0.1, 90),
        (replace(EVEN, work=99e9), 0.25, 30),  # the jobs say that the forecast was low
        (replace(EVEN, work=400e9, finished=999), None, None),
        (replace(EVEN, finished=2), None, None),
        (replace(EVEN, forecast=None), None, None),
        (replace(EVEN, is_firm=False), None, None),
        (replace(EVEN, work=0), None, None),
    ],
)
def test_the_time_remaining_rests_on_the_estimate(search, share, seconds):
    assert outlook_of(search, 10) == (
        pytest.approx((share, seconds), rel=0.01) if share else (None, None)
    )


def notice_of(state, waited=10, rows_after=0, **options):
    task = outlook.Task("T", Options(workers=1, **options), rows_after)
    state = Activity(search=state) if isinstance(state, Search) else state
    notice = outlook.long_notice(task, state, 10, waited)
    return notice or (waited >= outlook.PATIENCE and outlook.open_notice(task, state, 10)) or ""


def test_a_long_job_is_announced_with_advice_that_fits():
    plain = notice_of(HUGE)
    assert "about 46 years" in plain
    assert all(way in plain for way in ("estimate", "--part", "--run-dir", "--limit", "smaller"))
    assert "--run-dir" not in notice_of(HUGE, run_dir="run")
    assert "--part" not in notice_of(HUGE, method="recorded")
    assert "second search" in notice_of(HUGE, verify=True)
    assert "better object" in notice_of(Activity(search=HUGE, best=3))
    assert notice_of(EVEN, 25) == notice_of(replace(HUGE, limit=10), 25, limit=10) == ""


def test_a_long_count_is_announced_with_its_own_flags(cli, monkeypatch):
    tasks, honest = [], Monitor.watching
    monkeypatch.setattr(Monitor, "watching", lambda own, t: tasks.append(t) or honest(own, t))
    assert cli("count", "graphs", "-p", "n=8").status == 0
    notice = outlook.open_notice(tasks[-1], Activity(phase="counting"), 10)
    assert "n=8" in notice and "--cache" in notice and "--run-dir" in notice
    assert "--limit" not in notice and "`classify count`" not in notice


def test_what_is_unknown_is_said_after_a_while():
    planning = Activity(activity.PLANNING, guess=HUGE.forecast)
    assert notice_of(planning) == ""
    assert "46 years of CPU time" in notice_of(planning, 25)
    assert "23 years of CPU time" in notice_of(planning, 25, part=(0, 2))
    assert "still planning" in notice_of(planning, 25, limit=5)
    assert "still grounding" in notice_of(Activity(), 25)
    assert "no estimate" in notice_of(replace(EVEN, forecast=None), 25)
    assert "far past its estimate" in notice_of(replace(EVEN, work=1e12), 25)
    assert "3 rows to come" in notice_of(EVEN, 25, rows_after=3)


def test_the_first_of_two_searches_shows_no_percentage():
    task = outlook.Task("T", Options(verify=True))
    assert outlook.status_line(task, Activity(search=EVEN), 10) == (
        None,
        "40 classes, about 30 s remaining, then a second search",
    )
    assert outlook.status_line(task, Activity(search=EVEN, check="second search"), 10)[0] == 0.25


@contextlib.contextmanager
def recorded():
    seen = []
    with activity.watched() as watch:
        watch.on_change = lambda: seen.append(watch.activity)
        yield seen


def test_a_part_is_forecast_its_share_and_the_phases_are_told():
    spec, searches = classify.load("graphs", n=8), []
    for part in ((0, 1), (1, 4)):
        with recorded() as seen:
            classes = classify.run(spec, workers=1, part=part).classes
        phases = list(dict.fromkeys(state.phase for state in seen))
        assert phases == ["grounding", "planning", "listing the jobs", "searching"]
        searches.append(last := seen[-1].search)
        assert (last.classes, last.finished) == (classes, last.jobs)
    whole, quarter = searches
    assert quarter.forecast == pytest.approx(whole.forecast / 4, rel=0.05)
    assert whole.forecast / 4 < whole.work < 4 * whole.forecast


def test_classes_are_told_within_one_long_step():
    job = classification(classify.load("triangle-free-graphs", n=14), workers=1)
    plan = next(ByLearning().candidates(job.engine, job.options.request(job.spec))).template
    jobs = dict(enumerate(job.jobs_of(plan)))
    with contextlib.closing(job.executor.harvests(plan, jobs, 1, 0)) as harvests:
        first = next(harvest for harvest in harvests if harvest.unreported or harvest.finished)
    assert len(jobs) == 1 and not first.finished


def test_a_long_run_says_so_without_a_terminal(cli, monkeypatch):
    def end_at_the_notice(*arguments, honest=outlook.long_notice):
        if notice := honest(*arguments):
            os.kill(os.getpid(), signal.SIGINT)
        return notice

    monkeypatch.setattr("classify.planning.budget.MOST_FOR_RIVALS", 1e8)
    monkeypatch.setattr(outlook, "long_notice", end_at_the_notice)
    outcome = cli("graphs", "-p", "n=14", "--json", "-j", 1)
    assert (outcome.status, outcome.out) == (130, "")
    assert re.match(r"classify: Graphs \(n=14\): this search .* years", outcome.err)


def test_a_plan_whose_sample_missed_the_classes_has_no_time():
    job = classification(classify.load("graphs", n=9), workers=1)
    plan = job.choose_plan()
    with recorded() as seen:
        activity.note(guess=1000 * plan.work, is_doubted=True)
        Progress(plan, job.options, jobs=10, own=10, left=10).note(5, 1, plan.work / 2)
    assert seen[-1].search.forecast == pytest.approx(1000 * plan.work)
    assert outlook_of(seen[-1].search, 10) == (None, None)


def test_a_terminal_shows_the_phase(start):
    ours, theirs = pty.openpty()
    start("explain", "graphs", "-p", "n=14", stderr=theirs, env=os.environ | {"TERM": "xterm"})
    os.close(theirs)
    with open(ours, "rb", buffering=0) as terminal:
        shown = b""
        while b"planning" not in shown:
            shown += terminal.read(4096)  # raises once the command has ended
    assert b"%" not in shown


def page_of(cli, path):
    assert cli("report", path, "-o", "page.html").status == 0
    return html.unescape(Path("page.html").read_text())


def test_an_unfinished_run_has_no_optimum(cli, monkeypatch):
    def store(self, harvest, honest=RunDirectory.store):
        honest(self, harvest)
        if any(totals.classes for totals in harvest.finished.values()):
            raise KeyboardInterrupt

    words = ["dominating-queens", "-p", "n=6", "--run-dir", "run", "--json"]
    monkeypatch.setattr(runs, "good_score", lambda engine: -4)
    with monkeypatch.context() as patch:
        patch.setattr(RunDirectory, "store", store)
        assert cli(*words).status == 130
    page = page_of(cli, "run")
    assert "no optimum is proved" in page and "Classes of value 4 met so far" in page
    assert "Optimum" not in page and "there may be more" not in page
    summary = cli(*words).json
    assert (summary["optimum"], summary["optimum_proved"]) == (3, True)
    assert "<td>Optimum</td><td>3</td>" in page_of(cli, "run")


def test_a_part_proves_no_optimum_but_a_limited_run_does(cli, monkeypatch):
    monkeypatch.setattr(runs, "good_score", lambda engine: -4)
    words = ["dominating-queens", "-p", "n=6"]
    part = [*words, "--part", "0/3", "--run-dir", "part"]
    assert cli(*part, "--json").json["optimum_proved"] is False
    for text in (cli(*part).out, page_of(cli, "part")):
        assert "Best value within this part" in text and "Optimum" not in text
    assert "missing: 1, 2" in cli("merge", "part").err
    limited = cli(*words, "--limit", 1, "--json").json
    assert (limited["optimum"], limited["optimum_proved"]) == (3, True)


def test_a_long_run_gives_its_warnings_before_it_ends(start, tmp_path):
    (tmp_path / "slip.yaml").write_text(
        "parameters: {n: 12}\nsets: {V: n}\nfind: {e: 'set of subsets(V, 2)'}\n"
        "constraints: ['count(e) >= n ^ 2']\n"
    )
    process = start("slip.yaml", "--count", "-j", 1)
    assert process.stderr.readline().startswith("classify: warning: ")
    assert process.poll() is None
