"""An onderzoek is delivered only as far as it is about something that the message holds."""

from collections.abc import Callable, Iterator

from berichten.catalogus import ELEMENTEN, GEGEVEN_IN_ONDERZOEK, ONDERZOEK, Elementsoort, Part
from berichten.persoonslijst import Voorkomen, Waarden
from berichten.plan import Plan
from berichten.regels.regel import Reason, Trace, Withheld, select

_R1561 = Reason("R1561", "what it is about is not in the message")
_R1562 = Reason("R1562", "the attribute that it is about is not authorised")
_R1563 = Reason("R1563", "nothing of this onderzoek is left")
_R2065 = Reason("R2065", "it is about missing data, and the rol is Afnemer")
_R2412 = Reason("R2412", "it is about missing data, and this kind of message cannot hold a whole person")


def subjects(beeld: Voorkomen, gegeven: Waarden) -> Iterator[tuple[Part, Voorkomen]]:
    """The voorkomens that a gegeven in onderzoek points at. A key is unique only among its own kind of element."""
    element = ELEMENTEN.get(gegeven.get("elementNaam", ""))
    if element is None or element.part is None:
        return
    part, row_key, object_key = (
        element.part,
        gegeven.get("voorkomenSleutelGegeven"),
        gegeven.get("objectSleutelGegeven"),
    )
    if not (row_key or object_key):
        return
    for owner in beeld.find(*part.path[:-1]):
        for row in owner.rows(part.tag) if part.parent else [owner]:
            holder = row if part.objecttype else owner
            if row_key in (None, row.waarden.get("voorkomenSleutel")) and object_key in (
                None,
                holder.waarden.get("objectSleutel"),
            ):
                yield part, row


def r1562_unauthorised(gegeven: Waarden, plan: Plan) -> bool:
    element = ELEMENTEN.get(gegeven.get("elementNaam", ""))
    if element is None:
        return True
    if element.soort is not Elementsoort.ATTRIBUUT:
        return False
    return not (element.part and element.attribuut and plan.shows(element.part, element.attribuut.tag))


def is_about_missing_data(gegeven: Waarden) -> bool:
    return "objectSleutelGegeven" not in gegeven and "voorkomenSleutelGegeven" not in gegeven


def is_about_persoon(gegeven: Waarden) -> bool:
    """Whether its objectSleutelGegeven is the key of a person."""
    part = ELEMENTEN[gegeven["elementNaam"]].part
    holder = part if part is None or part.objecttype else part.parent
    return holder is not None and holder.objecttype == "Persoon"


def authorised(beeld: Voorkomen, plan: Plan, afnemer: bool, trace: Trace | None) -> Voorkomen:
    """R1562 and R2065."""

    def why_not(gegeven: Voorkomen) -> Reason | None:
        if r1562_unauthorised(gegeven.waarden, plan):
            return _R1562
        return _R2065 if afnemer and is_about_missing_data(gegeven.waarden) else None

    return _keep_gegevens(beeld, why_not, trace)


def r2412_not_about_missing_data(beeld: Voorkomen, trace: Trace | None) -> Voorkomen:
    """Also R2264."""
    return _keep_gegevens(beeld, lambda gegeven: _R2412 if is_about_missing_data(gegeven.waarden) else None, trace)


def about_what_is_there(beeld: Voorkomen, trace: Trace | None) -> Voorkomen:
    """R1561."""

    def why_not(gegeven: Voorkomen) -> Reason | None:
        return None if is_about_missing_data(gegeven.waarden) or any(subjects(beeld, gegeven.waarden)) else _R1561

    return _keep_gegevens(beeld, why_not, trace)


def _keep_gegevens(beeld: Voorkomen, why_not: Callable[[Voorkomen], Reason | None], trace: Trace | None) -> Voorkomen:
    """R1563: an onderzoek goes with its last gegeven."""
    kept = []
    for onderzoek in beeld.rows(ONDERZOEK.tag):
        gegevens = select(GEGEVEN_IN_ONDERZOEK, onderzoek.rows(GEGEVEN_IN_ONDERZOEK.tag), why_not, trace)
        rest = onderzoek.with_rows(GEGEVEN_IN_ONDERZOEK, gegevens)
        if gegevens and rest.rows("onderzoek"):
            kept.append(rest)
        elif trace:
            trace(Withheld(ONDERZOEK, rest, _R1563))
    return beeld.with_rows(ONDERZOEK, kept)
