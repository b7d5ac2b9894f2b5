"""Runs jobs in this process and reports what they yield."""

from collections import Counter
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING

from classify import _core
from classify.backends.protocol import Stopped
from classify.backends.registry import BUILT_IN, load_backend
from classify.certificates.writing import lines_of
from classify.checking.validity import Judging, judge_of
from classify.compile.driver import Compiled
from classify.errors import CheckError, ClassifyError, RunError
from classify.failures import explained
from classify.output.formats import layout_of
from classify.output.representative import Representative
from classify.planning import constants
from classify.problem.objective import at_least
from classify.problem.problem import Problem
from classify.runs.keeping import compile_keep
from classify.runs.options import Aim, Options
from classify.runs.totals import Totals, totals_of
from classify.search.engine import Engine
from classify.search.examples import find_example
from classify.search.jobs import UNLIMITED_WORK, Job
from classify.search.learning import use_learning
from classify.search.plan import Plan
from classify.search.start import StartedEngine
from classify.search.strategies import build, is_metered, strategy_of
from classify.search.threads import keep_room_for_a_solver, threads_that_fit
from classify.search.views import viewed

if TYPE_CHECKING:
    from classify.checking.comparison import Comparison

EVERY_RECORD = 1 << 62
_POLL_SECONDS = 0.1
_MAX_REMEMBERED = 200_000
_EACH_COMPARED = 16  # classes whose neighbours are compared; after them, ever fewer


@dataclass
class Harvest:
    """What came in since the last one. A job's text and lemmas come no later than its totals."""

    texts: list[tuple[int, bytes]] = field(default_factory=list)
    lemmas: list[tuple[int, bytes]] = field(default_factory=list)  # as a certificate's lines
    records: list[_core.Record] = field(default_factory=list)
    origins: list[int] = field(default_factory=list)  # of each record: its job, or its input
    examples: list[list[int]] = field(default_factory=list)
    finished: dict[int, Totals] = field(default_factory=dict)
    cut_short: list[Totals] = field(default_factory=list)
    unreported: int = 0
    work: int = 0
    is_paused: bool = False


class Executor:
    """Everything that can be refused is refused on construction, before any search."""

    def __init__(self, compiled: Compiled, options: Options) -> None:
        self.compiled, self.options = compiled, options
        self.layout = None
        if options.format:
            self.layout = layout_of(compiled.problem, options.format, not options.count_only)
        self.keep = None
        if options.keep:
            self.keep = compile_keep(compiled, options.keep, options.count_only)
        self._aim = options.aim or Aim(None, None)
        problem = compiled.problem
        if options.certificate:
            from classify.certificates import statement

            problem = statement.without_guises(problem)
        self.engine = _engine_for(problem, self._aim.bound, options)
        self.statement = None
        if options.certificate:
            statement.check_certifiable(self.engine)
            self.statement = statement.Statement(compiled.spec, problem, self.engine)
            use_learning(self.engine, self.statement.learning(self._aim.bound))
        self._strategies: dict[Plan, _core.Strategy] = {}
        self._rechecked = 0
        self._comparison: Comparison | None = None
        self._compared = 0  # and not yet reported

    def strategy(self, plan: Plan) -> _core.Strategy:
        if plan not in self._strategies or plan.method == "recorded":  # that one holds its table
            self._strategies[plan] = build(self.engine, plan)
        return self._strategies[plan]

    @cached_property
    def _unbounded(self) -> Engine:
        is_whole = self._aim.bound is None and not self.options.start
        if is_whole or self.compiled.problem.is_of_codes:
            return self.engine
        return Engine(self.compiled.problem, verify=True, without=self.options.without)

    @cached_property
    def _judge(self) -> Judging:
        return judge_of(self.compiled, self._unbounded, self._aim.score)

    def harvests(
        self,
        plan: Plan,
        jobs: Mapping[int, Job],
        threads: int,
        records: int,
        taken: int = 0,
        *,
        pauses: bool = False,
    ) -> Generator[Harvest, None, None]:
        """`records` is how many classes of each job to hand over as data. `taken` classes
        count towards the limit already. If it `pauses`, it does so each time its work doubles."""
        options, numbers = self.options, list(jobs)
        if options.verify and self._comparison is None and not self.engine.problem.is_of_codes:
            from classify.checking.comparison import Comparison

            on_terms = strategy_of(plan).runs_on_terms
            self._comparison = Comparison(self.compiled, self._unbounded, on_terms=on_terms)
            self._compared += self._comparison.at_random()
        wishes = _core.Wishes()
        wishes.count_only, wishes.verify = options.count_only, options.verify
        wishes.fault = _core.Fault[options.fault]
        wishes.records = EVERY_RECORD if options.verify else records
        wishes.generators = records == EVERY_RECORD
        wishes.lemmas = self.statement is not None
        wishes.limit = options.limit - taken if options.limit else 0
        wishes.allowance = int(constants.FIRST_PAUSE) if pauses else UNLIMITED_WORK
        wishes.score = self._aim.score
        if self.layout:
            wishes.layout = self.layout
        is_outside = not is_metered(plan)
        solver = (
            _solver_opener(viewed(self.engine, plan.view), plan.backend) if is_outside else None
        )
        native = [job.native() for job in jobs.values()]
        strategy, threads = self.strategy(plan), threads_that_fit(threads)
        try:
            runner = _core.Runner(
                strategy, self.engine.goal, wishes, native, threads, solver, self.keep
            )
        except RuntimeError as error:
            raise RunError(str(error)) from None
        rechecked: Counter[int] = Counter()
        work = 0
        try:
            while not runner.is_done():
                harvest = Harvest()
                for event in _polled(runner, plan.backend):
                    number = numbers[event.job]
                    self._gather(event, number, records, rechecked, harvest)
                    if self.statement:
                        lines = lines_of(self.statement, event, number, jobs[number])
                        harvest.lemmas.append((number, lines))
                harvest.is_paused = runner.is_paused()
                harvest.unreported = runner.unreported()
                harvest.work = runner.work_done() - work
                work += harvest.work
                yield harvest
                if harvest.is_paused:
                    runner.allow(2 * work)
        finally:
            runner.close()

    def example(self) -> Harvest | None:
        """A harvest of one class, if a short search with no plan finds any."""
        atoms = find_example(self.engine, self.options.backend or "auto")
        describer = _core.Describer(self.engine.goal)
        if atoms is None or (self.options.aim and describer.score(atoms) != self._aim.score):
            return None
        record, totals = describer.describe(atoms), Totals(completions=1, score=self._aim.score)
        totals.add_record(record, self.engine.problem)
        harvest = Harvest(records=[record], examples=[record.atoms], cut_short=[totals])
        if self.options.count_only:
            totals.orders.clear()
            totals.statistics.clear()
        if self.layout and (not self.keep or self.keep(record.aut, record.statistics)):
            harvest.texts, totals.written = [(0, self.layout.write(record))], 1
        return harvest

    def _gather(
        self, event: _core.Event, job: int, wanted: int, rechecked: Counter[int], harvest: Harvest
    ) -> None:
        records, text, tally = event.records, event.text, event.tally
        if self.options.verify:
            for record in records:
                self._recheck(record)
            rechecked[job] += len(records)
        if wanted == EVERY_RECORD:
            harvest.records += records
            harvest.origins += [job] * len(records)
        elif len(harvest.examples) < wanted:
            harvest.examples += [record.atoms for record in records[:wanted]]
        if text:
            harvest.texts.append((job, text))
        if tally is not None:
            totals = totals_of(tally, self._aim.score, self.engine.problem)
            totals.rechecked = rechecked.pop(job, 0)
            totals.compared, self._compared = self._compared, 0
            if event.whole:
                harvest.finished[job] = totals
            else:
                harvest.cut_short.append(totals)

    def _recheck(self, record: _core.Record) -> None:
        self._rechecked += 1
        cause = self._judge.fault(record.atoms)
        # Counting patterns directly is slow, so statistics are checked on ever fewer classes.
        is_due = self._rechecked.bit_count() == 1 and self._rechecked.bit_length() % 3 == 1
        if not cause and is_due and not self.options.count_only:
            cause = self._judge.statistics_fault(record)
        if cause:
            shown = Representative(self.compiled.problem, record)
            raise CheckError(f"a representative is wrong: {cause}\n{shown}")
        is_compared = self._rechecked <= _EACH_COMPARED or self._rechecked.bit_count() == 1
        if is_compared and self._comparison:
            self._compared += self._comparison.near(record.atoms)


def _engine_for(problem: Problem, bound: int | None, options: Options) -> Engine:
    if problem.is_of_codes:
        from classify.search.code_engine import CodeEngine

        return CodeEngine(
            problem,
            bound,
            verify=options.verify,
            without=options.without,
            has_inputs=bool(options.start),
        )
    make_engine = partial(StartedEngine, start=options.start) if options.start else Engine
    return make_engine(at_least(problem, bound), verify=options.verify, without=options.without)


def _polled(runner: _core.Runner, backend: str) -> list[_core.Event]:
    try:
        return runner.poll(_POLL_SECONDS)
    except ClassifyError:
        raise
    except MemoryError:
        raise RunError("the search ran out of memory") from None
    except Exception as error:
        if backend in BUILT_IN:
            raise explained(error) from error
        raise RunError(f"the search with the backend '{backend}' broke off: {error!r}") from error


def _solver_opener(
    engine: Engine, name: str
) -> Callable[[Stopped], Callable[[Sequence[int]], Iterator[list[int]]]]:
    kind = load_backend(name)
    if name == "cpsat":  # it starts threads of its own
        keep_room_for_a_solver(name)

    def open_solver(stopped: Stopped) -> Callable[[Sequence[int]], Iterator[list[int]]]:
        backend = kind(engine.circuit, engine.atoms, stopped)

        def completions(assumptions: Sequence[int]) -> Iterator[list[int]]:
            seen: set[frozenset[int]] = set()  # a repeat would be counted as a new class
            for variables in backend.completions(assumptions):
                key = frozenset(variables)
                if key in seen:
                    raise RunError(f"the backend '{name}' listed a completion twice")
                if len(seen) * len(key) < _MAX_REMEMBERED:
                    seen.add(key)
                yield sorted(variable - 1 for variable in key)

        return completions

    return open_solver
