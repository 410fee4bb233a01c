"""An onderzoek is delivered only as far as it is about something that the message holds."""

from collections.abc import Callable, Iterator

from berichten.catalogus import (
    AFNEMERINDICATIE,
    ELEMENTEN,
    GEGEVEN_IN_ONDERZOEK,
    LO3_ONDERZOEK,
    ONDERZOEK,
    PERSOON,
    Elementsoort,
    Mapped,
    Part,
    investigated_by,
)
from berichten.persoon import Voorkomen, Waarden
from berichten.pipeline.plan import Plan
from berichten.regels import Reason, Trace, Withheld, select

_ALL = list(PERSOON.walk())
_PLACES = {part.naam: [same for same in _ALL if same.naam == part.naam] for part in _ALL}
_R1561 = Reason("R1561", "what it is about is not in the message")
_R1562 = Reason("R1562", "the attribute that it is about is not authorised")
_R1563 = Reason("R1563", "nothing of this onderzoek is left")
_R2065 = Reason("R2065", "it is about missing data, and the rol is Afnemer")
_R2412 = Reason("R2412", "it is about missing data, and this kind of message cannot hold a whole person")


def _parts(gegeven: Waarden) -> list[Part]:
    """Find where the element of a gegeven can stand. A familierechtelijke betrekking has two places."""
    element = ELEMENTEN.get(gegeven.get("elementNaam", ""))
    return _PLACES[element.part.naam] if element and element.part else []


def subjects(beeld: Voorkomen, gegeven: Waarden) -> Iterator[tuple[Part, Voorkomen]]:
    """Give the voorkomens that a gegeven in onderzoek points at. A key is unique only among its own kind of element."""
    row_key, object_key = gegeven.get("voorkomenSleutelGegeven"), gegeven.get("objectSleutelGegeven")
    for part in _parts(gegeven) if row_key or object_key else ():
        if part is AFNEMERINDICATIE:  # Its stored keys are in no message.
            continue
        for owner in beeld.find(*part.path[:-1]):
            for row in owner.rows(part.tag) if part.parent else [owner]:
                holder = row if part.objecttype else owner
                is_the_row = row_key in (None, row.waarden.get("voorkomenSleutel"))
                if is_the_row and object_key in (None, holder.waarden.get("objectSleutel")):
                    yield part, row


def r1562_unauthorised(gegeven: Waarden, plan: Plan) -> bool:
    element = ELEMENTEN.get(gegeven.get("elementNaam", ""))
    if element is None:
        return True
    if element.soort is not Elementsoort.ATTRIBUUT:
        return False
    attribuut = element.attribuut
    return not (attribuut and any(plan.shows(part, attribuut.tag) for part in _parts(gegeven)))


def shown_under_onderzoek(lo3_onderzoek: Waarden, plan: Plan) -> list[Mapped]:
    """Give the rubrieken that an LO3 onderzoek names and that the partner may see, whether they are filled or not."""
    named = investigated_by(lo3_onderzoek["aanduiding"])
    return [each for each in named if any(plan.shows(each.part, tag) for tag in each.tags)]


def is_about_missing_data(gegeven: Waarden) -> bool:
    return "objectSleutelGegeven" not in gegeven and "voorkomenSleutelGegeven" not in gegeven


def may_be_about_persoon(gegeven: Waarden) -> bool:
    """Tell whether its objectSleutelGegeven can be the key of a person. The element's name may have been withheld."""
    holders = [part if part.objecttype else part.parent for part in _parts(gegeven)]
    return all(holder and holder.objecttype == "Persoon" for holder in holders)


def authorised(beeld: Voorkomen, plan: Plan, trace: Trace | None, *, afnemer: bool) -> Voorkomen:
    """Keep the onderzoeken on what is authorised (R2065, R1562). A bijhouder gets every one on missing data."""

    def why_not(gegeven: Voorkomen) -> Reason | None:
        if is_about_missing_data(gegeven.waarden):
            return _R2065 if afnemer else None
        return _R1562 if r1562_unauthorised(gegeven.waarden, plan) else None

    def names_nothing_shown(row: Voorkomen) -> Reason | None:
        return None if shown_under_onderzoek(row.waarden, plan) else _R1562

    onderzoeken = [
        each.with_rows(LO3_ONDERZOEK, select(LO3_ONDERZOEK, each.rows(LO3_ONDERZOEK.tag), names_nothing_shown, trace))
        for each in beeld.rows(ONDERZOEK.tag)
    ]
    return keep_gegevens(beeld.with_rows(ONDERZOEK, onderzoeken), why_not, trace)


def without_hidden_pointers(beeld: Voorkomen, plan: Plan, trace: Trace | None) -> Voorkomen:
    """Hide what a gegeven is about if that is not authorised (R1974). It comes last: the other rules go by it."""
    pointers = plan.of(GEGEVEN_IN_ONDERZOEK).hidden_last

    def change(part: Part, row: Voorkomen) -> Voorkomen:
        if part is not GEGEVEN_IN_ONDERZOEK:
            return row
        for tag in row.waarden:
            if trace and tag in pointers:
                trace(Withheld(part, row, pointers[tag], tag))
        return Voorkomen({tag: value for tag, value in row.waarden.items() if tag not in pointers})

    return beeld.rewrite(change) if pointers else beeld


def r2412_not_about_missing_data(beeld: Voorkomen, trace: Trace | None) -> Voorkomen:
    """Leave out the gegevens on missing data, which a short person cannot hold (R2412, R2264)."""
    return keep_gegevens(beeld, lambda gegeven: _R2412 if is_about_missing_data(gegeven.waarden) else None, trace)


def about_what_is_there(beeld: Voorkomen, trace: Trace | None) -> Voorkomen:
    """Leave out the gegevens on what the message does not hold (R1561)."""

    def why_not(gegeven: Voorkomen) -> Reason | None:
        return None if is_about_missing_data(gegeven.waarden) or any(subjects(beeld, gegeven.waarden)) else _R1561

    return keep_gegevens(beeld, why_not, trace)


def keep_gegevens(beeld: Voorkomen, why_not: Callable[[Voorkomen], Reason | None], trace: Trace | None) -> Voorkomen:
    """Leave out the gegevens that `why_not` gives a reason for. An onderzoek goes with the last of them (R1563)."""
    kept = []
    for onderzoek in beeld.rows(ONDERZOEK.tag):
        gegevens = select(GEGEVEN_IN_ONDERZOEK, onderzoek.rows(GEGEVEN_IN_ONDERZOEK.tag), why_not, trace)
        rest = onderzoek.with_rows(GEGEVEN_IN_ONDERZOEK, gegevens)
        if (gegevens or rest.rows(LO3_ONDERZOEK.tag)) and rest.rows("onderzoek"):
            kept.append(rest)
        elif trace:
            trace(Withheld(ONDERZOEK, rest, _R1563))
    return beeld.with_rows(ONDERZOEK, kept)
