"""The race: how runs revise forecasts, what it may cost, and one plan taking over from another."""

import contextlib
import math
from dataclasses import replace

import pytest
from plans import classification

import classify
from classify.errors import CheckError
from classify.planning import constants, planner
from classify.planning.budget import budget_of
from classify.planning.entrant import Standings
from classify.planning.forecast import Forecast, Run
from classify.planning.race import Race
from classify.planning.trees import TreeEntrant
from classify.runs import classification as runs
from classify.search.jobs import Job, shuffled, whole_search
from classify.search.plan import LevelCost, Plan
from classify.search.strategies import STRATEGIES, Entry

GRAPHS = 274668  # on 9 vertices
PLAN = Plan("augmentation", "dlx", "elements", 2, levels=(LevelCost(1, 1e9),))


def after(forecast, *runs):
    last = Run()
    for run in runs:
        last = run.following(last)
    return forecast.after(last)


def test_a_run_that_ends_is_the_forecast():
    forecast = after(Forecast(PLAN, 1e9, 10, doubt=50), Run(3e7, 4, finished=6, jobs=6))
    assert (forecast.cost(classes=1e6), forecast.classes, forecast.is_exact) == (3e7, 4, True)


def test_jobs_that_outlast_their_share_raise_the_work_and_quick_ones_do_not_lower_it():
    sample = Forecast(PLAN, 1e9, 10)
    assert after(sample, Run(1e8, 0, finished=5, jobs=1000)).work > 1e10
    assert after(sample, Run(1e8, 0, finished=900, jobs=1000)).work == 1e9


def test_a_sample_with_too_few_classes_has_missed_work():
    assert Forecast(PLAN, 1e9, 99).cost(classes=9999) == pytest.approx(1e11)
    assert Forecast(PLAN, 1e9, 99999).cost(classes=9999) == 1e9


@pytest.mark.parametrize(
    ("objects", "change", "cost"), [(1e6, 1, 2e9), (1e6, 50, 1e11), (100, 1, 1e11)]
)
def test_unless_it_is_steady_and_has_met_enough_objects(objects, change, cost):
    forecast = Forecast(PLAN, 1e9, 99, objects=objects, change=change)
    assert forecast.cost(classes=9999) == pytest.approx(cost)


def test_a_refuted_forecast_is_doubted_as_far_as_it_was_wrong():
    forecast = after(Forecast(PLAN, 1e6, 0, doubt=50), Run(1e8))
    assert (forecast.work, forecast.doubt, forecast.is_refuted) == (2e8, 5000, True)


def test_steady_progress_settles_the_doubt_and_a_stall_does_not():
    sample, first = Forecast(PLAN, 1e10, 0, doubt=50), Run(1e8, 0, 20, 2000)
    assert after(sample, first, Run(2e8, 0, 40, 2000)).doubt == 1
    assert after(sample, first, Run(2e8, 0, 20, 2000)).doubt == 50


def test_a_guess_counts_only_once_its_run_has_a_pace():
    guess = Forecast(PLAN, 1e7, 0, doubt=math.inf)
    assert after(guess, Run(1e8, 9), Run(2e8, 9, 50, 100)).cost(1000) == math.inf
    assert after(guess, Run(1e8, 100)).cost(9999) == pytest.approx(2e10)


def test_a_slow_stretch_does_not_wipe_out_the_pace_of_an_earlier_run():
    sample = Forecast(PLAN, 1e10, 0)
    assert after(sample, Run(1e7, 1000), Run(1e8, 0)).pace == 1e4


def race_of(job, *names):
    request = job.options.request(job.spec)
    strategies = [own for name in names for own in STRATEGIES if own.name == name]
    field = [Entry(float, own.candidates(job.engine, request)) for own in strategies]
    return Race(job.engine, field, request)


def entrants_with(*forecasts):
    job = classification(classify.load("graphs", n=4))
    candidate = next(race_of(job, "members")._waiting[0].entry.candidates)
    entrants = [TreeEntrant(candidate, i) for i in range(len(forecasts))]
    for entrant, forecast in zip(entrants, forecasts):
        entrant.samples = [forecast]
    return entrants


@pytest.mark.parametrize(
    ("levels", "classes", "is_taken"), [(4, 0, False), (5, 0, True), (4, 7, True)]
)
def test_a_blind_survey_that_dies_out_early_does_not_replace_a_deep_one(levels, classes, is_taken):
    def sample(levels, work, classes):
        return Forecast(replace(PLAN, levels=PLAN.levels * levels), work, classes, doubt=50)

    [entrant] = entrants_with(sample(10, 1e10, 0))
    entrant._take_in([sample(levels, 1e6, classes)])
    assert [own.work for own in entrant.samples] == [1e6 if is_taken else 1e10]


def test_a_crowded_race_is_slower_to_admit_a_further_candidate_but_not_a_new_strategy():
    def handicaps(entrants):
        race = race_of(classification(classify.load("graphs", n=4)), "members", "elements")
        race.trees = entrants_with(*[Forecast(PLAN, 1e9, 10)] * entrants)
        race._waiting[0].last_cost = 1e7
        return [race._entry(waiting).handicap for waiting in race._waiting]

    (further, new), (further_in_crowd, new_in_crowd) = handicaps(2), handicaps(24)
    assert new_in_crowd == new < further < further_in_crowd


def test_a_blind_newcomer_leads_only_after_it_has_stood_a_run():
    first, other = entrants_with(Forecast(PLAN, 1e14, 0), Forecast(PLAN, 1e9, 0, doubt=2500))
    assert Standings([first, other], None).leader is first
    other.record(PLAN, Run(2e8))
    assert Standings([first, other], None).leader is other
    other.record(PLAN, Run(2e9))
    assert Standings([first, other], None).leader is first


def test_a_final_choice_doubts_a_blind_newcomer_more():
    first, other = entrants_with(Forecast(PLAN, 1e13, 0), Forecast(PLAN, 1e9, 0, doubt=2500))
    other.record(PLAN, Run(2e8))
    assert Standings([first, other], None).leader is other
    assert Standings([first, other], None, is_final=True).leader is first


def test_a_final_choice_tests_a_blind_leader_for_longer():
    standings = Standings(entrants_with(Forecast(PLAN, 1e9, 0, doubt=2500)), None)
    final, first = (budget_of(standings, 0, math.inf, is_final=own) for own in (True, False))
    assert final.leader > 5 * first.leader


def test_jobs_that_end_at_once_do_not_confirm_a_long_forecast():
    run = Run(1e8, 0, finished=20, jobs=40).following(Run(5e7, 0, finished=10, jobs=40))
    assert Forecast(PLAN, 1e9, 0, doubt=50).after(run).doubt == 1
    assert Forecast(PLAN, 1e12, 0, doubt=50).after(run).doubt == 50


def rivals_budget(work, classes, limit=None):
    standings = Standings(entrants_with(Forecast(PLAN, work, classes)), limit)
    return budget_of(standings, real=0, most=math.inf, is_final=True).rivals


def test_the_race_gets_a_falling_share_of_a_longer_search():
    shares = [rivals_budget(work, 10) / work for work in (1e9, 1e10, 1e11, 1e15)]
    assert shares == sorted(shares, reverse=True) and 0.1 < shares[0] <= 1 / 3
    assert rivals_budget(1e15, 10) == constants.MOST_FOR_RIVALS


def test_rivals_get_nothing_beside_a_fast_pace_or_a_low_limit():
    assert rivals_budget(1e12, classes=1e9) <= 0
    assert rivals_budget(1e12, classes=1e6, limit=5) < constants.ENTRY_FEE


def misled(monkeypatch, first, second, **options):
    """A job on graphs whose race has put the first strategy at next to nothing."""
    job = classification(classify.load("graphs", n=9), **options)
    race = race_of(job, first, second)
    race._admit(race._waiting[0])
    [holder] = race.trees
    plan = replace(holder.best(0).plan, levels=(LevelCost(1, 1e6),))
    holder.samples = [Forecast(plan, 1e6, 1)]
    choice = planner.Choice(race.start(holder, holder.samples[0]), race)
    monkeypatch.setattr(runs, "choose", lambda *_, **__: choice)
    monkeypatch.setattr("classify.planning.budget.BEST_PACE", 0)
    return job


@pytest.fixture
def strategies_run(monkeypatch):
    seen, honest = [], runs.Classification.jobs_of

    def jobs_of(job, plan):
        seen.append(plan.strategy)
        return honest(job, plan)

    monkeypatch.setattr(runs.Classification, "jobs_of", jobs_of)
    return seen


@pytest.mark.parametrize("workers", [1, 2])
def test_a_faster_rival_takes_over(monkeypatch, strategies_run, workers):
    job = misled(monkeypatch, "members", "relation", workers=workers)
    summary = job.run(examples=50)
    assert (strategies_run[0], strategies_run[-1]) == ("members", "relation")
    assert (summary.classes, summary.labelled, summary.complete) == (GRAPHS, 2**36, True)
    forms = {job.engine.labeller.form(atoms) for atoms in job._examples}
    assert len(forms) == len(job._examples) == 50


def test_a_paused_run_may_win_its_place_back_and_goes_on_where_it_stood(
    monkeypatch, strategies_run
):
    monkeypatch.setattr(constants, "FIRST_PAUSE", 1e6)
    job = misled(monkeypatch, "relation", "members", workers=1)
    plan, race = runs.choose()
    other = next(race._waiting[1].entry.candidates).plan_to_the_end(0)
    turns = [other, plan, other]
    race.review = lambda *_: turns.pop(0) if turns else plan
    summary = job.run()
    assert strategies_run == ["relation", "members"] and not turns
    assert (summary.classes, summary.labelled, summary.complete) == (GRAPHS, 2**36, True)


def test_a_rival_that_ends_with_too_few_classes_is_a_failure(monkeypatch):
    job = misled(monkeypatch, "members", "relation", workers=1)
    honest = job.jobs_of
    job.jobs_of = lambda plan: honest(plan) if plan.strategy == "members" else []
    with pytest.raises(CheckError, match="and another only 0 in all"):
        job.run()


@pytest.mark.parametrize(
    ("name", "parameters"),
    [("designs", {"v": 10, "k": 3, "index": 2}), ("ramsey-graphs", {"n": 17, "s": 4, "t": 4})],
)
def test_the_plan_does_not_depend_on_the_threads_or_the_part(name, parameters):
    jobs = [
        classification(classify.load(name, **parameters), workers=1 + i, part=(i, 2))
        for i in range(2)
    ]
    one, two = (job.choose_plan() for job in jobs)
    assert one == two and one.levels
    assert jobs[0].jobs_of(one) == jobs[1].jobs_of(two)


def test_a_survey_that_is_paused_comes_to_the_same_forecasts():
    job = classification(classify.load("steiner-triple-systems", v=15))
    standings, results = Standings(entrants_with(Forecast(PLAN, 1e30, 1)), None), []
    for is_interrupted in (False, True):
        candidate = next(race_of(job, "elements")._waiting[0].entry.candidates)
        entrant = TreeEntrant(candidate, 0)
        survey = entrant.survey.forecasts(1_000_000)
        with pytest.raises(StopIteration) as end:
            for step in range(10**6):
                next(survey)
                if is_interrupted and step == 3:
                    entrant._sprint(candidate.plan_to_the_end(0), standings.limit)
        results.append(end.value.value)
    assert results[0] == results[1] != []


def test_listing_the_jobs_stops_at_a_level_that_far_outlasts_its_forecast():
    job = classification(classify.load("designs", t=3, v=20, k=4, index=1), workers=1)
    candidate = next(race_of(job, "elements")._waiting[0].entry.candidates)
    plan = candidate.plan_to_the_end(0)
    plan = replace(plan, levels=(LevelCost(1, 1e7),) * (plan.depth + 1))
    assert 0 < len(job.jobs_of(plan)) <= 100


def test_shuffling_keeps_every_job_and_the_slices_of_a_node_together():
    jobs = dict(enumerate(Job(0, 1, (atom,), i, 3) for atom in range(20) for i in range(3)))
    order = list(shuffled(jobs))
    assert shuffled(jobs) == jobs and order != sorted(order)
    assert [jobs[number].slice for number in order] == [0, 1, 2] * 20
    assert all(order[i + 2] == order[i] + 2 for i in range(0, 60, 3))


def test_one_thread_pauses_at_the_same_point_every_time(monkeypatch):
    monkeypatch.setattr(constants, "FIRST_PAUSE", 1e6)
    job = classification(classify.load("graphs", n=9))
    plan = job.choose_plan()
    jobs = dict(enumerate(whole_search(job.executor.strategy(plan))))

    def until_paused():
        work = 0
        with contextlib.closing(job.executor.harvests(plan, jobs, 1, 0, pauses=True)) as harvests:
            for harvest in harvests:
                work += harvest.work
                if harvest.is_paused:
                    return work, harvest.unreported
        pytest.fail("the run never paused")

    work, found = until_paused()
    assert work >= 1_000_000 and 0 < found < GRAPHS
    assert until_paused() == (work, found)


def test_a_limit_cuts_the_race_short():
    job = classification(classify.load("bracelets", n=100), limit=5)
    choice = planner.choose(job.engine, job.options.request(job.spec))
    assert choice.race.spent < constants.FIRST_PAUSE
    assert job.run().classes == 5


def test_every_strategy_gets_a_turn_before_a_long_search():
    job = classification(classify.load("one-factorizations", n=12))
    race = race_of(job, "elements", "orbitwise", "members")
    race.request = replace(race.request, allowance=4e8)
    race.run(is_final=True)
    assert {own.candidate.strategy.name for own in race.trees} == {
        "elements",
        "orbitwise",
        "members",
    }


def test_the_sat_solver_stands_in_where_clause_learning_is_off():
    spec = classify.load("mutilated-boards", columns=24)
    plan = classification(spec, without=frozenset({"learning"})).choose_plan()
    assert (plan.strategy, plan.backend) == ("elements", "sat")


@pytest.mark.slow
def test_clause_learning_is_not_chosen_for_millions_of_classes():
    job = classification(classify.load("complete-arcs", q=23))
    assert job.choose_plan().strategy == "points"


@pytest.mark.slow
def test_a_sample_that_died_out_loses_to_one_that_met_objects():
    """The parent test rejects all the objects of the first samples."""
    plan = classification(classify.load("one-factorizations", n=12)).choose_plan()
    assert plan.strategy == "elements" and plan.work > 1e12
