"""One classification from spec to summary, however its jobs are run."""

import contextlib
import json
import math
import time
import warnings
from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from classify import _core, activity
from classify.backends.registry import LATTICE, NATIVE
from classify.certificates.cubes import PLAN, covering_cubes
from classify.certificates.writing import claim_folder, piece_file
from classify.compile.driver import Compiled, compile_spec
from classify.errors import CheckError, ClassifyError, RunError
from classify.groups.naming import Groups, groups_of
from classify.language.calls import own_functions_of
from classify.output.files import Write
from classify.output.representative import Representative, examples_among
from classify.planning.forecast import Run
from classify.planning.planner import Choice, choose
from classify.problem.objective import optimum_of
from classify.runs.execution import EVERY_RECORD, Executor, Harvest
from classify.runs.fingerprints import SEARCH_VERSION, search_fingerprint, spec_fingerprint
from classify.runs.forecast import Progress
from classify.runs.optimizing import Outdone, folder_of, until_best, withheld
from classify.runs.options import Aim, Options, compiled_for, settled
from classify.runs.requests import check_same, request_of
from classify.runs.resuming import age_of, start_again
from classify.runs.second_searches import compared
from classify.runs.summary import Setting, Summary
from classify.runs.takeovers import Search, to_the_end, with_takeovers
from classify.runs.totals import Totals, higher
from classify.search.examples import good_score
from classify.search.jobs import Job, shuffled, split_search, whole_search
from classify.search.plan import Plan, plan_from_json, plan_to_json
from classify.search.strategies import is_metered, strategy_of
from classify.search.tuning import LISTING_UNDER_LIMIT, MOST_LISTING
from classify.spec.model import Spec

if TYPE_CHECKING:
    from classify.estimates.estimation import Estimate
    from classify.runs.directory import RunDirectory

_WORTH_SPLITTING = 3e7
_STORED_EXAMPLES = 12
_PLANNING_SHARE, _SAMPLING_SHARE = 0.2, 0.3  # of an estimate's time: at most, and at least


class Classification:
    def __init__(self, spec: Spec, options: Options, compiled: Compiled | None = None) -> None:
        self.spec = spec
        self.options = settled(spec, options)
        self.executor = Executor(compiled or compiled_for(spec, self.options), self.options)
        self.engine = self.executor.engine
        self.warnings = self.executor.compiled.warnings
        self.notify: Callable[[str], None] = warnings.warn  # of what is no error and no result
        self._examples: list[list[int]] = []
        self._examples_of = self
        self._may_change_plan = False
        self._choice: Choice | None = None

    @cached_property
    def groups(self) -> Groups:
        if self.engine.problem.is_of_codes:
            from classify.codes.problem import groups_of_codes

            return groups_of_codes(self.engine.problem)
        return groups_of(self.executor.compiled.spec, self.executor.compiled.problem)

    def examples(self, count: int) -> list[Representative]:
        engine = self._examples_of.engine
        records = map(_core.Describer(engine.goal).describe, self._examples[:count])
        return examples_among(engine.problem, records)

    def stored_examples(
        self, directory: "RunDirectory"
    ) -> tuple["Classification", list[list[int]]]:
        """With the classification whose atoms they are in."""
        if not self.engine.problem.has_declared_atoms and (examples := directory.fact("examples")):
            return Classification(self.spec, self.options, compile_spec(self.spec)), examples
        examples = directory.fact(self._examples_fact) or []
        if sum(bool(shape.set_map) for shape in self.engine.problem.find) > 1:
            # An earlier release may have held only some of these maps, and so had other atoms.
            examples = examples if all(map(self._is_solution, examples)) else []
        return self, examples

    def _is_solution(self, atoms: list[int]) -> bool:
        are_atoms = max(atoms, default=0) < len(self.engine.problem.atoms)
        return are_atoms and self.engine.full_checker.witness(atoms) is not None

    @property
    def _examples_fact(self) -> str:
        return "examples" if self.engine.problem.has_declared_atoms else "examples in slots"

    @property
    def _optimizes(self) -> bool:
        return self.spec.objective is not None and self.options.aim is None

    def _with_options(self, options: Options, compiled: Compiled | None = None) -> "Classification":
        return Classification(self.spec, options, compiled)

    def aiming(self, aim: Aim, **changes: Any) -> "Classification":
        """One of the searches of a run that optimizes."""
        job = self._with_options(replace(self.options, aim=aim, **changes), self.executor.compiled)
        job.notify = self.notify
        kind = self.spec.objective and self.spec.objective.kind
        activity.note(best=optimum_of(aim.score, kind) if kind and aim.score is not None else None)
        return job

    def first_search(self) -> "Classification":
        return self.aiming(self._first_aim) if self._optimizes else self

    @cached_property
    def _first_aim(self) -> Aim:
        activity.begin("looking for a good object")
        score = good_score(self.engine)
        return Aim(score, score)

    @cached_property
    def best_aim(self) -> Aim:
        """By searches that only count."""

        def search(aim: Aim) -> Aim:
            plain = {"count_only": True, "verify": False, "explains_zero": False}
            self.aiming(aim, limit=None, format=None, keep=None, **plain).run()
            return aim

        return until_best(search, self._first_aim, is_part=bool(self.options.part))

    def choose_plan(self) -> Plan:
        if self.options.certificate:
            return PLAN
        request = self.options.request(self.spec)
        choice = choose(self.engine, request, is_final=not self._may_change_plan)
        self._choice = choice if self._may_change_plan else None  # its samples take memory
        return choice.plan

    def _first_choice(self) -> Choice:
        """For a run that may change its plan. It has no race if the plan comes from elsewhere."""
        self._may_change_plan = True
        try:
            plan = self.choose_plan()
            return self._choice or Choice(plan)
        finally:
            self._may_change_plan, self._choice = False, None

    def estimate(self, seconds: float, samples: int | None, seed: int, sampler: str) -> "Estimate":
        from classify.estimates.estimation import estimate_search

        if self._optimizes:
            found = self.first_search().estimate(seconds, samples, seed, sampler)
            note = "These are the classes at least as good as the best that a short search found."
            if self._first_aim.bound is None:
                note = "A short search found no object, so these are the classes of every score."
            return replace(found, notes=(note, *found.notes))
        started = time.monotonic()
        request = self.options.request(self.spec)
        if samples is None:
            request = replace(request, allowance=_PLANNING_SHARE * seconds * 1e9)
        plan = choose(self.engine, request).plan
        activity.begin("sampling")
        left = max(seconds - (time.monotonic() - started), _SAMPLING_SHARE * seconds)
        found = estimate_search(
            self.engine, plan, left, samples, seed, sampler, self.options.threads
        )
        return replace(found, **self.groups._asdict())

    def jobs_of(self, plan: Plan) -> list[Job]:
        options, strategy = self.options, self.executor.strategy(plan)
        activity.begin("listing the jobs")
        is_divided = options.is_divided
        is_alone = options.threads == 1 and not is_divided
        if options.certificate:
            return covering_cubes(self.engine)
        if strategy_of(plan).gains_when_whole and is_alone:
            return [job._replace(level=plan.depth) for job in whole_search(strategy)]
        is_short = plan.levels and plan.work < _WORTH_SPLITTING
        if plan.method == "recorded" or (is_short and not is_divided):
            return whole_search(strategy)
        most = LISTING_UNDER_LIMIT if options.limit and not is_divided else MOST_LISTING
        return split_search(
            self.engine,
            plan,
            strategy,
            options.threads,
            verify=options.verify,
            most=most,
            is_alone=is_alone,
            is_divided=is_divided,
        )

    def _example(self) -> Harvest | None:
        """Where any one class will do, and no flag asks for a certain way to it."""
        options = self.options
        is_plain = options.method == "augmentation" and options.backend in ("auto", LATTICE)
        if options.limit != 1 or options.part or options.verify or not is_plain:
            return None
        activity.begin("looking for an example")
        return self.executor.example()

    def records(self, seconds: float = math.inf) -> Iterator[_core.Record]:
        """One from each class, unless the time runs out."""
        with contextlib.closing(self.record_harvests(seconds)) as harvests:
            for harvest in harvests:
                yield from harvest.records

    def record_harvests(self, seconds: float = math.inf) -> Generator[Harvest, None, None]:
        if self._optimizes:
            yield from self.aiming(self.best_aim).record_harvests(seconds)
            return
        if example := self._example():
            yield example
            return
        is_lazy = seconds < math.inf
        plan = self.choose_plan()
        deadline = time.monotonic() + seconds
        jobs = self._own(
            whole_search(self.executor.strategy(plan)) if is_lazy else self.jobs_of(plan)
        )
        with contextlib.closing(self._harvests(plan, jobs, None, EVERY_RECORD)) as harvests:
            for harvest in harvests:
                yield harvest
                if time.monotonic() > deadline:
                    return

    def run(self, write: Write | None = None, examples: int = 0) -> Summary:
        activity.note(warnings=self.warnings)
        if self.options.certificate and self.executor.statement:
            claim_folder(self.options.certificate, self.executor.statement, self.options.part)
        if self._optimizes:
            return self._optimize(write, examples)
        lines = 0

        def counted(text: bytes) -> None:
            nonlocal lines
            assert write
            write(text)
            lines += text.count(b"\n")

        summary = self._run(counted if write else None, examples)
        due = summary.totals.written if self.options.keep else summary.classes
        if write and self.options.format and lines != due:
            raise RunError(f"{lines} objects were written, but {due} were counted")
        return summary

    def _optimize(self, write: Write | None, examples: int) -> Summary:
        run_dir, is_part = self.options.run_dir, bool(self.options.part)

        def search(aim: Aim) -> Summary:
            job = self.aiming(aim, run_dir=run_dir and folder_of(run_dir, aim))
            summary = withheld(lambda held: job.run(held, examples), write, run_dir)
            self._examples_of, self._examples = job._examples_of, job._examples
            return summary

        if run_dir is None:
            # A search that its limit ends would not show that nothing is better.
            first = self.best_aim if self.options.limit else self._first_aim
            return until_best(search, first, is_part=is_part)
        from classify.runs.directory import open_directory

        with open_directory(run_dir, to_run=True) as directory:
            request = request_of(self.spec, self.options, directory)
            check_same(directory, request)
            directory.note({"request": directory.fact("request") or request})
            first = Aim(*stored) if (stored := directory.fact("aim")) else self._first_aim
            return until_best(search, first, is_part=is_part, directory=directory)

    def _run(self, write: Write | None, examples: int) -> Summary:
        if example := self._example():
            _Streamer(write).store(example)
            self._examples = example.examples
            backend = LATTICE if self.options.backend == LATTICE else NATIVE
            setting = self.setting("augmentation", backend, spec_fingerprint(self.spec), 1)
            return Summary(setting, example.cut_short[0], False, warnings=self.warnings).sealed(())
        if not write and self.options.may_change_plan:
            return self._search_with_takeovers(examples)
        with contextlib.ExitStack() as stack:
            client = None
            if self.options.scheduler:
                from classify.runs.cluster import connect

                client = connect(self.options.scheduler)
                stack.callback(client.close, timeout=1)
            if self.options.run_dir is None:
                plan = self.choose_plan()
                jobs = self.jobs_of(plan)
                streamer = _Streamer(write, stack.enter_context(self._piece()))
                return to_the_end(self._searching(plan, jobs, client, streamer, examples))
            from classify.runs.directory import open_directory

            directory = stack.enter_context(open_directory(self.options.run_dir, to_run=True))
            summary = self._resume(directory, client)
            activity.begin("writing")
            for text in directory.catalogue() if write else ():
                assert write
                write(text)
            if prove := stack.enter_context(self._piece()):
                for text in directory.lemmas():
                    prove(text)
            return summary

    def _search_with_takeovers(self, examples: int) -> Summary:
        """Nothing leaves this run until it ends, so another plan may take it over."""

        def search(plan: Plan) -> Search:
            jobs = self.jobs_of(plan)
            return self._searching(
                plan, jobs, None, _Streamer(None), examples, pauses=bool(race) and is_metered(plan)
            )

        plan, race = self._first_choice()
        return with_takeovers(race, plan, search) if race else to_the_end(search(plan))

    def _piece(self) -> contextlib.AbstractContextManager[Write | None]:
        """Of the certificate, if one is wanted."""
        folder, statement, aim = self.options.certificate, self.executor.statement, self.options.aim
        if not (folder and statement):
            return contextlib.nullcontext()
        return piece_file(folder, statement, self.options.part, aim.bound if aim else None)

    def _own(self, jobs: list[Job]) -> dict[int, Job]:
        index, count = self.options.part or (0, 1)
        return {number: jobs[number] for number in range(index, len(jobs), count)}

    def _resume(self, directory: "RunDirectory", client: Any) -> Summary:
        options, request = self.options, request_of(self.spec, self.options, directory)
        check_same(directory, request)
        self._examples = directory.fact(self._examples_fact) or []
        spoilt = directory.spoilt_jobs() if options.format else []
        age = age_of(directory, self.spec, options, self.executor.compiled)
        if not spoilt and not age.is_void and (summary := directory.summary()):
            self._examples_of, self._examples = self.stored_examples(directory)
            summary = replace(summary, setting=replace(summary.setting, **self.groups._asdict()))
            return replace(summary, warnings=tuple(dict.fromkeys(self.warnings + summary.warnings)))
        directory.claim()
        check_same(directory, request)  # where the lock does not hold, a run may have just begun
        if age.is_older:
            self.notify(start_again(directory, age))
            self._examples = []
            request["spec or parameters"] = spec_fingerprint(self.spec)
        plan = plan_from_json(stored) if (stored := directory.fact("plan")) else self.choose_plan()
        jobs = self.jobs_of(plan)
        fingerprint = self._setting(plan, jobs).fingerprint
        if not stored:
            blank = Summary(self._setting(plan, jobs), Totals(), False, options.part)
            facts = {"request": request, "plan": plan_to_json(plan), "fingerprint": fingerprint}
            directory.note(facts | {"search_version": SEARCH_VERSION, "blank": blank.to_json()})
        elif directory.fact("fingerprint") != fingerprint:
            raise ClassifyError(
                f"the run directory {directory.path} is damaged: its jobs are not those of its plan"
            )
        directory.drop_unfinished(spoilt)
        summary = to_the_end(self._searching(plan, jobs, client, directory, _STORED_EXAMPLES))
        directory.note({"summary": summary.to_json()})
        return summary

    def _searching(
        self,
        plan: Plan,
        jobs: list[Job],
        client: Any,
        store: "RunDirectory | _Streamer",
        examples: int,
        *,
        pauses: bool = False,
    ) -> Search:
        own, threads = self._own(jobs), self.options.threads
        done, totals = store.progress()
        left = {number: job for number, job in own.items() if number not in done}
        shown, work = [] if pauses else self._examples, 0
        if pauses:
            harvests = self.executor.harvests(plan, shuffled(left), threads, examples, pauses=True)
        else:
            harvests = self._harvests(plan, left, client, examples)
        progress = Progress(plan, self.options, len(jobs), len(own), len(left))
        progress.note(len(done), totals.classes)
        with contextlib.closing(harvests):
            for harvest in harvests:
                store.store(harvest)
                if len(shown) < examples and harvest.examples:
                    shown = (shown + harvest.examples)[:examples]
                    store.note({self._examples_fact: shown})
                if done & harvest.finished.keys():
                    raise RunError("a job reported twice")
                done |= harvest.finished.keys()
                for more in (*harvest.finished.values(), *harvest.cut_short):
                    totals.add(more)
                progress.note(len(done), totals.classes + harvest.unreported, harvest.work)
                if not self.options.part:  # a part would only repeat the same jobs
                    self._heed_score(totals)
                work += harvest.work
                if harvest.is_paused:
                    yield Run(work, totals.classes + harvest.unreported, len(done), len(own))
        self._examples = shown
        self._heed_score(totals)
        complete = done == own.keys()
        if not complete and totals.classes != self.options.limit:
            raise RunError(f"{len(own) - len(done)} of the {len(own)} jobs never reported")
        slices = max((job.slices for job in jobs), default=1)
        summary = Summary(self._setting(plan, jobs), totals, complete, self.options.part, slices)
        summary = replace(summary.sealed(done), warnings=self.warnings)
        aim = self.options.aim
        if complete and aim and aim.score is not None and not (totals.classes or self.options.part):
            raise CheckError(f"a check failed: the search missed an object of score {aim.score}")
        return self._concluded(summary) if complete else summary

    def _harvests(
        self, plan: Plan, jobs: Mapping[int, Job], client: Any, records: int
    ) -> Generator[Harvest, None, None]:
        if not client:
            return self.executor.harvests(plan, jobs, self.options.threads, records)
        from classify.runs.cluster import cluster_harvests

        return cluster_harvests(client, self.spec, self.options, plan, jobs, records)

    def _heed_score(self, totals: Totals) -> None:
        aim = self.options.aim
        if aim and totals.best is not None and higher(totals.best, aim.score) != aim.score:
            raise Outdone(totals.best)

    def _concluded(self, summary: Summary) -> Summary:
        if self.options.verify and not summary.failed_checks:
            summary = compared(summary, self.engine, self.options, self._second_search)
        if self.options.explains_zero and not summary.classes and not self.options.part:
            from classify.checking.conflicts import find_conflict

            activity.begin("looking for why there is no object")
            conflict = find_conflict(self.executor.compiled, self.engine)
            summary = replace(summary, conflict=tuple(conflict or ()))
        return summary

    def _second_search(self, options: Options) -> "Classification":
        job = self._with_options(options)
        job.notify = self.notify
        return job

    def _setting(self, plan: Plan, jobs: list[Job]) -> Setting:
        bound = self.options.aim.bound if self.options.aim else None
        fingerprint = search_fingerprint(self.spec, plan, jobs, bound, self.options.without)
        return self.setting(plan.method, plan.backend, fingerprint, len(jobs))

    def setting(self, method: str, backend: str, fingerprint: str, jobs: int) -> Setting:
        spec, problem = self.spec, self.engine.problem
        return Setting(
            name=spec.name or spec.file,
            spec=spec.text,
            parameters=json.loads(json.dumps(spec.settings)),
            statistic_names=tuple(statistic.name for statistic in problem.statistics),
            searched_order=self.engine.order,
            method=method,
            backend=backend,
            count_only=self.options.count_only,
            verify=self.options.verify,
            fingerprint=fingerprint,
            jobs=jobs,
            objective=spec.objective.kind if spec.objective else None,
            functions=own_functions_of(spec),
            **self.groups._asdict(),
        )


class _Streamer:
    """Stands in for a run directory: remembers nothing, and writes output as it comes."""

    def __init__(self, write: Write | None, prove: Write | None = None) -> None:
        self._write, self._prove = write, prove

    def progress(self) -> tuple[set[int], Totals]:
        return set(), Totals()

    def store(self, harvest: Harvest) -> None:
        for _, text in harvest.texts:
            assert self._write
            self._write(text)
        for _, text in harvest.lemmas:
            assert self._prove
            self._prove(text)

    def note(self, facts: Mapping[str, object]) -> None:
        """Nothing is kept."""
