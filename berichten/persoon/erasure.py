"""Takes out of a stored person what the register has erased, so that not even the formal history shows it."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from berichten.catalogus import ACTIE, BRON, HANDELING, ONDERZOEK, PERSOON, Part
from berichten.persoon.matching import Content, content, objects_of, pair_up, without_end
from berichten.persoon.persoonslijst import (
    ACTIE_REFERENCES,
    ACTIE_VERVAL_TBV_MUTATIES,
    POINTERS,
    RUBRIEKWAARDEN,
    Persoonslijst,
    Voorkomen,
    is_lapsed,
)

_AFGELEID, _AS_OUDER = PERSOON.child["afgeleidAdministratief"], PERSOON.child["ouder"]
_KEYS = ("objectSleutel", "voorkomenSleutel")
_NAMES = ("voornamen", "geslachtsnaamstam")
_OWN_NAME = {"samengesteldeNaam", "voornaam", "geslachtsnaamcomponent", "naamgebruik", "geslachtsaanduiding"}
"""The parts that tell a person's name and sex."""
EVERYTHING = frozenset(PERSOON.child.keys() - {_AFGELEID.tag, HANDELING.tag})


class Erasure(NamedTuple):
    """What the register has erased between two versions of a person."""

    parts: frozenset[str] = frozenset()
    """The tags of the parts that lose whatever the new version does not say."""
    documents: frozenset[str] = frozenset()
    """The numbers of the aktes and the descriptions of the documents that may no longer be cited."""
    stillborn: Sequence[Voorkomen] = ()
    """The `ouder` roles of the stillborn children, as they would be if they had been stored as living."""


def is_erased(persoonslijst: Persoonslijst) -> bool:
    """Tell whether the register has erased the whole person: the nadere bijhoudingsaard is W."""
    return persoonslijst.current("bijhouding").get("nadereBijhoudingsaardCode") == "W"


def emptied(erased: Persoonslijst) -> Persoonslijst:
    """Give what stays of an erased person: the A-nummer, or else the BSN, with the opschorting and the version."""
    stays = {
        _AFGELEID.tag: ("tijdstipLaatsteWijziging",),
        "identificatienummers": ("administratienummer" if erased.anummer else "burgerservicenummer",),
        "bijhouding": ("nadereBijhoudingsaardCode", "datumAanvangGeldigheid"),
    }
    delen = {
        tag: [Voorkomen({name: row[name] for name in (*_KEYS, "tijdstipRegistratie", *names) if name in row})]
        for tag, names in stays.items()
        if (row := erased.current(tag))
    }
    return Persoonslijst(erased.waarden, delen)


def between_versions(stored: Persoonslijst, version: Persoonslijst) -> Erasure:
    """Find an erasure between two BRP0200 versions. These keep every row, so a name that has gone shows one."""
    if is_erased(version):
        return Erasure(EVERYTHING)

    def lost_a_name(tag: str) -> bool:
        old, new = (
            {row.waarden.get(name) for row in _flat(each.rows(tag)) for name in _NAMES} for each in (stored, version)
        )
        return bool(old - new - {None})

    parts = {tag for tag in ("samengesteldeNaam", "kind", "ouder", "partner") if lost_a_name(tag)}
    return Erasure(frozenset(parts | _OWN_NAME if "samengesteldeNaam" in parts else parts))


def without_erased(stored: Persoonslijst, fresh: Persoonslijst, erasure: Erasure) -> Persoonslijst:
    """Give `stored` without what is erased, or the very same object if the erasure does not concern it.

    A relation goes as a whole if any of its rows is erased. A merge with `fresh` then brings back what is left of it.
    The onderzoeken on what goes, and the verantwoording that nothing cites any more, go too.
    """
    gone = _stillborn_roles(stored, fresh, erasure.stillborn) if erasure.stillborn else []
    if not (gone or erasure.parts):
        return stored
    for tag in erasure.parts:
        # Of a list that is erased as a whole, not even the day on which a row was registered may stay.
        said = set() if erasure.parts == EVERYTHING else {_said(row) for row in _flat(fresh.rows(tag))}
        gone += [each for each in stored.rows(tag) if not all(_said(row) in said for row in each.flatten())]
    keys = {row.waarden[tag] for row in _flat(gone) for tag in _KEYS if tag in row.waarden}
    for onderzoek in stored.rows(ONDERZOEK.tag):
        if any(row.waarden.get(tag) in keys for row in onderzoek.flatten() for tag in POINTERS):
            gone.append(onderzoek)
    gone_ids = set(map(id, gone))
    delen = {tag: [row for row in rows if id(row) not in gone_ids] for tag, rows in stored.delen.items()}
    delen[_AFGELEID.tag] = [*map(_without_mark, stored.rows(_AFGELEID.tag))]
    rest = Persoonslijst(stored.waarden, {tag: rows for tag, rows in delen.items() if rows})
    return _with_cited_verantwoording(rest, erasure.documents)


def _flat(rows: Iterable[Voorkomen]) -> list[Voorkomen]:
    return [row for each in rows for row in each.flatten()]


def _said(row: Voorkomen) -> Content:
    return without_end(content(row.waarden))


def _without_mark(row: Voorkomen) -> Voorkomen:
    """Drop the copy of LO3 values that voorwaardenregels use. It holds former names too."""
    return Voorkomen({tag: value for tag, value in row.waarden.items() if tag != RUBRIEKWAARDEN})


def _stillborn_roles(stored: Persoonslijst, fresh: Persoonslijst, stillborn: Sequence[Voorkomen]) -> list[Voorkomen]:
    """Find the stored children that have proved stillborn, and tell them from a living twin."""
    roles, unwanted = stored.rows(_AS_OUDER.tag), objects_of(_AS_OUDER, stillborn)
    living = objects_of(_AS_OUDER, fresh.rows(_AS_OUDER.tag))
    pairs = pair_up(_AS_OUDER, objects_of(_AS_OUDER, roles), living + unwanted)
    found = [roles[old] for new, old in pairs.items() if new >= len(living)]
    return found + [
        role for role in roles if is_lapsed(role.waarden) and pair_up(_AS_OUDER, [[_revived(role)]], unwanted)
    ]


def _revived(row: Voorkomen) -> Voorkomen:
    """Give a row as if nothing in it had lapsed, so that it can be recognised."""
    return Voorkomen(dict(content(row.waarden)), {tag: [*map(_revived, rows)] for tag, rows in row.delen.items()})


def _with_cited_verantwoording(person: Persoonslijst, erased: Collection[str]) -> Persoonslijst:
    """Keep only the acties that a row cites, and the bronnen that such an actie cites and that are not erased."""
    references = (*ACTIE_REFERENCES, ACTIE_VERVAL_TBV_MUTATIES)
    cited = {row.waarden[tag] for row in person.flatten() for tag in references if tag in row.waarden}
    acties = [each for each in person.find(HANDELING.tag, ACTIE.tag) if each.waarden.get("objectSleutel") in cited]
    bronnen = {link.waarden["referentieID"] for actie in acties for link in actie.rows("bron")} - {
        bron.waarden.get("communicatieID")
        for bron in person.find(HANDELING.tag, BRON.tag)
        for document in bron.rows("document")
        if any(document.waarden.get(tag, "").rstrip() in erased for tag in ("aktenummer", "omschrijving"))
    }

    def if_cited(part: Part, row: Voorkomen) -> Voorkomen | None:
        if part is ACTIE:
            return row if row.waarden.get("objectSleutel") in cited else None
        key = row.waarden.get("communicatieID" if part is BRON else "referentieID")
        return row if part.tag != BRON.tag or key in bronnen else None

    return person.with_rows(HANDELING, [each.rewrite(if_cited, HANDELING) for each in person.rows(HANDELING.tag)])
