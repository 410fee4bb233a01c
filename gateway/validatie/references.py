"""References that lead to nothing in the message."""

from collections.abc import Iterator

from berichten.base import BRP, Node
from berichten.catalogus import ACTIE, BRON, ELEMENTEN, GEGEVEN_IN_ONDERZOEK, PERSOON
from berichten.persoon import ACTIE_REFERENCES, numeric
from gateway.validatie.persoon import Persoon, Row
from gateway.validatie.problem import SELECTED, Finding


def of_meldingen(message: Node) -> Iterator[Finding]:
    """Find meldingen that refer to nothing. In a reply only R1340 is checked: another may be about the request."""
    is_reply = str(message.tag).endswith("_R")
    for holder in (message, *message.iterfind(f"*/{SELECTED}")):
        meldingen = holder.findall(f"{BRP}meldingen/{BRP}melding[@{BRP}referentieID]")
        known = {node.get(BRP + "communicatieID") for node in holder.iter()} if meldingen else set()
        for melding in meldingen:
            reference = melding.get(BRP + "referentieID")
            if reference not in known and (not is_reply or melding.findtext(BRP + "regelCode") == "R1340"):
                yield Finding(melding, "reference", f"nothing has the communicatieID {reference!r} of this melding")


def of_persoon(persoon: Persoon) -> Iterator[Finding]:
    yield from _r2051_acties(persoon)
    yield from _bronnen(persoon)
    for gegeven in persoon.of(GEGEVEN_IN_ONDERZOEK):
        yield from _r1561_gegeven(gegeven, persoon)


def _at(row: Row, tag: str) -> Node:
    return row.node.findall(BRP + tag)[-1]


def _r2051_acties(persoon: Persoon) -> Iterator[Finding]:
    acties = {actie.waarden.get("objectSleutel", "") for actie in persoon.of(ACTIE)}
    for tag in ACTIE_REFERENCES:
        for row in persoon.rows:
            actie = row.waarden.get(tag)
            if actie and actie not in acties and numeric(actie.strip()) not in map(numeric, acties):
                yield Finding(_at(row, tag), "R2051", f"actie {actie!r} is not in this person's verantwoording")


def _bronnen(persoon: Persoon) -> Iterator[Finding]:
    known = {None, *(bron.waarden.get("communicatieID") for bron in persoon.of(BRON))}
    for link in persoon.of(ACTIE.child["bron"]):
        if (reference := link.waarden.get("referentieID")) not in known:
            yield Finding(link.node, "reference", f"no bron of this person has the communicatieID {reference!r}")


def _r1561_gegeven(gegeven: Row, persoon: Persoon) -> Iterator[Finding]:
    """Check what an onderzoek points at. A key is unique only in its own kind of element, so it is sought there."""
    element = ELEMENTEN.get(gegeven.waarden.get("elementNaam", ""))
    part = element and element.part
    holder = part and (part if part.objecttype else part.parent)
    for key, kind in (("voorkomenSleutel", part), ("objectSleutel", holder)):
        wanted = gegeven.waarden.get(key + "Gegeven")
        if not wanted or (key == "objectSleutel" and kind is PERSOON):  # R1833 masks the key of the person.
            continue
        if not any(row.waarden.get(key) == wanted and (not kind or row.part.tag == kind.tag) for row in persoon.rows):
            cause = f"no {f'<{kind.tag}>' if kind else 'element'} of this person has the {key} {wanted!r}"
            yield Finding(_at(gegeven, key + "Gegeven"), "R1561", cause)
