"""The functions. Each takes its own name and its compiled arguments."""

import operator
from collections.abc import Callable
from functools import partial
from types import NoneType
from typing import Any, NamedTuple

from berichten.catalogus import ACTIE, BRON, ELEMENTEN, HANDELING, Elementsoort
from berichten.expressies import dates, names, paths, structure
from berichten.expressies.code import Code, Run, Shape, common_kind, condition, listing
from berichten.expressies.context import Context, Evaluation, ExpressieError
from berichten.expressies.names import Target
from berichten.expressies.values import Datum, Item, Periode, flat, single, wrong_type
from berichten.persoon import Voorkomen, is_current


def _values(name: str, wanted: type, arguments: tuple[Code, ...]) -> Callable[[Evaluation], list[Any] | None]:
    """Compile arguments that must each be one value of this type. The result is None when one of them is NULL."""
    for code in arguments:
        if not code.may_be(wanted):
            raise wrong_type(name, wanted, code.kind)

    def run(evaluation: Evaluation) -> list[Any] | None:
        values = [single(code.run(evaluation)) for code in arguments]
        for value in values:
            if value is not None and type(value) is not wanted:
                raise wrong_type(name, wanted, type(value))
        return None if None in values else values

    return run


def computed(compute: Callable[..., Any], wanted: type, result: type, name: str, *arguments: Code) -> Code:
    values = _values(name, wanted, arguments)
    return Code(lambda evaluation: None if (found := values(evaluation)) is None else compute(*found), result)


def _number(name: str, code: Code) -> Code:
    """Check that an argument is a number. Not even a list of one will do, as it does for JAAR, MAAND and DAG."""
    if code.is_list:
        raise wrong_type(name, int, list)

    def run(evaluation: Evaluation) -> Any:
        if type(value := code.run(evaluation)) is list:
            raise wrong_type(name, int, list)
        return value

    return Code(run, code.kind)


def _of_numbers(compute: Callable[..., Any], result: type, name: str, *arguments: Code) -> Code:
    return computed(compute, int, result, name, *(_number(name, code) for code in arguments))


def _selectiedatum(context: Context) -> Datum:
    if context.selectiedatum is None:
        raise ExpressieError("SELECTIE_DATUM() has a value only in a selection")
    return dates.from_date(context.selectiedatum)


def _day(day_of: Callable[[Context], Datum], name: str, *arguments: Code) -> Code:
    if not arguments:
        return Code(lambda evaluation: day_of(evaluation.context), Datum)
    values = _values(name, int, (_number(name, arguments[0]),))

    def run(evaluation: Evaluation) -> Datum | None:
        day, years = day_of(evaluation.context), values(evaluation)
        return None if years is None else dates.shifted(day, Periode((*years, 0, 0)))

    return Code(run, Datum)


def _selectie_lijst(name: str) -> Code:
    def run(evaluation: Evaluation) -> bool:
        lijst = evaluation.context.selectielijst
        if lijst is None:
            return True
        persoon = evaluation.persoon()
        return any(nummer in lijst for nummer in (persoon.bsn, persoon.anummer) if nummer)

    return Code(run, bool)


def _of_list(compute: Callable[[list[Any]], Any], result: type, name: str, code: Code) -> Code:
    items = listing(code, name)
    return Code(lambda evaluation: None if (found := items(evaluation)) is None else compute(found), result)


def _is_null(name: str, code: Code) -> Code:
    return Code(lambda evaluation: code.run(evaluation) is None, bool)


def _als(name: str, test: Code, then: Code, otherwise: Code) -> Code:
    holds = condition(test, name)
    shapes = {code.is_list for code in (then, otherwise) if code.is_list or code.kind is not NoneType} or {False}

    def run(evaluation: Evaluation) -> Any:
        value = holds(evaluation)
        return None if value is None else (then if value else otherwise).run(evaluation)

    return Code(run, common_kind([then, otherwise]), shapes.pop() if len(shapes) == 1 else None)


def _hism_laatste(name: str, code: Code) -> Code:
    if not isinstance(code.kind, Shape) or ELEMENTEN[code.kind.naam].soort is not Elementsoort.GROEP:
        raise ExpressieError(f"{name} needs a group, like Persoon.Adres.Standaard")

    def run(evaluation: Evaluation) -> list[Item]:
        groups = flat(code.run(evaluation))
        if len(groups) != 1 or groups[0] is None:
            raise ExpressieError(f"{name} needs exactly one group; for any number write MAP(..., g, {name}(g))")
        group = groups[0]
        ended = [row for row in group.rows if paths.is_ended(row.waarden)]
        last = max(ended, key=lambda row: row.waarden["datumEindeGeldigheid"], default=None)
        return [] if last is None else [Item(group.part, [last], group.parent, is_row=True)]

    return Code(run, Shape(code.kind.naam, is_row=True), is_list=True)


def _content(value: Any) -> object:
    """Give what GEWIJZIGD compares. For an object or a group that is its current rows."""
    if type(value) is not Item:
        return type(value), value
    rows = value.rows if value.is_row else [v for row in value.rows for v in row.flatten() if is_current(v.waarden)]
    return frozenset(frozenset(row.waarden.items()) for row in rows)


def _gewijzigd(name: str, oud: Code, nieuw: Code, element: Target | None = None) -> Code:
    if element:
        for side in (oud, nieuw):
            if not isinstance(side.kind, Shape) or not names.lies_in(element, names.target(side.kind.naam)):
                raise ExpressieError(f"the first two arguments of {name} must be objects that hold {element.naam}")
        oud, nieuw = paths.path(oud, element), paths.path(nieuw, element)

    def contents(code: Code, evaluation: Evaluation) -> set[object]:
        values = [value for value in flat(code.run(evaluation)) if value is not None]
        evaluation.spend(sum(len(row.flatten()) for value in values if type(value) is Item for row in value.rows))
        return set(map(_content, values)) - {frozenset()}

    return Code(lambda evaluation: contents(oud, evaluation) != contents(nieuw, evaluation), bool)


def _of_actie(handeling: Item, actie: Voorkomen) -> list[Item]:
    """Give an actie, and those bronnen of its handeling that it refers to."""
    cited = {bron.waarden["referentieID"] for bron in actie.rows(BRON.tag)}
    bronnen = [bron for bron in handeling.rows[0].rows(BRON.tag) if bron.waarden.get("communicatieID") in cited]
    return [Item(ACTIE, [actie], handeling), *(Item(BRON, [bron], handeling) for bron in bronnen)]


def _verantwoording(name: str, code: Code, element: Target) -> Code:
    owners = [HANDELING.naam] * (name == "AH") + ["Actie", "ActieBron", "Document"]
    if element.soort is not Elementsoort.ATTRIBUUT or element.naam.partition(".")[0] not in owners:
        raise ExpressieError(f"{name} reads an attribute of {', '.join(owners[:-1])} or {owners[-1]}")
    if code.is_list is False or not code.may_be(int):
        raise ExpressieError(f"{name} needs a list of acties, like Persoon.Adres.ActieInhoud")
    kind, values = paths.attribute_reader(element)

    def run(evaluation: Evaluation) -> list[Any]:
        found = []
        for sleutel in (str(each) for each in flat(code.run(evaluation)) if type(each) is int):
            for handeling, actie in structure.acties(evaluation.persoon()):
                evaluation.spend(1)
                if actie.waarden["objectSleutel"].lstrip("0") == sleutel.lstrip("0"):
                    whole = Item(HANDELING, [handeling])
                    for item in [whole] if name == "AH" else _of_actie(whole, actie):
                        found += values(item)
        return found

    return Code(run, kind, is_list=True)


def _bekend_deel(datum: Datum) -> Datum:
    """Turn an unknown month or day into `?`, so that a comparison skips it. A wholly unknown date stays."""
    return Datum(part or None for part in datum[:3]) if datum[0] else datum


def _rubriek(name: str, *arguments: Code) -> Code:
    from berichten.expressies.rubrieken import rubriek  # Only this function needs the LO3 package.

    return rubriek(name, *arguments)


class Function(NamedTuple):
    least: int
    most: int
    build: Callable[..., Code]
    element_at: int | None = None
    """The argument that is an element name in square brackets."""


FUNCTIONS = {
    "JAAR": Function(1, 1, partial(computed, operator.itemgetter(0), Datum, int)),
    "MAAND": Function(1, 1, partial(computed, operator.itemgetter(1), Datum, int)),
    "DAG": Function(1, 1, partial(computed, operator.itemgetter(2), Datum, int)),
    "BEKEND_DEEL": Function(1, 1, partial(computed, _bekend_deel, Datum, Datum)),
    "RUBRIEK": Function(1, 2, _rubriek),
    "DATUM": Function(3, 3, partial(_of_numbers, dates.rolled_over, Datum)),
    "LAATSTE_DAG": Function(1, 2, partial(_of_numbers, dates.last_day, Datum)),
    "AANTAL_DAGEN": Function(1, 2, partial(_of_numbers, dates.day_count, int)),
    "VANDAAG": Function(0, 1, partial(_day, lambda context: dates.today(context.now))),
    "SELECTIE_DATUM": Function(0, 1, partial(_day, _selectiedatum)),
    "SELECTIE_LIJST": Function(0, 0, _selectie_lijst),
    "AANTAL": Function(1, 1, partial(_of_list, len, int)),
    "KV": Function(1, 1, partial(_of_list, bool, bool)),
    "KNV": Function(1, 1, partial(_of_list, operator.not_, bool)),
    "IS_NULL": Function(1, 1, _is_null),
    "ALS": Function(3, 3, _als),
    "HISM_LAATSTE": Function(1, 1, _hism_laatste),
    "GEWIJZIGD": Function(2, 3, _gewijzigd, element_at=2),
    "AH": Function(2, 2, _verantwoording, element_at=1),
    "ACTIE": Function(2, 2, _verantwoording, element_at=1),
}
HISTORIES = {"HISM": paths.is_ended, "HISF": paths.is_past}


def _verdict(items: list[Any], results: list[Any], *, decisive: bool) -> bool | None:
    """Combine the results as a chain of OF, or of EN, would."""
    if decisive in results:
        return decisive
    return None if None in results else not decisive


LOOPS: dict[str, Callable[[list[Any], list[Any]], Any]] = {
    "MAP": lambda _, results: flat(results),
    "FILTER": lambda items, results: [item for item, result in zip(items, results, strict=True) if result],
    "ER_IS": partial(_verdict, decisive=True),
    "ALLE": partial(_verdict, decisive=False),
}


def loop(name: str, source: Code, slot: int, body: Code, weight: int) -> Code:
    """Evaluates `body`, of `weight` steps, with each item of a list in the variable at `slot`."""
    items_of, finish = listing(source, name), LOOPS[name]
    step: Run = body.run if name == "MAP" else condition(body, name)

    def run(evaluation: Evaluation) -> Any:
        items = items_of(evaluation)
        if items is None:
            return None
        evaluation.spend(len(items) * weight)
        results = []
        for item in items:
            evaluation.variables[slot] = item
            results.append(step(evaluation))
        return finish(items, results)

    if name in ("ER_IS", "ALLE"):
        return Code(run, bool)
    result = body if name == "MAP" else source
    return Code(run, result.kind, is_list=True, domain=result.domain)
