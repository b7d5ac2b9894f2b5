"""Whether a map to subsets is better held as a relation, and how expressions then see it."""

import ast
import math
from collections.abc import Iterator

from classify.language.constants import Constants
from classify.language.symbolic import Bag, constants_of
from classify.language.syntax import called, located, normal_name, parse
from classify.language.unknowns import Domain, Unknown
from classify.problem.problem import SetMap, Shape
from classify.problem.set_maps import atoms_by_key, declared_shape
from classify.problem.terms import TermBuilder
from classify.problem.values import Value, elements_in, map_member, sort_key
from classify.spec.model import Declaration, Spec

_MOST_COMPARED = 500  # values; with no more, a test for equality is better off with an atom each
_ON_ITEMS = ("len", "count", "sum", "min", "max", "any", "all", "set", "union")


def may_have_set_maps(spec: Spec) -> bool:
    return any(_subsets_in(spec, unknown) for unknown in spec.find)


def _subsets_in(spec: Spec, unknown: Declaration) -> list[ast.expr]:
    """The arguments of its codomain `subsets(...)`, unless a rule or a hint may name it."""
    if not unknown.codomain or spec.search or any(unknown.name in f.targets for f in spec.symmetry):
        return []
    with located(unknown.source):
        tree = parse(unknown.codomain.text, spec.limits)
    is_plain = isinstance(tree, ast.Call) and not tree.keywords and len(tree.args) <= 2
    return (
        tree.args if isinstance(tree, ast.Call) and is_plain and called(tree) == "subsets" else []
    )


def set_map_shape(
    constants: Constants, unknown: Declaration, keys: tuple[Value, ...]
) -> Shape | None:
    """If its values are subsets of moved items, and the spec asks only which items they hold."""
    spec = constants.spec
    if constants.declared.apart or not keys or not (arguments := _subsets_in(spec, unknown)):
        return None
    interpreter = constants.interpreter()
    interpreter.context.is_watchful = True
    with located(unknown.source):
        whole, *sizes = (interpreter.compile(part, {})() for part in arguments)
    constants.heed(interpreter.context, unknown.codomain or unknown.source)
    if not isinstance(whole, frozenset) or not all(type(k) is int and k >= 0 for k in sizes):
        return None
    items, size = tuple(constants_of(whole)), sizes[0] if sizes else None
    if not all(map(elements_in, items)) or list(items) != sorted(items, key=sort_key):
        return None
    number = 1 << len(items) if size is None else math.comb(len(items), size)
    readings = {"items", "equality"} if number > _MOST_COMPARED else {"items"}
    if number <= len(items) or not readings.issuperset(_readings(spec, unknown)):
        return None
    with located(unknown.source):
        spec.limits.check(
            "atoms", len(keys) * len(items), f"'{unknown.name}' would have {{}} atoms"
        )
    members = tuple(map_member(key, item) for key in keys for item in items)
    if not members or len(set(members)) < len(members):
        return None
    return Shape(unknown.name, "set", members, range(0), set_map=SetMap(keys, items, size))


def _readings(spec: Spec, unknown: Declaration) -> Iterator[str]:
    """For each mention of it, what is asked of its value: its items, equality, or anything else."""
    name = normal_name(unknown.name)
    for source in spec.expressions():
        with located(source):
            tree = parse(source.text, spec.limits)
        above = {part: node for node in ast.walk(tree) for part in ast.iter_child_nodes(node)}
        for node in above:
            if isinstance(node, ast.Name) and node.id == name:
                is_applied = getattr(above[node], "func", None) is node
                yield _reading(above[node], above) if is_applied else "other"
        if isinstance(tree, ast.Name) and tree.id == name:
            yield "other"


def _reading(value: ast.AST, above: dict[ast.AST, ast.AST]) -> str:
    parent = above.get(value)
    match parent:
        case ast.BinOp(op=ast.BitAnd() | ast.BitOr() | ast.BitXor() | ast.Sub()):
            return "items"
        case ast.comprehension() | ast.UnaryOp(op=ast.Not()):
            return "items"
        case ast.Compare():
            sides = zip([parent.left, *parent.comparators], parent.ops)
            if any(side is value and isinstance(op, ast.In | ast.NotIn) for side, op in sides):
                return "other"
            is_equality = any(isinstance(op, ast.Eq | ast.NotEq) for op in parent.ops)
            return "equality" if is_equality else "items"
        case ast.Call(args=[only]) if called(parent) in _ON_ITEMS and only is value:
            return "items"
        case ast.Call() if called(parent) in ("subsets", "product"):
            return "items"
        case ast.GeneratorExp() | ast.ListComp():
            taker = called(above.get(parent, parent)) or ""
            return {"union": "items", "all_different": "equality"}.get(taker, "other")
    return "other"


class OpenSetMap(Unknown):
    """It is only ever applied."""

    def __init__(self, shape: Shape) -> None:
        assert shape.set_map
        super().__init__(Domain(declared_shape(shape)), ())
        items = shape.set_map.items
        self.values = {
            key: Bag([(item, atom + 1) for item, atom in zip(items, atoms)], is_set=True)
            for key, atoms in atoms_by_key(shape).items()
        }


def size_literals(builder: TermBuilder, shape: Shape) -> list[int]:
    assert shape.set_map
    size = shape.set_map.size
    rows = () if size is None else atoms_by_key(shape).values()
    return [builder.between([(atom + 1, 1) for atom in atoms], size, size) for atoms in rows]
