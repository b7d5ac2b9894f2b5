"""A real run that outlasts its forecast pauses, and another plan may take it over."""

import contextlib
import math
from dataclasses import replace
from types import SimpleNamespace

import pytest
from plans import classification

import classify
from classify.errors import CheckError
from classify.planning import planner, probation
from classify.planning.race import Race
from classify.runs import classification as runs
from classify.search import tuning
from classify.search.jobs import Job, shuffled, whole_search
from classify.search.plan import LevelCost
from classify.search.strategies import STRATEGIES, Entry

GRAPHS = 12346  # on 8 vertices


def race_of(job, *names):
    request = job.options.request(job.spec)
    strategies = [own for name in names for own in STRATEGIES if own.name == name]
    field = [Entry(float, own.candidates(job.engine, request)) for own in strategies]
    return Race(job.engine, field, request)


def forecast(entrant, work):
    return replace(entrant.best.plan, levels=(LevelCost(1, work),))


def put_at(entrant, work):
    best, plan = entrant.best, forecast(entrant, work)
    entrant.options = [best._replace(plan=plan, cost=work, classes=GRAPHS, is_exact=False)]


def misled(monkeypatch, first, second, **options):
    """A job on graphs whose race has put the first strategy at next to nothing."""
    job = classification(classify.load("graphs", n=8), **options)
    race = race_of(job, first, second)
    holder = race._admit()
    race._survey(holder)
    put_at(holder, 1)
    choice = planner.Choice(holder.best.plan, race, holder)
    monkeypatch.setattr(runs, "choose", lambda *_: choice)
    monkeypatch.setattr(tuning, "LEAST_PATIENCE", 1e6)
    monkeypatch.setattr(tuning, "ENTRY_FEE", 0)  # so that a search this short has rivals
    monkeypatch.setattr(tuning, "CHALLENGE_SHARE", 4)
    return job, race


@pytest.fixture
def strategies_run(monkeypatch):
    seen, honest = [], runs.Classification.jobs_of

    def jobs_of(job, plan):
        seen.append(plan.strategy)
        return honest(job, plan)

    monkeypatch.setattr(runs.Classification, "jobs_of", jobs_of)
    return seen


@pytest.mark.parametrize("workers", [1, 2])
def test_a_rival_that_finishes_takes_over(monkeypatch, strategies_run, workers):
    job, _ = misled(monkeypatch, "members", "relation", workers=workers)
    summary = job.run(examples=50)
    assert (strategies_run[0], strategies_run[-1]) == ("members", "relation")
    assert (summary.classes, summary.labelled, summary.complete) == (GRAPHS, 2**28, True)
    forms = {job.engine.labeller.form(atoms) for atoms in job._examples}
    assert len(forms) == len(job._examples) == 50


def test_a_run_goes_on_where_its_rival_is_refuted_too(monkeypatch, strategies_run):
    job, race = misled(monkeypatch, "relation", "members", workers=1)
    assert race._admit() is None  # `relation` has one candidate
    rival = race._admit()
    rival.survey(math.inf)
    put_at(rival, 1e4 + 0.3)
    summary = job.run()
    assert strategies_run[0] == "relation" and "members" in strategies_run
    assert rival.best.plan.work > 2e4
    assert (summary.classes, summary.labelled, summary.complete) == (GRAPHS, 2**28, True)


def test_parts_agree_on_the_plan_that_finished_its_rehearsal(monkeypatch, strategies_run):
    summaries = []
    for part, workers in ((0, 1), (1, 2)):
        job, _ = misled(monkeypatch, "members", "relation", part=(part, 2), workers=workers)
        summaries.append(job.run())
    assert strategies_run == ["relation", "relation"]
    assert summaries[0].setting.fingerprint == summaries[1].setting.fingerprint
    assert sum(summary.classes for summary in summaries) == GRAPHS


def test_classes_beyond_the_forecast_do_not_refute_it(monkeypatch):
    misled(monkeypatch, "relation", "members")
    choice = runs.choose()
    put_at(choice.winner, 1e6)
    own = probation.Probation(choice, search=None)
    assert not own.keeps_pace(GRAPHS)
    assert own.keeps_pace(2 * GRAPHS)


def test_a_rival_with_a_far_better_pace_takes_over(monkeypatch, strategies_run):
    """The forecast is not refuted, as the run finds more classes than it foresaw."""
    job, race = misled(monkeypatch, "members", "relation", workers=1)
    [holder] = race._entrants
    holder.options = [holder.best._replace(classes=1, cost=1e6, plan=forecast(holder, 1e6))]
    monkeypatch.setattr(tuning, "BEST_PACE", 0)
    monkeypatch.setattr(tuning, "FEWEST_FOR_PACE", 1)
    monkeypatch.setattr(probation.Probation, "_by_rival", lambda *_: pytest.fail("refuted"))
    summary = job.run()
    assert strategies_run == ["members", "relation"]
    assert (summary.classes, summary.labelled, summary.complete) == (GRAPHS, 2**28, True)


def test_a_challenger_runs_only_while_it_earns_its_work():
    own = probation.Probation(planner.Choice(None), search=None, most=1000, reward=10)
    assert own.review(found=500) is None and own.allowance == 2000
    assert own.review(found=500) is None and own.review(found=500) is None
    with pytest.raises(probation.Outlasted):
        own.review(found=500)


@pytest.mark.parametrize(("work", "goes_on"), [(1e9, False), (1e6, True)])
def test_a_slow_start_does_not_lower_the_bar_while_the_forecast_stands(monkeypatch, work, goes_on):
    """The challenger spends 10^6 on a class. That beats the start, but not the forecast."""
    _, race = misled(monkeypatch, "members", "relation")
    [holder], verdicts = race._entrants, []
    put_at(holder, work)

    def search(plan, theirs):
        theirs.allowance = theirs._most
        verdicts.append(theirs.keeps_pace(found=theirs._most // 10**6))
        return "taken over"

    monkeypatch.setattr(probation.Challengers, "far_faster", lambda *_: holder.best.plan)
    own = probation.Probation(planner.Choice(holder.best.plan, race, holder), search)
    own.allowance = 10**8
    assert own.review(found=10) == "taken over" and verdicts == [goes_on]


def test_a_rival_that_ends_with_too_few_classes_is_a_failure(monkeypatch):
    job, _ = misled(monkeypatch, "members", "relation", workers=1)
    honest = job.jobs_of
    job.jobs_of = lambda plan: honest(plan) if plan.strategy == "members" else []
    monkeypatch.setattr(tuning, "LEAST_PATIENCE", 2e7)
    with pytest.raises(CheckError, match="and another only 0 in all"):
        job.run()


def test_shuffling_keeps_every_job_and_the_slices_of_a_node_together():
    jobs = dict(enumerate(Job(0, 1, (atom,), i, 3) for atom in range(20) for i in range(3)))
    order = list(shuffled(jobs))
    assert shuffled(jobs) == jobs and order != sorted(order)
    assert [jobs[number].slice for number in order] == [0, 1, 2] * 20
    assert all(order[i + 2] == order[i] + 2 for i in range(0, 60, 3))


@pytest.mark.slow
def test_clause_learning_is_not_chosen_for_millions_of_classes():
    job = classification(classify.load("complete-arcs", q=23))
    assert job.choose_plan().strategy == "points"


@pytest.mark.slow
def test_a_sample_that_died_out_loses_to_one_that_met_objects():
    """The parent test rejects all the objects of the first samples."""
    plan = classification(classify.load("one-factorizations", n=12)).choose_plan()
    assert plan.strategy == "elements" and plan.work > 1e12


def test_one_thread_pauses_at_the_same_point_every_time():
    job = classification(classify.load("graphs", n=8))
    plan = job.choose_plan()
    jobs = dict(enumerate(whole_search(job.executor.strategy(plan))))

    def until_paused():
        limit, work = SimpleNamespace(allowance=1_000_000), 0
        with contextlib.closing(job.executor.harvests(plan, jobs, 1, 0, probation=limit)) as all_:
            for harvest in all_:
                work += harvest.work
                if harvest.is_paused:
                    return work, harvest.unreported
        pytest.fail("the run never paused")

    work, found = until_paused()
    assert work >= 1_000_000 and 0 < found < GRAPHS
    assert until_paused() == (work, found)


def test_a_limit_cuts_planning_short():
    job = classification(classify.load("bracelets", n=100), limit=5)
    choice = planner.choose(job.engine, job.options.request(job.spec))
    assert choice.race.spent < tuning.MAX_PLANNING / 50
    assert job.run().classes == 5


def test_the_last_entry_gets_a_survey_before_a_long_search(monkeypatch):
    monkeypatch.setattr(tuning, "PLANNING_SHARE", 0)
    monkeypatch.setattr(tuning, "RIVALS_SHARE", 0)
    monkeypatch.setattr(tuning, "MAX_BUDGET", 4 * tuning.FIRST_BUDGET)
    race = race_of(classification(classify.load("graphs", n=12)), "relation", "elements", "members")
    monkeypatch.setattr(tuning, "NODE_COST", 1)
    race.winner(None)
    names = [entrant.candidate.strategy.name for entrant in race._entrants]
    assert names == ["relation", "elements", "members"]
