"""Members as they are written out. Where two sets share a place, an element is written `C:0`."""

from collections.abc import Iterable

from classify.problem.problem import Shape
from classify.problem.values import Element, Place, Value, owners_by_place, show


def shared_places(values: Iterable[Value]) -> set[Place]:
    return {place for place, owners in owners_by_place(values).items() if _clash(owners.values())}


def _clash(elements: Iterable[Value]) -> bool:
    listed = list(elements)
    return any(other.owner in element.apart for element in listed for other in listed)


def _written(value: Value, shared: set[Place], place: Place = ()) -> Value:
    if isinstance(value, Element):
        if place not in shared:
            return value
        text = str(value) if isinstance(value, str) else show(value).replace(", ", ",")
        return f"{value.owner}:{text}"
    if isinstance(value, tuple):
        return tuple(_written(part, shared, (*place, i)) for i, part in enumerate(value))
    if isinstance(value, frozenset):
        return frozenset(_written(part, shared, (*place, -1)) for part in value)
    return value


def _written_all(values: tuple[Value, ...]) -> tuple[Value, ...]:
    shared = shared_places(values)
    return tuple(_written(value, shared) for value in values) if shared else values


def written_members(shape: Shape) -> tuple[Value, ...]:
    """In the order of `shape.members`; that very tuple, where no two sets share a place."""
    return _written_all(shape.members) if shape.has_apart_sets else shape.members


def written_shape(shape: Shape) -> Shape:
    if (members := written_members(shape)) is shape.members:
        return shape
    return shape._replace(
        members=members,
        keys=_written_all(shape.keys),
        values=_written_all(shape.values),
        has_apart_sets=False,
    )
