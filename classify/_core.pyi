"""The compiled core. The headers under native/ describe each class."""

import enum
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Literal, TypeAlias, overload

_Ints: TypeAlias = Sequence[int]
_Pairs: TypeAlias = Sequence[tuple[int, int]]
_Sum: TypeAlias = tuple[int, _Ints, _Ints | None, int, int]
_Lister: TypeAlias = Callable[[list[int]], Iterator[list[int]]]

def orbits(degree: int, generators: Sequence[_Ints], /) -> list[int]: ...
def devices() -> list[tuple[str, Literal["pruner", "device"], str]]: ...

class Switches:
    def __init__(self, off: Sequence[str], /) -> None: ...

class Symmetry:
    def __init__(
        self,
        points: int,
        colours: _Ints,
        fixed_edges: Sequence[tuple[int, _Pairs]],
        generated_points: _Ints,
        given_generators: Sequence[_Ints],
        atoms: Sequence[tuple[int, _Pairs]],
        /,
    ) -> None: ...
    def normalizer(self, generators: Sequence[_Ints], orbits: Sequence[_Ints], /) -> Symmetry: ...
    def labelled_under(self, switches: Switches, /) -> Symmetry: ...
    def vertices(self) -> int: ...
    def points_of(self, atom: int, /) -> list[int]: ...
    def action(self, on_vertices: _Ints, /) -> list[int]: ...
    def action_of_points(self, on_points: _Ints, /) -> list[int]: ...

class Labeller:
    def __init__(self, symmetry: Symmetry, blind: bool = False) -> None: ...
    def form(self, atoms: _Ints, in_order: bool = False) -> bytes: ...
    def group(
        self, atoms: _Ints, marked: _Ints = (), chosen: _Ints = ()
    ) -> tuple[int, list[list[int]]]: ...
    def fixing_each(self, atoms: _Ints, /) -> list[list[int]]: ...
    def few_generators(self) -> list[list[int]]: ...
    def canonical(self, atoms: _Ints, /) -> list[int]: ...

class Chain:
    def __init__(self, generators: Sequence[_Ints], degree: int, /) -> None: ...
    @staticmethod
    def by_proof_alone(generators: Sequence[_Ints], degree: int, /) -> Chain: ...
    def order(self) -> int: ...
    def contains(self, permutation: _Ints, /) -> bool: ...

class TermMove:
    def __init__(self, images: _Ints, points: _Ints, orders: Sequence[_Ints], /) -> None: ...

class TermTable:
    def __init__(self, inputs: int, /) -> None: ...
    def last(self) -> int: ...
    def add_gates(self, variables: _Ints, gates: Sequence[Any], /) -> None: ...
    def add(
        self,
        variable: int,
        kind: int,
        parts: _Ints,
        head: int,
        edges: Sequence[Sequence[tuple[int, int]]],
        vertices: _Ints,
        /,
    ) -> None: ...
    def images(self, literals: _Ints, move: TermMove, may_define: bool, /) -> list[int]: ...
    def orbits(
        self, roots: _Ints, moves: Sequence[TermMove], room: int, /
    ) -> list[list[int]] | None: ...
    def terms_from(self, first: int, /) -> list[tuple[int, Any]]: ...

class Model:
    switches: Switches
    witnesses: int
    choice_sums: int
    parities: int
    predicates: int
    joins_vertices: bool
    only_items: bool
    has_gates: bool
    size: int
    demands: int
    has_demands: bool
    is_packing: bool
    def __init__(
        self,
        atoms: int,
        witnesses: int,
        variables: int,
        sums: Sequence[_Sum],
        structures: Sequence[tuple[int, bool, _Ints, Sequence[_Pairs], Sequence[_Pairs]]],
        predicates: Sequence[tuple[int, str, int, int]],
        late: _Ints,
        /,
    ) -> None: ...
    def add_parities(self, parities: Sequence[_Ints], /) -> None: ...
    def add_choice_sum(self, choices: Sequence[_Pairs], low: int, high: int, /) -> None: ...

class Checker:
    def __init__(self, model: Model, /) -> None: ...
    def implied(self, literals: _Ints, /) -> list[int] | None: ...
    def witness(self, atoms: _Ints, /) -> list[int] | None: ...

class Space:
    can_peel: bool
    def foresee(
        self, refutations: Refutations, extensions: Sequence[tuple[int, int, bool]], /
    ) -> None: ...
    linear_triples: bool
    switches: Switches
    cosets: Sequence[_Ints]
    def __init__(
        self,
        symmetry: Symmetry,
        model: Model,
        layers: _Ints,
        triples: bool,
        double_counted: bool,
        /,
    ) -> None: ...

class Statistics:
    inputs_only: int
    def add_coded(
        self,
        number: int,
        inputs: Sequence[int],
        reads_atoms: bool,
        reads_order: bool,
        code: Callable[[list[int], list[int], list[int]], int],
    ) -> None: ...
    def __init__(self, model: Model | TermModel, sums: Sequence[tuple[int, _Pairs]], /) -> None: ...

class Refutations:
    on_terms: Mapping[int, TermModel]
    def __init__(self, never: Sequence[Model], improvements: Sequence[Model], /) -> None: ...

class Dive:
    atoms: list[int] | None
    is_decided: bool
    work: int

def dive(model: Model, refutations: Refutations, budget: int, /) -> Dive: ...
def dive_by_lattice(
    model: Model, layers: Sequence[int], refutations: Refutations, budget: int, /
) -> Dive: ...

class SetGroup:
    order: int
    def __init__(self, generators: Sequence[Sequence[int]], degree: int, /) -> None: ...
    def canonical(self, points: Sequence[int], /) -> list[int]: ...
    def plain_generators(self) -> list[list[int]]: ...

class SetOrbits:
    def __init__(self, group: SetGroup, /) -> None: ...
    @staticmethod
    def of_subsets(group: SetGroup, pool: Sequence[int], size: int, /) -> SetOrbits: ...
    def representatives(self) -> list[tuple[list[int], int]]: ...
    def add(self, points: Sequence[int], /) -> int: ...
    def find(self, points: Sequence[int], /) -> int: ...
    def incidences(self, size: int, /) -> list[tuple[list[int], list[tuple[int, int]]]]: ...

class Prescription:
    def __init__(self, symmetry: Symmetry, generators: Sequence[Sequence[int]], /) -> None: ...
    def normalizing_generators(self, symmetry: Symmetry, group: SetGroup, /) -> list[list[int]]: ...

class OrbitUnions:
    def __init__(
        self,
        symmetry: Symmetry,
        prescription: Prescription,
        orbits: SetOrbits,
        kept: Sequence[int],
        copies: int,
        pool: Sequence[int],
        /,
    ) -> None: ...
    def members(self, atoms: Sequence[int], /) -> list[list[int]]: ...
    @overload
    def join(self, goal: Goal, /) -> None: ...
    @overload
    def join(self, layout: Layout, first_point: int, /) -> None: ...

MOST_LATTICE_VARIABLES: int

class LatticeListing:
    def __init__(
        self,
        most: Sequence[int],
        rows: Sequence[tuple[Sequence[tuple[int, int]], int, int]],
        stopped: Callable[[], bool],
        /,
    ) -> None: ...
    def begin(self, slice: int, slices: int, /) -> bool: ...
    def next(self) -> list[int] | None: ...
    def work(self) -> int: ...

class Goal:
    def keep_where(
        self,
        reads_order: bool,
        reads_atoms: bool,
        condition: Callable[[list[int]], Statistics],
        evaluate: Callable[[list[int], list[int]], bool],
        /,
    ) -> None: ...
    def hold_in_slots(self, points: int, slots: int, /) -> None: ...
    def __init__(
        self,
        symmetry: Symmetry,
        cosets: Sequence[_Ints],
        prescribed: Sequence[_Ints],
        orbits: Sequence[_Ints],
        statistics: Statistics,
        objective: Statistics,
        refutations: Refutations,
        /,
    ) -> None: ...

class Node:
    sequence: int
    level: int
    atoms: list[int]
    def __init__(self, sequence: int, level: int, atoms: _Ints, /) -> None: ...

class ExtensionSequence:
    def __init__(
        self, space: Space, scope: _Ints, anchor: int, excluded: _Ints, held: _Ints, /
    ) -> None: ...
    def add_derived_level(self, piece: _Ints, limit: int, /) -> bool: ...
    def add_level(self, piece: _Ints, limit: int, /) -> bool: ...
    def seeds_surround_anchor(self) -> bool: ...
    def prepare_finish(self, level: int, limit: int, /) -> bool: ...
    def stabilizer_with(self, piece: _Ints, /) -> list[list[int]]: ...
    def generators(self, level: int, /) -> list[list[int]]: ...
    def decided(self, level: int, /) -> list[int]: ...
    def is_coverable(self, level: int, finish: bool, /) -> bool: ...

class Guide(enum.Enum):
    propagation = ...
    demands = ...
    bounds = ...

class Kernel(enum.Enum):
    propagation = ...
    bit_sets = ...
    links = ...
    packing = ...
    multicover = ...
    least_image = ...
    lattice = ...

class RelationKind(enum.Enum):
    graph = ...
    tournament = ...
    digraph = ...

class Rejection:
    def __init__(self, label_all: bool, record: bool, /) -> None: ...

class Strategy:
    def roots(self) -> list[Node]: ...

def grow_elements(
    space: Space,
    sequences: Sequence[ExtensionSequence],
    depths: _Ints,
    grow: Sequence[Kernel],
    finish: Kernel,
    rejection: Rejection,
    /,
) -> Strategy: ...

_RowSums = Sequence[tuple[Sequence[tuple[int, int, int]], int, int]]

class RowShape:
    def __init__(
        self,
        pieces: Sequence[_Ints],
        atoms: Sequence[_Ints],
        sums: _RowSums,
        pair_sums: _RowSums,
        column_bounds: Sequence[tuple[int, int]],
        order: _Ints,
        /,
    ) -> None: ...
    def can_list_rows(self) -> bool: ...

def grow_rows(space: Space, shape: RowShape, depth: int, /) -> Strategy: ...

class ColumnView:
    def __init__(
        self,
        ones: Sequence[Sequence[int]],
        copies: int,
        atoms: Sequence[Sequence[int]],
        is_exact: bool,
        /,
    ) -> None: ...

_Cells = Sequence[tuple[Sequence[int], int, Sequence[tuple[int, int]]]]

class IncidenceView:
    def __init__(
        self,
        points: int,
        run: int,
        has_gap: bool,
        cell_of: dict[tuple[int, int], int],
        cells: _Cells,
        are_members: bool,
        /,
    ) -> None: ...

class TallyView:
    def __init__(self, copies: int, cells: _Cells, /) -> None: ...

class MergedView: ...

class WitnessView:
    def __init__(self, marked: Symmetry, /) -> None: ...

class RecodedView:
    def __init__(self, spellings: Sequence[tuple[int, int, int]], atoms: int, /) -> None: ...

def recoded(view: Strategy, translation: RecodedView, /) -> Strategy: ...
def translated(
    own: Space,
    view: Strategy,
    translation: ColumnView | IncidenceView | TallyView | MergedView | WitnessView,
    /,
) -> Strategy: ...
def grow_traces(space: Space, points: _Ints, /) -> Strategy: ...
def grow_members(space: Space, depth: int, kernel: Kernel, rejection: Rejection, /) -> Strategy: ...
def grow_orbitwise(space: Space, guide: Guide, hash_mask: int = ...) -> Strategy: ...

class GroupOnAtoms:
    def __init__(self, symmetry: Symmetry, /) -> None: ...
    def breadth(self) -> float: ...

class BoundedBlocks:
    def __init__(self, model: Model, group: GroupOnAtoms, /) -> None: ...

def grow_points(
    space: Space,
    group: GroupOnAtoms,
    blocks: BoundedBlocks,
    maximal: _Ints,
    minimal: _Ints,
    depth: int,
    kernel: Kernel,
    /,
) -> Strategy: ...
def blocks_around(
    forbidden: Sequence[_Ints], generators: Sequence[_Ints], degree: int, /
) -> list[list[int]]: ...
def grow_orderly(
    space: Space, depth: int, kernel: Kernel, cosets: Sequence[_Ints], /
) -> Strategy: ...

class RelationShape:
    side: int
    out_degrees: int
    in_degrees: int
    least_size: int
    most_size: int
    girth: int
    bipartite: bool
    connected: bool
    model: Model
    switches: Switches
    def has_eigenvalue_bounds(self, common: tuple[int, int] | None, /) -> bool: ...
    def __init__(self, kind: RelationKind, n: int, ends: _Pairs, /) -> None: ...
    def spell(self, literals: _Ints, /) -> None: ...
    def forbid(self, pattern: Sequence[_Ints], /) -> None: ...

def grow_relation(shape: RelationShape, /) -> Strategy: ...
def grow_side(shape: RelationShape, degrees: int, /) -> Strategy: ...
def grow_order(shape: RelationShape, /) -> Strategy: ...
def grow_neighbourhoods(shape: RelationShape, common: _Ints | None, depth: int, /) -> Strategy: ...
def grow_cycles(shape: RelationShape, first: int, /) -> Strategy: ...

class TermModel:
    def __init__(
        self,
        domains: Sequence[_Ints],
        cells: _Ints,
        equations: Sequence[_Ints],
        wide_lookups: Sequence[tuple[int, int, _Pairs]],
        equalities: Sequence[_Ints],
        all_different: Sequence[_Ints],
        formulas: Model,
        bridges: _Pairs,
        facts: _Ints,
        atoms: int,
        cell_count: int,
        /,
    ) -> None: ...

class TermChecker:
    def __init__(self, model: TermModel, /) -> None: ...
    def witness(self, atoms: _Ints, /) -> list[int] | None: ...

class FactOrbits:
    def __init__(
        self,
        facts: _Ints,
        orbits: Sequence[Sequence[tuple[_Ints, int]]],
        cosets: Sequence[_Ints],
        /,
    ) -> None: ...

def grow_tables(
    symmetry: Symmetry,
    model: TermModel,
    orbits: FactOrbits,
    atoms: _Ints,
    questions: Sequence[tuple[int, _Ints, int, _Ints, int, int]],
    is_double_counted: bool,
    /,
) -> Strategy: ...

class AtomOrder:
    def __init__(self, symmetry: Symmetry, orbits: FactOrbits, numbers: _Ints, /) -> None: ...

class LearningProblem:
    has_dormant_clauses: bool
    def __init__(
        self,
        variables: int,
        clauses: Sequence[_Ints],
        order: AtomOrder,
        predicates: Model,
        refutations: Refutations,
        shared_gates: Sequence[_Ints],
        switches: Switches,
        /,
    ) -> None: ...

class LearningTrial:
    found: int
    work: int
    def __init__(self, problem: LearningProblem, true_leads: bool, /) -> None: ...
    def advance(self, cube: _Ints, budget: int, /) -> bool: ...

def grow_cubes(space: Space, start: LearningTrial, depth: int, /) -> Strategy: ...

class Record:
    atoms: list[int]
    aut: int
    statistics: list[int]
    generators: list[tuple[int, list[int]]]

class Tally:
    classes: int
    completions: int
    written: int
    best: int | None
    orders: list[tuple[int, int]]
    statistics: list[dict[int, int]]
    ledger: list[tuple[int, int, int, int]]
    repeats: list[tuple[bytes, int]]

class Reason(enum.Enum):
    symmetry = ...
    predicate = ...
    witness = ...
    object = ...
    repeat = ...

class Event:
    job: int
    text: bytes
    records: list[Record]
    lemmas: list[tuple[Reason, int, list[int], list[int]]]
    tally: Tally | None
    whole: bool

class Style(enum.Enum):
    template = ...
    graph6 = ...
    sparse6 = ...
    digraph6 = ...

class Slot(enum.Enum):
    items = ...
    nothing = ...
    members = ...
    aut = ...
    statistic = ...
    coded = ...
    generators = ...

class Piece:
    def __init__(self, text: str, slot: Slot, first: int, end: int, /) -> None: ...

class Layout:
    has_slots: bool
    coded_text: Callable[[int, int], str]
    def __init__(
        self,
        style: Style,
        pieces: Sequence[Piece],
        members: Sequence[str],
        separator: str,
        infinity: str,
        leads: Sequence[str],
        names: Sequence[str],
        endings: Sequence[str],
        vertices: int,
        ends: _Pairs,
        /,
    ) -> None: ...
    def write(self, record: Record, /) -> bytes: ...

class Describer:
    def keeps(self, atoms: _Ints, /) -> bool: ...
    def is_refuted(self, atoms: _Ints, /) -> bool: ...
    def score(self, atoms: _Ints, /) -> int: ...
    def __init__(self, goal: Goal, /) -> None: ...
    def describe(self, atoms: _Ints, /) -> Record: ...
    def has_prescribed(self, atoms: _Ints, /) -> bool: ...

class Probe:
    is_exact: bool
    gave_up: bool
    cut: float
    work: float
    outran: float
    spent: int
    classes: float
    completions: float
    listings: float
    children: float
    statistic_sums: list[float]
    nodes: list[tuple[Node, float]]
    listed: list[tuple[Node, float]]
    drawn: list[int] | None

class Prober:
    def __init__(self, strategy: Strategy, goal: Goal, describe: bool, /) -> None: ...
    def probe(self, node: Node, budget: int, cut: float, keep: int, seed: int, /) -> Probe: ...
    def survey(self, draws: int, whole: bool, enough: float, /) -> None: ...
    def stop(self) -> None: ...

class Fault(enum.Enum):
    none = ...
    drop_completion = ...
    accept_wrongly = ...
    wrong_order = ...

class Wishes:
    count_only: bool
    verify: bool
    fault: Fault
    layout: Layout
    records: int
    generators: bool
    lemmas: bool
    limit: int
    allowance: int
    score: int | None

class Job:
    def __init__(self, node: Node, slice: int, slices: int, last_level: int, /) -> None: ...

class Runner:
    def __init__(
        self,
        strategy: Strategy,
        goal: Goal,
        wishes: Wishes,
        jobs: Sequence[Job],
        threads: int,
        open_solver: Callable[[Callable[[], bool]], _Lister] | None,
        keep: Callable[[int, list[int]], bool] | None,
    ) -> None: ...
    def poll(self, seconds: float, /) -> list[Event]: ...
    def is_done(self) -> bool: ...
    def unreported(self) -> int: ...
    def work_done(self) -> int: ...
    def allow(self, work: int, /) -> None: ...
    def is_paused(self) -> bool: ...
    def close(self) -> None: ...

class HereditaryModel(Model):
    def __init__(self, model: Model, condition: Callable[[list[int]], bool], /) -> None: ...

class Subobjects:
    def __init__(self, goal: Goal, objects: Sequence[_Ints], /) -> None: ...

def keep_containing(goal: Goal, subobjects: Subobjects, /) -> None: ...
def complete_inputs(
    space: Space, goal: Goal, prescribed: Sequence[_Ints], fixed: _Ints, kernel: Kernel, /
) -> Strategy: ...
def pass_inputs(goal: Goal, /) -> Strategy: ...
def extend_subobjects(space: Space, subobjects: Subobjects, kernel: Kernel, /) -> Strategy: ...

class Relabeller:
    def __init__(self, symmetry: Symmetry, /) -> None: ...
    def to_form(self, atoms: _Ints, /) -> tuple[list[int], list[int]]: ...

class CodeSpace:
    def __init__(self, sums: bytes, powers: bytes, length: int, /) -> None: ...
    def under(
        self, scalars: int, automorphisms: int, generators: Sequence[_Ints] | None, kernel: _Ints
    ) -> CodeSpace: ...
    def reduced(self, matrix: bytes, /) -> bytes: ...
    def dual(self, matrix: bytes, /) -> bytes: ...
    def words(self, matrix: bytes, /) -> bytes: ...
    def distribution(self, matrix: bytes, /) -> list[int]: ...
    def aut(self, matrix: bytes, /) -> int: ...

class CodeTree:
    dual_distance: int
    gives_duals: bool
    adds_pairs: bool
    is_double_counted: bool
    admits: Callable[[list[int]], bool]
    mass: _Ints
    def __init__(
        self, dimension: int, weights: Sequence[bool], conjugation: int, rows_decide: bool, /
    ) -> None: ...

def grow_codes(space: CodeSpace, trees: Sequence[CodeTree], order: _Ints, /) -> Strategy: ...
def goal_of_codes(space: CodeSpace, statistics: Statistics, objective: Statistics, /) -> Goal: ...
def exit_on_crash(message: str, /) -> None: ...
def decode_graph(line: bytes) -> tuple[int, bool, list[tuple[int, int]]]: ...

class GraphBatch:
    atoms: bytes
    starts: bytes
    lines: bytes
    faults: list[tuple[int, str]]
    error: tuple[int, str] | None

class GraphLineReader:
    def __init__(
        self,
        vertices: int,
        takes_edges: bool,
        takes_arcs: bool,
        slot_of: Sequence[int],
        states: Sequence[Sequence[Sequence[int]]],
    ) -> None: ...
    def read(self, text: bytes, first_line: int) -> GraphBatch: ...

class PlainGraph:
    def __init__(self, vertices: int, directed: bool, ends: Sequence[tuple[int, int]]) -> None: ...

class CanonicalBatch:
    def __len__(self) -> int: ...
    def atoms(self, index: int) -> list[int]: ...

class DescribedBatch:
    text: bytes
    orders: list[tuple[int, int]]
    statistics: dict[tuple[int, int], int]
    invalid: int | None

class CatalogueCanonizer:
    def __init__(self, goal: Goal, model: Model | TermModel, graph: PlainGraph | None) -> None: ...
    def label(self, atoms: bytes, starts: bytes) -> CanonicalBatch: ...
    def describe(self, batch: CanonicalBatch, layout: Layout | None) -> DescribedBatch: ...
    def stop(self) -> None: ...

class ClassTable:
    def admit(self, batch: CanonicalBatch) -> CanonicalBatch: ...

class CountCache:
    def __init__(self, most_bytes: int, /) -> None: ...
    def bytes(self) -> int: ...
    def stop(self) -> None: ...

class FixedSystem:
    def count(
        self, cache: CountCache, choices: _Ints, budget: int, merges: bool, /
    ) -> tuple[int | None, int]: ...
    def variables(self) -> list[tuple[int, bool]]: ...
    def true_atoms(self, choices: _Ints, /) -> list[int]: ...

class LinearModel:
    def __init__(
        self,
        ranks: _Ints,
        shifts: _Ints,
        thresholds: Sequence[tuple[_Pairs, int]],
        rows: Sequence[tuple[_Pairs, int, int, int]],
        joining: int,
        /,
    ) -> None: ...
    def fixed_by(self, images: _Ints, /) -> tuple[FixedSystem, int]: ...

_Conjugacy = tuple[bytes, int, list[list[int]], int]

def conjugacy_on_points(
    symmetry: Symmetry, images: _Ints, still: _Ints, budget: int, /
) -> _Conjugacy | None: ...
def conjugacy_on_atoms(symmetry: Symmetry, images: _Ints, budget: int, /) -> _Conjugacy | None: ...
