"""Races the candidates on counted work. docs/internals/planning.md describes the race."""

import contextlib
import math
from collections import deque
from collections.abc import Iterable

from classify import activity
from classify.planning.probing import OutOfAllowance, Sampler
from classify.planning.survey import ClassCount, Option, Survey
from classify.planning.trial import Trial
from classify.search import tuning
from classify.search.engine import Engine
from classify.search.plan import Request
from classify.search.strategies import Entry
from classify.search.strategies.interface import Candidate


class Entrant:
    def __init__(self, candidate: Candidate, sampler: Sampler, classes: ClassCount) -> None:
        self.candidate, self.sampler, self.classes = candidate, sampler, classes
        self.options: list[Option] = []
        self.first_spent = 0.0
        self.price = 0.0  # of its next survey; infinite where that could tell nothing new
        self._budget = 0  # of its last survey
        first = tuning.FIRST_BUDGET + tuning.BUDGET_PER_LITERAL * candidate.size
        self._next_budget = min(first, tuning.MAX_FIRST_BUDGET)
        self.earlier_work = 0.0  # by the survey before that
        self.least_sighted_cost = math.inf  # after any survey whose best depth saw classes
        self._works: list[float] = []  # by survey
        self._fruitless = 0  # surveys that gave up every depth
        self._ceiling = math.inf  # of the last survey
        self._survey = Survey(candidate, sampler)

    @property
    def best(self) -> Option | None:
        return min(self.options, key=self.classes.cost_of, default=None)

    @property
    def cost(self) -> float:
        if not (best := self.best):
            return math.inf
        return min(self.classes.cost_of(best), self.most_shortfall * best.cost)

    @property
    def work_per_class(self) -> float:
        best = self.best
        return best.plan.work / best.classes if best and not best.is_blind else math.inf

    @property
    def is_steady(self) -> bool:
        """Its sample met objects, and its estimate has stayed as the budget grew."""
        last = self._works[-tuning.STEADY_SURVEYS :]
        has_stayed = len(last) == tuning.STEADY_SURVEYS and max(last) <= tuning.STEADY * min(last)
        return bool(has_stayed and self.best and self.best.completions)

    @property
    def most_shortfall(self) -> float:
        """That missed classes may stand for. A few seeds may own them all and yet little of the
        work, and then the estimate is steady."""
        return tuning.STEADY if self.is_steady else tuning.MAX_CLASS_RATIO

    @property
    def is_discredited(self) -> bool:
        """Its sample met no object, though there are some. It says little of the real search."""
        best = self.best
        return bool(best and best.is_blind and not best.completions and self.classes.has_seen_any)

    @property
    def least_work(self) -> float:
        """What its sample saw, with no doubt added unless it is discredited."""
        if self.is_discredited:
            return max(self.cost, self.classes.least_sighted_work)
        return self.best.plan.work if self.best else self._survey.least_work

    def is_tested(self, *, has_overtaken: bool) -> bool:
        """Samples mostly fall short, so an estimate counts once it has settled, and a budget near
        it lets it stand."""
        best = self.best
        if best is None or best.is_exact:
            return best is not None
        lower, higher = sorted([best.plan.work, self.earlier_work])
        stake = higher * (tuning.BUDGET_GROWTH if best.is_blind else 1)
        if higher > tuning.SETTLED_RISE * lower and self.price < stake:
            return False
        wanted = (tuning.BLIND_TEST_SHARE if best.is_blind else tuning.TEST_SHARE) * best.plan.work
        is_cheaper_to_run = self.is_steady and best.plan.work < self.price
        if best.is_blind or (has_overtaken and not is_cheaper_to_run):
            wanted = max(wanted, tuning.LEAST_TEST)
        return max(len(best.plan.levels), tuning.FEWEST_LEVELS) * self._budget >= wanted

    def survey(self, ceiling: float) -> None:
        before, self._budget = self.sampler.spent, self._next_budget
        self._ceiling = ceiling
        self.earlier_work = self.best.plan.work if self.best else 0
        near = min(ceiling, tuning.NEAR_CEILING * self.cost)
        options = self._survey.options(self._budget, near)
        if not options and near < min(ceiling, self._survey.least_work):
            options = self._survey.options(self._budget, ceiling)
        self.classes.add(options)
        self._fruitless += not options
        earlier = {option.plan.depth: option for option in self.options}
        pooled = [option.pooled(earlier.get(option.plan.depth)) for option in options]
        self.options = pooled or list(map(self._survey.revised, self.options))
        if options:
            self._look_again(int(tuning.SECOND_LOOK * (self.sampler.spent - before)))
        self._works += [self.best.plan.work] if self.best else []
        if self.best and not self.best.is_blind:
            self.least_sighted_cost = min(self.least_sighted_cost, self.cost)
        spent = self.sampler.spent - before
        self.first_spent = self.first_spent or spent
        self._next_budget = min(tuning.BUDGET_GROWTH * self._budget, tuning.MAX_BUDGET)
        self.price = tuning.BUDGET_GROWTH * max(spent, self._budget)
        if self._budget == tuning.MAX_BUDGET or (self.best and self.best.is_exact):
            self.price = math.inf

    def _look_again(self, budget: int) -> None:
        """A few seeds may hold nearly all the work and all the classes. So where the levels have
        cost much, the depths that look cheapest but saw no class get a share of that budget."""
        if budget <= 2 * self._budget:
            return
        cheapest = sorted(self.options, key=lambda option: option.plan.work)
        for option in cheapest[: tuning.SECOND_LOOKS]:
            if not option.is_blind or option.plan.work > self.cost:
                return
            if again := self._survey.finished_again(option, budget):
                self.classes.add([again])
                self.options = [again if own is option else own for own in self.options]

    def settle_depth(self, most: float) -> None:
        """For a winner that the race could not afford to test. Where only doubt speaks against its
        cheapest depth, a share of the saving buys more paths, until one meets an object."""
        if not (best := self.best) or self.is_tested(has_overtaken=False):
            return
        doubted = min(self.options, key=lambda option: option.plan.work)
        room = min(tuning.PLANNING_SHARE * (best.plan.work - doubted.plan.work), most)
        self.sampler.allowance = self.sampler.spent + room
        with contextlib.suppress(OutOfAllowance):
            while doubted.is_doubted and (budget := int(room / tuning.LAST_LOOK_BUDGETS)) > 0:
                if not (again := self._survey.finished_again(doubted, budget)):
                    return
                self.options = [again if own is doubted else own for own in self.options]
                doubted = again

    def refute(self, work: float) -> None:
        """A real run has shown that its search takes about this. Its other depths rest on the same
        sample, and a further survey would know less than the run."""
        self.options = [self.best.outlasted(work)] if self.best else []
        self._works, self.price, self.least_sighted_cost = [], math.inf, math.inf

    def handicap(self, leader: "Entrant", rank: int) -> float:
        """How unlikely it is to catch up."""
        if not self.options and self._ceiling < leader.cost:
            return 1  # it was given up beside an estimate that has proved far too low
        behind = self.least_work / leader.cost if self.options else 1
        return max(behind, rank) * tuning.FRUITLESS_HANDICAP**self._fruitless

    def beats(self, earlier: "Entrant") -> bool:
        """The least of several samples is likely too low, so every doubt counts against it."""
        ours, theirs = self.best, earlier.best
        if ours is None or ours.is_exact:
            return self.cost < earlier.cost
        if theirs and self.is_discredited != earlier.is_discredited:
            has_met = not ours.is_blind or ours.has_met_objects
            return earlier.is_discredited and (has_met or self.cost < earlier.least_work)
        if theirs and not (ours.is_blind or theirs.is_blind or theirs.is_exact):
            # Both find the same classes, and the work for each varies less than the whole.
            ratio = min(theirs.classes / ours.classes, self.most_shortfall)
            return ours.cost * max(ratio, 1 / earlier.most_shortfall) < theirs.cost
        if not ours.is_blind:
            return self.cost < earlier.cost
        if theirs and not theirs.is_blind and not ours.completions:
            return False
        return self.cost < earlier.least_work


class Race:
    """One rule: buy the survey whose price, weighted by its entrant's rank, is least. The leader is
    on offer until it is tested, and the others while their allowance lasts."""

    def __init__(self, engine: Engine, field: Iterable[Entry], request: Request) -> None:
        """Its allowance bounds the work of planning, once there is any plan."""
        self.engine, self._waiting = engine, deque(field)
        self._entrants: list[Entrant] = []
        self._entered: list[Entry] = []  # by entrant
        self._limit = min(request.allowance, tuning.MAX_PLANNING)
        self.wanted = request.limit  # of the classes; None for all
        self._sampler = Sampler(request.threads)
        self._classes = ClassCount(are_objects_classes=not engine.refuting)
        self._sampler.allowance = tuning.MAX_PLANNING_WITHOUT_PLAN
        self._on_leaders = 0.0  # of all that has been spent
        self._set_up = 0.0  # what the forms of the problem have cost so far

    def winner(self, trial: Trial | None, pause: float = math.inf) -> Entrant | None:
        """None if no candidate fits. Until a class is seen, the trial has a slice after each
        survey and may end the race, and the race pauses once it has cost so much."""
        with contextlib.suppress(OutOfAllowance):
            while (self.has_seen_classes or self.spent < pause) and (offers := self._offers()):
                _, entrant = min(offers, key=lambda offer: offer[0])
                if entrant := entrant or self._admit():
                    self._survey(entrant)
                    if trial and self._is_overtaken(trial):
                        break
        ranking = self._ranking()
        return min(ranking, key=lambda entrant: not entrant.options, default=None)

    def reopen(self, allowance: float) -> list[Entrant]:
        """After a forecast has been refuted, with a fresh allowance. The cheapest come first."""
        self._sampler.spent = self._on_leaders = 0
        self._sampler.allowance = self._limit = min(allowance, tuning.MAX_PLANNING)
        self.winner(None)
        return sorted(self._entrants, key=lambda entrant: entrant.cost)

    def field(self, allowance: float) -> list[Entrant]:
        """After as many first surveys as that allows, the cheapest entry each time. Those whose
        samples saw the least work for each class come first."""
        self._sampler.spent, self._sampler.allowance = 0, allowance
        with contextlib.suppress(OutOfAllowance):
            while self._waiting:
                entry = min(self._waiting, key=self._entry_price)
                if self._sampler.spent + self._entry_price(entry) > allowance:
                    break
                self._put_first(entry)
                if entrant := self._admit():
                    entrant.survey(math.inf)
        return sorted(self._entrants, key=lambda own: (own.work_per_class, own.least_work))

    def _put_first(self, entry: Entry) -> None:
        self._waiting.remove(entry)
        self._waiting.appendleft(entry)

    def share_wanted(self, option: Option) -> float:
        """Of its search, where a limit on the classes ends that early."""
        if not self.wanted or option.is_blind:
            return 1
        return self.wanted / max(option.classes, self.wanted)

    def _is_overtaken(self, trial: Trial) -> bool:
        """Newcomers that cost far less than its first slice go first: one may see a class."""
        if self.has_seen_classes:
            return False
        spent = self._sampler.spent
        end = spent + tuning.BEFORE_LEARNING * trial.first_slice(self._ranking()[0].best, spent)
        while self._waiting and self._sampler.spent + self._entry_price(self._waiting[0]) <= end:
            if entrant := self._admit():
                self._survey(entrant)
            if self.has_seen_classes:
                return False
        return trial.wins(self._ranking()[0].best, self._sampler.spent)

    @property
    def spent(self) -> float:
        return self._sampler.spent

    @property
    def classes(self) -> float:
        """The most that an entrant foresees."""
        return max((own.best.classes for own in self._entrants if own.best), default=0)

    @property
    def has_seen_classes(self) -> bool:
        return self._classes.has_seen_any

    def _ranking(self) -> list[Entrant]:
        leader = self._entrants[:1]
        for entrant in self._entrants[1:]:
            leader = [entrant] if entrant.beats(leader[0]) else leader
        rivals = (entrant for entrant in self._entrants if entrant not in leader)
        return leader + sorted(rivals, key=lambda rival: (not rival.options, rival.least_work))

    def _offers(self) -> list[tuple[float, Entrant | None]]:
        """Each with its weighted price. None stands for the next newcomer."""
        ranking = self._ranking()
        if not ranking:
            return [(0, None)] if self._waiting else []
        leader, *rivals = ranking
        room = self._room_beside(leader)
        offers: list[tuple[float, Entrant | None]] = [
            (price, rival)
            for rank, rival in enumerate(rivals, 1)
            if (price := rival.price * rival.handicap(leader, rank)) <= room
        ]
        has_overtaken = leader is not self._entrants[0]
        # A survey that is cut off tells nothing, and it costs no less than the last one.
        can_end = leader.price <= tuning.BUDGET_GROWTH * (self._sampler.allowance - self.spent)
        if can_end and not leader.is_tested(has_overtaken=has_overtaken):
            offers.append((leader.price, leader))
        if entry := self._next_entry(room, leader):
            self._put_first(entry)
            offers.insert(0, (self._entry_price(entry), None))
        return offers or self._first_run_owed(leader)

    def _next_entry(self, room: float, leader: Entrant) -> Entry | None:
        """One whose candidates have proved dear does not hold up the next. Until there is any plan,
        the cheapest goes first."""
        waiting = list(self._waiting)
        if leader.options:
            waiting = waiting[: 2 if waiting[:1] == self._entered[-1:] else 1]
        else:
            waiting.sort(key=self._setup_due)
        return next((entry for entry in waiting if self._entry_price(entry) <= room), None)

    def _first_run_owed(self, leader: Entrant) -> list[tuple[float, Entrant | None]]:
        """Before a long search every entry gets one, whatever those before it have used up."""
        saving = leader.least_work - tuning.NODE_COST * self.classes  # no plan lists them for less
        most = min(tuning.FIRST_RUN_SHARE * saving, self._sampler.allowance - self.spent)
        for entry in self._waiting if most >= tuning.ENTRY_FEE else ():
            if entry not in self._entered and (price := self._entry_price(entry)) <= most:
                self._put_first(entry)
                return [(price, None)]
        return []

    def _room_beside(self, leader: Entrant) -> float:
        """What is left for its rivals together."""
        if leader.best and leader.best.is_exact:
            return 0  # its search has been run once already
        if leader.price == math.inf and not leader.options:
            return self._sampler.allowance - self._sampler.spent
        allowance = tuning.FREE_PLANNING + tuning.PLANNING_SHARE * leader.least_work
        allowance += tuning.RIVALS_SHARE * min(self._on_leaders, leader.cost)
        for_rivals = self._sampler.allowance * tuning.RIVALS_SHARE
        return min(allowance + self._on_leaders, for_rivals) - self._sampler.spent

    def _survey(self, entrant: Entrant) -> None:
        rivals = (other.cost for other in self._entrants if other is not entrant)
        before, leads = self._sampler.spent, entrant is self._ranking()[0]
        factor = tuning.LEADER_CEILING if leads else tuning.CEILING
        ceiling = factor * min(rivals, default=math.inf)
        entrant.survey(ceiling)
        # It has paid more than that to enter, and a sample so small mostly misleads.
        while (
            entrant is not self._entrants[0]
            and entrant.price < tuning.BUDGET_GROWTH * tuning.ENTRY_FEE
        ):
            entrant.survey(ceiling)
        self._on_leaders += (self._sampler.spent - before) * leads
        leader = self._ranking()[0]
        self._tell_of(leader)
        if leader.best:
            worth = max(tuning.SIGHTED_PLANNING, tuning.SIGHTED_SHARE * leader.least_sighted_cost)
            if (share := self.share_wanted(leader.best)) < 1:
                worth = min(worth, tuning.FREE_PLANNING + share * leader.cost)
            self._sampler.allowance = min(self._limit, worth)

    def _tell_of(self, leader: Entrant) -> None:
        """All find the same classes, so a leader that saw far fewer than a rival missed work."""
        if best := leader.best:
            missed = 1 if best.is_exact or best.is_blind else max(self.classes / best.classes, 1)
            is_doubted = best.is_blind or missed > tuning.DOUBTED_SHORTFALL
            activity.note(guess=best.plan.work * missed, is_doubted=is_doubted)

    def _entry_price(self, entry: Entry) -> float:
        """The candidates of one entry cost about the same."""
        spent = [own.first_spent for own, its in zip(self._entrants, self._entered) if its is entry]
        return max([tuning.ENTRY_FEE, *spent[-1:]]) + self._setup_due(entry)

    def _setup_due(self, entry: Entry) -> float:
        return max(entry.setup_work() - self._set_up, 0)

    def _start_with_what_is_affordable(self) -> None:
        """An entry that takes longer to set up than most races last does not have to go first."""
        affordable = (e for e in self._waiting if e.setup_work() <= tuning.SIGHTED_PLANNING)
        if first := next(affordable, None):
            self._put_first(first)

    def _admit(self) -> Entrant | None:
        """None where the next strategy has no more candidates."""
        if not self._entrants:
            self._start_with_what_is_affordable()
        candidate = next(self._waiting[0].candidates, None)
        if candidate is None:
            self._waiting.popleft()
            return None
        due = self._setup_due(self._waiting[0])
        self._set_up += due
        if self._entrants:  # the first has to be paid for in any case
            self._sampler.spent += tuning.ENTRY_FEE + tuning.FEE_PER_ATOM * self.engine.atoms + due
        self._entrants.append(Entrant(candidate, self._sampler, self._classes))
        self._entered.append(self._waiting[0])
        return self._entrants[-1]
