"""Reads the objects, groups and attributes that an expression names, and decodes no other part of the person."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from berichten.catalogus import PERSOON, Basistype, Elementsoort, Part, tag_of
from berichten.expressies import dates, structure
from berichten.expressies.code import Code, Domain, Kind, Run, Shape
from berichten.expressies.context import Evaluation, ExpressieError
from berichten.expressies.names import Target
from berichten.expressies.values import Datum, Item, flat
from berichten.persoon import Voorkomen, Waarden, is_current, is_lapsed

Keep = Callable[[Waarden], bool]
"""A test that says which rows of a group count."""


def _number(text: str) -> int | None:
    """Read a number, or give None: a sleutel is a number in the register, but may be any text in a file."""
    return int(text) if text.isdecimal() else None


_TYPES: dict[Basistype, tuple[type, Callable[[str], Any]]] = {
    Basistype.STRING: (str, str),
    Basistype.GETAL: (int, _number),
    Basistype.BOOLEAN: (bool, "J".__eq__),
    Basistype.DATUM: (Datum, dates.stored_datum),
    Basistype.DATUMTIJD: (Datum, dates.stored_tijdstip),
}


def is_ended(waarden: Waarden) -> bool:
    return "datumEindeGeldigheid" in waarden and not is_lapsed(waarden)


def is_past(waarden: Waarden) -> bool:
    return not is_current(waarden)


def root(name: str) -> Code:
    """Compile the name `persoon`, `oud` or `nieuw`. At a person's first handeling `oud` is empty."""

    def run(evaluation: Evaluation) -> list[Item]:
        persoon = getattr(evaluation.context, name)
        if persoon is None and (name != "oud" or evaluation.context.nieuw is None):
            raise ExpressieError("the expression reads a person, and none is given")
        return [] if persoon is None else [Item(PERSOON, [persoon])]

    return Code(run, Shape(PERSOON.naam), is_list=True)


def _children(item: Item, part: Part) -> list[Item]:
    rows = [row for parent in item.rows for row in parent.rows(part.tag)]
    if not part.objecttype:
        return [Item(part, rows, item)] if rows else []
    identity = ["objectSleutel", *(attribuut.tag for attribuut in part.attributen if attribuut.identiteit)]
    objects: dict[object, list[Voorkomen]] = {}
    for row in rows:
        objects.setdefault(id(row) if row.delen else tuple(map(row.waarden.get, identity)), []).append(row)
    return [Item(part, same, item) for same in objects.values()]


@cache
def _route(start: Part, end: Part | None) -> tuple[Part, ...] | None:
    if end is start:
        return ()
    return None if end is None or (route := _route(start, end.parent)) is None else (*route, end)


def descend(item: Item, parts: Sequence[Part]) -> list[Item]:
    """Give the items of these parts in or below `item`, lapsed ones included."""
    found = []
    for route in (_route(item.part, part) for part in parts):
        if route is not None:
            level = [item]
            for step in route:
                level = [child for parent in level for child in _children(parent, step)]
            found += level
    return found


def _rows(item: Item, keep: Keep) -> Sequence[Voorkomen]:
    """Give the rows that count. An object without history of its own counts while a row of one of its groups does."""
    if item.is_row:
        return item.rows
    groups = () if item.part.groep else structure.groups_of(item.part)
    if groups:
        return item.rows if any(keep(row.waarden) for tag in groups for row in item.rows[0].rows(tag)) else ()
    return [row for row in item.rows if keep(row.waarden)]


def _reader(part: Part, tag: str) -> tuple[Basistype, structure.Read] | None:
    if tag in part.by_tag:
        return part.by_tag[tag].type.basis, lambda _, waarden: waarden.get(tag)
    return structure.derived(part, tag)


def attribute_reader(target: Target, keep: Keep = is_current) -> tuple[Kind, Callable[[Item], list[Any]]]:
    """Give the type of an attribute, and what gives its values in or below an item."""
    readers = {part: reader for part in target.parts if (reader := _reader(part, tag_of(target.naam)))}
    if not readers:
        return None, lambda _: []
    kind, convert = _TYPES[next(iter(readers.values()))[0]]
    parts = tuple(readers)

    def values(start: Item) -> list[Any]:
        items = descend(start, parts)
        texts = [readers[item.part][1](item, row.waarden) for item in items for row in _rows(item, keep)]
        return [value for text in texts if text is not None and (value := convert(text)) is not None]

    return kind, values


def _gather(start: Run, read: Callable[[Item], list[Any]]) -> Run:
    def run(evaluation: Evaluation) -> list[Any]:
        found = []
        for item in flat(start(evaluation)):
            if item is not None:
                values = read(item)
                evaluation.spend(1 + len(values))
                found += values
        return found

    return run


def _domain(target: Target) -> Domain | None:
    tag = tag_of(target.naam)
    attribuut = next((part.by_tag[tag] for part in target.parts if tag in part.by_tag), None)
    return Domain(target.naam, attribuut.type) if attribuut else None


def path(start: Code, target: Target, keep: Keep | None = None) -> Code:
    """Compile the path to an element in or below the items of `start`.

    HISM and HISF give `keep`, and get the rows of a group.
    """
    assert isinstance(start.kind, Shape)
    if target.soort is Elementsoort.ATTRIBUUT:
        kind, values = attribute_reader(target, keep or is_current)
        run = _gather(start.run, values)
        or_null: Run = (lambda evaluation: run(evaluation) or None) if start.kind.is_row else run
        return Code(or_null, kind, is_list=True, domain=_domain(target))
    if keep is None:
        return Code(_gather(start.run, lambda item: descend(item, target.parts)), Shape(target.naam), is_list=True)

    def rows(holder: Item) -> list[Item]:
        groups = descend(holder, target.parts)
        return [Item(g.part, [row], g.parent, is_row=True) for g in groups for row in g.rows if keep(row.waarden)]

    return Code(_gather(start.run, rows), Shape(target.naam, is_row=True), is_list=True)


def of_main_person(target: Target, keep: Keep | None) -> Code:
    """Compile the usual path, to an attribute in the rows of a group, without making items on the way."""
    tag = tag_of(target.naam)
    if target.soort is not Elementsoort.ATTRIBUUT or len(target.parts) != 1:
        return path(root("persoon"), target, keep)
    (part,) = target.parts
    if not part.groep or tag not in part.by_tag:
        return path(root("persoon"), target, keep)
    kind, convert = _TYPES[part.by_tag[tag].type.basis]
    counts, tags, is_own = keep or is_current, part.path, part.parent is PERSOON

    def run(evaluation: Evaluation) -> list[Any]:
        persoon = evaluation.persoon()
        rows = persoon.rows(part.tag) if is_own else persoon.find(*tags)
        evaluation.spend(len(rows))
        return [convert(row.waarden[tag]) for row in rows if tag in row.waarden and counts(row.waarden)]

    attribute = target.naam if is_own and keep is None else None
    return Code(run, kind, is_list=True, attribute=attribute, domain=_domain(target))
