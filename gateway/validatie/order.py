"""R1804-R1806, as far as a message shows them.

The order itself is in `berichten.regels.volgorde`. Here two neighbours are cut down to the sort keys that both show,
and put through it: its sorts are stable, so they change places only when the rules forbid their order.
"""

from collections.abc import Iterator
from itertools import pairwise, product

from berichten.base import xml
from berichten.catalogus import ACTIE, BRON, HANDELING, ONDERZOEK, PERSOON, Historie
from berichten.persoon import VERWERKINGSSOORTEN, Voorkomen, Waarden, r1804_verantwoording, r1805_objects, r1806_history
from gateway.validatie.persoon import Persoon, Row
from gateway.validatie.problem import Finding

_INDICATIES = [part for part in PERSOON.children if part.container == "indicaties"]
_LINK, _DOCUMENT, _ONDERZOEK_ROW = ACTIE.child["bron"], BRON.child["document"], ONDERZOEK.child["onderzoek"]


def findings(persoon: Persoon) -> Iterator[Finding]:
    yield from _r1805_indicaties(persoon.root)
    bronnen = {bron.waarden.get("communicatieID"): bron for bron in persoon.of(BRON)}
    links_have_ids = any("objectSleutel" in link.waarden for link in persoon.of(_LINK))
    for owner in persoon.rows:
        for part, rows in owner.delen.items():
            if len(rows) < 2:
                continue
            if part.groep and part.objecttype:
                yield from _r1805_together(rows)
            for first, second in pairwise(rows):
                pair = [bronnen.get(r.waarden.get("referentieID"), r) if part is _LINK else r for r in (first, second)]
                if fault := (not (links_have_ids and _is_mixed(*pair)) and _fault(*pair)):
                    rule, keys = fault
                    yield Finding(second.node, rule, f"this <{part.tag}> belongs before the previous one, by {keys}")


def _is_mixed(a: Row, b: Row) -> bool:
    """Whether one bron is a document and the other a rechtsgrond. The ids of their links may put either first."""
    return a.part is b.part is BRON and (_DOCUMENT in a.delen) != (_DOCUMENT in b.delen)


def _fault(a: Row, b: Row) -> tuple[str, str] | None:
    """The rule that puts `b` before `a`, and what it sorts by."""
    part = a.part
    if part is not b.part or part is _LINK:
        return None
    if part in (HANDELING, ACTIE, BRON):
        return _r1804(a, b)
    if part.objecttype and (
        "objectSleutel" not in a.waarden or a.waarden["objectSleutel"] != b.waarden.get("objectSleutel")
    ):
        return _r1805(a, b)
    return _r1806(a, b) if part.groep else None


def _value(row: Row, tag: str) -> str | None:
    """A sort key in the form that sorts. One that is absent, invalid or masked is None."""
    text = row.waarden.get(tag)
    if text is None:
        return None
    if tag == "objectSleutel":
        return text if text.isascii() and text.isdigit() else None
    if tag == "verwerkingssoort":
        return text if text in VERWERKINGSSOORTEN else None
    try:
        return row.part.by_tag[tag].type.parse(text)
    except ValueError:
        return None


def _shown(a: Row, b: Row, *tags: str, open_ended: tuple[str, ...] = ()) -> list[Voorkomen]:
    """Give both rows with only these keys, up to the first key that one of them does not show.

    For a key in `open_ended` absence is a value too.
    """
    pair = [Voorkomen({}), Voorkomen({})]
    for tag in tags:
        values = [_value(a, tag), _value(b, tag)]
        if any(
            v is None and (tag in row.waarden or tag not in open_ended) for row, v in zip((a, b), values, strict=True)
        ):
            break
        for voorkomen, value in zip(pair, values, strict=True):
            if value is not None:
                voorkomen.waarden[tag] = value
    return pair


def _hides_verval(waarden: Waarden) -> bool:
    lapsed = "actieVerval" in waarden or "nadereAanduidingVerval" in waarden
    return "tijdstipVerval" not in waarden and (lapsed or waarden.get("verwerkingssoort") in ("Verval", "Referentie"))


def _r1806(a: Row, b: Row) -> tuple[str, str] | None:
    tags = ["verwerkingssoort"] if "verwerkingssoort" in a.waarden or "verwerkingssoort" in b.waarden else []
    if "tijdstipVerval" in a.waarden | b.waarden or not (_hides_verval(a.waarden) or _hides_verval(b.waarden)):
        materieel = a.part.historie is Historie.MATERIEEL
        tags += ["tijdstipVerval"]
        tags += ["datumAanvangGeldigheid", "datumEindeGeldigheid"] if materieel else ["tijdstipRegistratie"]
    pair = _shown(a, b, *tags, open_ended=("tijdstipVerval", "datumEindeGeldigheid"))
    first, second = pair
    r1806_history(pair)
    return None if pair[0] is first else ("R1806", _deciding(first, second, *tags))


def _r1805(a: Row, b: Row) -> tuple[str, str] | None:
    part, tags = a.part, a.part.sort_by or ("objectSleutel",)
    if part is ONDERZOEK:
        return _r1805_onderzoeken(a, b)
    if part in _INDICATIES:  # Their soort is their key, so they tie.
        return None
    pair = _shown(a, b, *tags)
    first, second = pair
    r1805_objects(part, pair)
    return None if pair[0] is first else ("R1805", _deciding(first, second, *tags))


def _r1805_onderzoeken(a: Row, b: Row) -> tuple[str, str] | None:
    if _ONDERZOEK_ROW not in a.delen or _ONDERZOEK_ROW not in b.delen:
        return None
    # Where the start date has been corrected, any of its values may be the one that was sorted by.
    for rows in product(a.delen[_ONDERZOEK_ROW], b.delen[_ONDERZOEK_ROW]):
        pair = [Voorkomen({}, {_ONDERZOEK_ROW.tag: [row]}) for row in _shown(*rows, "datumAanvang")]
        first = pair[0]
        r1805_objects(ONDERZOEK, pair)
        if pair[0] is first:
            return None
    return "R1805", "datumAanvang"


def _r1805_together(rows: list[Row]) -> Iterator[Finding]:
    left = set()
    for first, second in pairwise(rows):
        before, key = first.waarden.get("objectSleutel"), second.waarden.get("objectSleutel")
        if key and key != before and key in left:
            yield Finding(
                second.node, "R1805", f"this <{second.part.tag}> stands apart from the other rows of its object"
            )
        left.add(before)


def _r1805_indicaties(persoon: Row) -> Iterator[Finding]:
    rank = {row.node: place for place, part in enumerate(_INDICATIES) for row in persoon.delen.get(part, ())}
    for node, place in rank.items():
        if (before := node.getprevious()) is not None and rank.get(before, place) > place:
            yield Finding(node, "R1805", f"<{xml.local(node)}> belongs before <{xml.local(before)}>")


def _r1804(a: Row, b: Row) -> tuple[str, str] | None:
    part = a.part
    if part is BRON:
        pair, keys = _bronnen(a, b), "kind, then document id or omschrijving"
    else:
        tags = ("tijdstipRegistratie", "objectSleutel") if part is HANDELING else ("objectSleutel",)
        pair = _shown(a, b, *tags)
        keys = _deciding(pair[0], pair[1], *tags)
    if not pair:
        return None
    handelingen = r1804_verantwoording(pair if part is HANDELING else [Voorkomen({}, {part.tag: pair})])
    result = handelingen if part is HANDELING else handelingen[0].rows(part.tag)
    return None if result[0] == pair[0] else ("R1804", keys)


def _bronnen(a: Row, b: Row) -> list[Voorkomen]:
    """Two bronnen with only their sort keys. No message shows the id of a rechtsgrond, so two of those tie."""
    documents = [bron.delen[_DOCUMENT][0] for bron in (a, b) if _DOCUMENT in bron.delen]
    ids = _shown(documents[0], documents[1], "objectSleutel") if len(documents) == 2 else [Voorkomen({})] * 2
    pair = []
    for bron, document in zip((a, b), ids, strict=True):
        if _DOCUMENT in bron.delen:
            pair.append(Voorkomen({}, {_DOCUMENT.tag: [document]}))
        elif "rechtsgrondCode" in bron.waarden:
            pair.append(Voorkomen({"rechtsgrondCode": "0"}))
        elif omschrijving := bron.waarden.get("rechtsgrondomschrijving"):
            pair.append(Voorkomen({"rechtsgrondomschrijving": omschrijving}))
        else:
            return []
    return pair


def _deciding(first: Voorkomen, second: Voorkomen, *tags: str) -> str:
    return next((tag for tag in tags if first.waarden.get(tag) != second.waarden.get(tag)), "")
