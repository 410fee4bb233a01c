"""R1804-R1806: the order of verantwoording, objects and history.

Persons are ordered once, when they are read, and filters keep that order unless it would tell a hidden value. Each rule
is a few stable sorts, the least significant key first.
"""

from collections.abc import Sequence
from heapq import merge

from berichten.catalogus import ACTIE, BRON, HANDELING, ONDERZOEK, PERSOON, Basistype, Part
from berichten.persoon.persoonslijst import Voorkomen

VERWERKINGSSOORTEN = ("Identificatie", "Toevoeging", "Wijziging", "Verval", "Verwijdering", "Referentie")
_RANK = {soort: -rank for rank, soort in enumerate(VERWERKINGSSOORTEN)}
_NEVER = "~"  # Sorts after every date and tijdstip.

Key = tuple[int, str]


def numeric(text: str) -> Key:
    """Numbers by value, before all other text."""
    if text.isdigit():
        text = text.lstrip("0")
        return len(text), text
    return 999, text


def _id(row: Voorkomen) -> Key:
    return numeric(row.waarden.get("objectSleutel", ""))


def r1806_history(rows: list[Voorkomen]) -> None:
    """By verwerkingssoort, then the most recent first."""

    def key(row: Voorkomen) -> tuple[int, str, str, str, str, Key]:
        get = row.waarden.get
        return (
            _RANK.get(get("verwerkingssoort", ""), 0),
            get("tijdstipVerval", _NEVER),
            get("datumAanvangGeldigheid", ""),
            get("datumEindeGeldigheid", _NEVER),
            get("tijdstipRegistratie", ""),
            numeric(get("voorkomenSleutel", "")),
        )

    rows.sort(key=key, reverse=True)


def r1805_objects(part: Part, rows: list[Voorkomen]) -> None:
    """By their logical key if they have one, then by descending id."""
    rows.sort(key=_id, reverse=True)
    if part is ONDERZOEK:
        rows.sort(key=lambda row: next((r.waarden.get("datumAanvang", "") for r in row.rows("onderzoek")), ""))
    for tag in reversed(part.sort_by):
        if part.by_tag[tag].type.basis is Basistype.GETAL:
            rows.sort(key=lambda row: numeric(row.waarden.get(tag, "")))
        else:
            rows.sort(key=lambda row: row.waarden.get(tag, ""))


def sorted_by(part: Part) -> set[str]:
    """The attributes whose values show in the order of the rows of a part."""
    return {"tijdstipVerval", "datumAanvangGeldigheid", "datumEindeGeldigheid", "tijdstipRegistratie", *part.sort_by}


def sort_again(part: Part, rows: list[Voorkomen]) -> None:
    """After a filter took what these rows were sorted by. The order of names is their meaning, and stays."""
    places = {key: place for place, key in enumerate(map(_id, rows))}
    r1806_history(rows)
    if "volgnummer" in part.sort_by:
        rows.sort(key=lambda row: places[_id(row)])
    elif part.objecttype:
        r1805_objects(part, rows)


def _bron_key(bron: Voorkomen) -> tuple[int, Key, str]:
    get = bron.waarden.get
    if documents := bron.rows("document"):
        return 0, _id(documents[0]), get("communicatieID", "")
    if code := get("rechtsgrondCode"):
        return 1, numeric(code), get("communicatieID", "")
    return 2, (0, get("rechtsgrondomschrijving", "").casefold()), get("communicatieID", "")


def _bronnen_in_order(handeling: Voorkomen) -> list[Voorkomen]:
    """Documents by id, then rechtsgronden. Where the links have ids, those put a rechtsgrond among the documents."""
    bronnen = sorted(handeling.rows(BRON.tag), key=_bron_key)
    documents = [bron for bron in bronnen if bron.delen]
    if len(documents) in (0, len(bronnen)):
        return bronnen
    links = sorted((link for link in handeling.find(ACTIE.tag, "bron") if "objectSleutel" in link.waarden), key=_id)
    first_cited = {link.waarden["referentieID"]: _id(link) for link in reversed(links)}
    merged = merge(
        documents,
        bronnen[len(documents) :],
        key=lambda bron: first_cited.get(bron.waarden.get("communicatieID", ""), (0 if bron.delen else 1000, "")),
    )
    return list(merged)


def r1804_verantwoording(handelingen: Sequence[Voorkomen]) -> list[Voorkomen]:
    """The latest handeling first. Its acties share its time, so they go by id."""
    result = []
    for handeling in handelingen:
        bronnen = _bronnen_in_order(handeling)
        rank = {bron.waarden.get("communicatieID"): place for place, bron in enumerate(bronnen)}
        acties = sorted(handeling.rows(ACTIE.tag), key=_id)
        for place, actie in enumerate(acties):
            if len(links := actie.rows("bron")) > 1:
                links = sorted(links, key=lambda link: (rank.get(link.waarden["referentieID"], -1), _id(link)))
                acties[place] = Voorkomen(actie.waarden, {"bron": links})
        known = {BRON.tag: bronnen, ACTIE.tag: acties}
        delen = {tag: known.get(tag) or sorted(rows, key=_id, reverse=True) for tag, rows in handeling.delen.items()}
        result.append(Voorkomen(handeling.waarden, delen))
    result.sort(key=_id)
    result.sort(key=lambda handeling: handeling.waarden.get("tijdstipRegistratie", ""), reverse=True)
    return result


def ordered(voorkomen: Voorkomen, part: Part = PERSOON) -> Voorkomen:
    """A copy with everything below `voorkomen` in message order."""
    delen: dict[str, Sequence[Voorkomen]] = {}
    for tag, rows in voorkomen.delen.items():
        child = part.child[tag]
        if child is HANDELING:
            delen[tag] = r1804_verantwoording(rows)
            continue
        if child.children:
            rows = [ordered(row, child) for row in rows]
        if len(rows) > 1:
            rows = list(rows)
            r1806_history(rows)
            if child.objecttype:
                r1805_objects(child, rows)
        delen[tag] = rows
    return Voorkomen(voorkomen.waarden, delen)
