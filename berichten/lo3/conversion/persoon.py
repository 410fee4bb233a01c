"""The categories about the person themselves, apart from where they live."""

from collections.abc import Iterator
from functools import partial

from berichten.base import UNKNOWN
from berichten.catalogus import PERSOON, STAATLOOS, UNKNOWN_TEXT, Part
from berichten.lo3.conversion.builder import Builder
from berichten.lo3.conversion.stapel import Period, Row, periods
from berichten.persoon import Voorkomen, Waarden

Made = Iterator[tuple[str, list[Voorkomen]]]
"""Rows, under the tag of their part."""

_PART = PERSOON.child
_FOREIGN_DOCUMENT = "37"
"""An abolished group. The BRP has no place for a stack that holds it."""
_NO_LONGER_KEPT = "404"
"""64.10: the register stops recording this nationality, which is not to say that the person lost it."""


def naam(row: Row, part: Part, *, afgeleid: str) -> Waarden:
    waarden = row.read(part)
    return waarden and {"indicatieAfgeleid": afgeleid, "indicatieNamenreeks": "N", **waarden}


def persoon(builder: Builder, partner: Row | None) -> Made:
    """Category 01. `partner` is the one whose name the person may use."""
    for rows in builder.stapels("c01"):
        found = periods(rows)
        for tag in ("identificatienummers", "geboorte", "geslachtsaanduiding", "nummerverwijzing"):
            yield tag, builder.history(_PART[tag], found)
        part = _PART["samengesteldeNaam"]
        yield part.tag, builder.history(part, found, partial(naam, part=part, afgeleid="J"))
        for index in range(max(len(row.rij.get("e0210", "").split()) for row in rows)):
            yield "voornaam", builder.history(_PART["voornaam"], found, partial(_voornaam, index=index))
        yield "geslachtsnaamcomponent", builder.history(_PART["geslachtsnaamcomponent"], found, _component)
        content = partial(_naamgebruik, partner=partner, is_whole=builder.is_whole)
        yield "naamgebruik", builder.history(_PART["naamgebruik"], found, content)


def _voornaam(row: Row, index: int) -> Waarden:
    namen = row.read(_PART["voornaam"]).get("naam", "").split()
    return {"volgnummer": str(index + 1), "naam": namen[index]} if index < len(namen) else {}


def _component(row: Row) -> Waarden:
    waarden = row.read(_PART["geslachtsnaamcomponent"])
    return waarden and {"volgnummer": "1", **waarden}


def _has_name(waarden: Waarden) -> bool:
    return waarden.get("geslachtsnaamstam", UNKNOWN_TEXT) != UNKNOWN_TEXT


def _naamgebruik(row: Row, partner: Row | None, *, is_whole: bool) -> Waarden:
    """Make the name in use.

    E is the person's own, P the partner's, V the partner's and then their own, and N the reverse.

    A name that is unknown is left out, so that no letter goes to a full stop.
    """
    part = _PART["naamgebruik"]
    if not (is_whole or "e6110" in row.rij):
        return {}
    own = {"code": "E", "indicatieAfgeleid": "J", **row.read(part)}
    theirs = partner.read(part) if partner and row.is_actueel else {}
    if own["code"] == "E" or not _has_name(theirs) or "geslachtsnaamstam" not in own:
        return own
    uses_both = own["code"] != "P" and _has_name(own)
    first, last = (own, theirs) if own["code"] == "N" and uses_both else (theirs, own)
    stam = first["geslachtsnaamstam"]
    if uses_both:
        stam += "-" + "".join(last.get(tag, "") for tag in ("voorvoegsel", "scheidingsteken", "geslachtsnaamstam"))
    waarden = {tag: value for tag, value in own.items() if tag not in ("voorvoegsel", "scheidingsteken")}
    waarden |= {tag: first[tag] for tag in ("voorvoegsel", "scheidingsteken") if tag in first}
    longest = (part.by_tag["geslachtsnaamstam"].type.length or (0, None))[1]
    return waarden | {"geslachtsnaamstam": stam[:longest]}


def nationaliteiten(builder: Builder) -> Made:
    """Category 04. A row that only gives the reason for an end counts as empty."""
    stapels = builder.stapels("c04")
    by_stapel = [while_kept(periods(rows)) for rows in stapels]
    for found in by_stapel:
        successors = {period.row: period.successor for period in found}
        for code in dict.fromkeys(period.row.rij.get("e0510") for period in found):
            if code and code != STAATLOOS:
                content = partial(_nationaliteit, code=code, successors=successors)
                yield "nationaliteit", builder.history(_PART["nationaliteit"], found, content)
    everything = [period for found in by_stapel for period in found]
    for tag in ("staatloos", "behandeldAlsNederlander", "vastgesteldNietNederlander"):
        yield tag, builder.history(_PART[tag], everything)
    yield from _persoonsnummers(builder, [row for rows in stapels for row in rows if "e7310" in row.rij])
    part = _PART["bijzondereVerblijfsrechtelijkePositie"]
    if privileged := next((rows[0] for rows in stapels if rows[0].read(part)), None):
        yield part.tag, builder.current(part, privileged, privileged.read(part))


def while_kept(found: list[Period]) -> list[Period]:
    """Void the period that reason 404 closes. After a nationality that had ended already, it voids all earlier ones."""
    closing = {each.row for each in found if each.row.rij.get("e6410") == _NO_LONGER_KEPT and not each.row.is_onjuist}
    if not closing:
        return found
    used = {each.successor for each in found if each.row.has("05", "65")}
    until = max((row.opgenomen for row in closing - used), default="")
    return [
        each._replace(end=None, is_void=True)
        if each.successor in closing or (each.successor and each.row.opgenomen <= until)
        else each
        for each in found
    ]


def _nationaliteit(row: Row, code: str, successors: dict[Row, Row | None]) -> Waarden:
    if row.rij.get("e0510") != code:
        return {}
    part, successor = _PART["nationaliteit"], successors[row]
    waarden = row.read(part)
    if successor and successor.rij.get("e6410") == _NO_LONGER_KEPT:
        waarden["indicatieBijhoudingBeeindigd"] = "J"
    elif successor and "e0510" not in successor.rij and (reden := successor.read(part).get("redenVerliesCode")):
        waarden["redenVerliesCode"] = reden
    return waarden


def _persoonsnummers(builder: Builder, rows: list[Row]) -> Made:
    """Make an object of each foreign number.

    It stands until it is marked onjuist, also when the nationality has ended.
    """
    by_number: dict[object, list[Period]] = {}
    for row in sorted(rows, key=lambda row: row.is_onjuist):
        found = by_number.setdefault((row.rij.get("e0510"), row.rij["e7310"]), [])
        found.append(Period(row, UNKNOWN, is_void=row.is_onjuist or bool(found)))
    for found in by_number.values():
        yield "buitenlandsPersoonsnummer", builder.history(_PART["buitenlandsPersoonsnummer"], found)


def inschrijving(builder: Builder) -> Made:
    """Category 07, apart from the opschorting."""
    row = builder.inschrijving
    for tag in ("inschrijving", "volledigeVerstrekkingsbeperking"):
        yield tag, builder.current(_PART[tag], row, row.read(_PART[tag]))
    part = _PART["persoonskaart"]
    default = {"indicatieVolledigGeconverteerd": "N"} if builder.is_whole else {}
    yield part.tag, builder.current(part, row, default | row.read(part))
    if row.has("71"):
        part = _PART["verificatie"]
        yield part.tag, builder.current(part, row, {"partijCode": "000000", **row.read(part)})
    # R2300: LO3 has no formal history to speak of, so a person's own begins when we first receive them.
    times = dict.fromkeys(("tijdstipLaatsteWijziging", "tijdstipLaatsteWijzigingGBASystematiek"), builder.received)
    yield "afgeleidAdministratief", builder.current(_PART["afgeleidAdministratief"], builder.own, times)


def other_categories(builder: Builder) -> Made:
    """Categories 06 and 10 to 13, apart from a parent's gezag."""
    for categorie, tags in (("c06", ["overlijden"]), ("c11", ["derdeHeeftGezag", "onderCuratele"])):
        for rows in builder.stapels(categorie):
            found = periods(rows)
            yield from ((tag, builder.history(_PART[tag], found)) for tag in tags)
    for categorie, groep, tag in (
        ("c10", "39", "verblijfsrecht"),
        ("c12", "35", "reisdocument"),
        ("c12", "36", "signaleringMetBetrekkingTotVerstrekkenReisdocument"),
        ("c13", "31", "deelnameEUVerkiezingen"),
        ("c13", "38", "uitsluitingKiesrecht"),
    ):
        current = [
            rows[0] for rows in builder.stapels(categorie) if rows[0].has(groep) and not rows[0].has(_FOREIGN_DOCUMENT)
        ]
        for row in current if tag == "reisdocument" else current[:1]:
            yield tag, builder.current(_PART[tag], row, row.read(_PART[tag]))
