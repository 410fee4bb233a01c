"""Merges a newer version of a person into the stored one, as the register itself would have recorded the change.

A row that is the same keeps its key and times, a row that has gone lapses, and a new row is registered now. All of
that is the work of one new handeling, so followers can be told just the change.
"""

from collections.abc import Collection, Sequence
from datetime import datetime, timedelta

from berichten.base import datum
from berichten.catalogus import (
    ACTIE,
    AFNEMERINDICATIE,
    BRON,
    HANDELING,
    ONDERZOEK,
    PERSOON,
    Historie,
    Part,
)
from berichten.persoon.matching import Content, Object, content, objects_of, pair_up, without_end
from berichten.persoon.order import ordered
from berichten.persoon.persoonslijst import (
    OUDER_AANDUIDING,
    POINTERS,
    RUBRIEKWAARDEN,
    Persoonslijst,
    Voorkomen,
    Waarden,
    is_lapsed,
)
from berichten.persoon.sleutels import NewKey, random_keys

MIGRATIEVOORZIENING = "199902"
"""The partij that registers what comes from LO3."""
CONVERSIE = "Conversie GBA"
"""The soort of each actie that comes from LO3."""

_AFGELEID = PERSOON.child["afgeleidAdministratief"]
_KEYS = ("objectSleutel", "voorkomenSleutel", "communicatieID", "referentieID")

_Delen = dict[str, Sequence[Voorkomen]]


def merge(
    stored: Persoonslijst,
    fresh: Persoonslijst,
    now: datetime,
    *,
    keep: Collection[str] = (),
    has_erased: bool = False,
    keys: NewKey | None = None,
) -> Persoonslijst | None:
    """Give `stored` with the standing rows of `fresh`, or None when it has those already.

    `fresh` is a converted LO3 list: no two of its elements share a key. Its lapsed rows are not taken over, because
    we never held them true. The afnemerindicaties stay as they are, and so do the parts whose tags are in `keep`,
    unless `fresh` has them. Pass `has_erased` if `without_erased` has just taken something out of `stored`.
    """
    merger = _Merger(stored, fresh, _next_moment(stored, now), keys or random_keys())
    kept = {AFNEMERINDICATIE.tag, HANDELING.tag, _AFGELEID.tag, *(tag for tag in keep if tag not in fresh.delen)}
    delen: _Delen = {}
    for part in PERSOON.child.values():  # The onderzoeken come after all that they can point at.
        old, new = stored.rows(part.tag), fresh.rows(part.tag)
        if part is ONDERZOEK:
            new = [each.rewrite(merger.repointed, ONDERZOEK) for each in new]
        delen[part.tag] = old if part.tag in kept else merger.part(part, old, new)
    waarden = stored.waarden | {tag: value for tag, value in fresh.waarden.items() if tag in PERSOON.by_tag}
    if not (merger.has_changed or has_erased) and waarden == stored.waarden and _mark(stored) == _mark(fresh):
        return None
    delen[_AFGELEID.tag] = merger.afgeleid_administratief(stored)
    soort = _soort(stored, fresh, has_erased=has_erased)
    delen[HANDELING.tag] = [*stored.rows(HANDELING.tag), merger.handeling(soort)]
    merged = ordered(Voorkomen(waarden, {tag: rows for tag, rows in delen.items() if rows}))
    return Persoonslijst(merged.waarden, merged.delen)


def _mark(persoonslijst: Persoonslijst) -> Waarden:
    """Give the values for voorwaardenregels. A change in them alone can move a person into or out of a population."""
    return {tag: value for tag, value in persoonslijst.current(_AFGELEID.tag).items() if tag == RUBRIEKWAARDEN}


def _next_moment(stored: Persoonslijst, now: datetime) -> str:
    """Give the time of the merge: now, or just after all that is stored when the clock stands still or goes back."""
    rows = stored.with_rows(AFNEMERINDICATIE, ()).flatten()
    times = [value for row in rows for tag, value in row.waarden.items() if tag.startswith("tijdstip")]
    moment, last = datum.tijdstip(now), max(times, default="")
    return moment if moment > last else datum.tijdstip(datetime.fromisoformat(last) + timedelta(milliseconds=1))


def _soort(stored: Persoonslijst, fresh: Persoonslijst, *, has_erased: bool) -> str:
    """Name the handeling. That of an erasure gives followers the whole person (R1333): no mutation can tell of it."""
    was, is_ = (each.current("bijhouding").get("nadereBijhoudingsaardCode") for each in (stored, fresh))
    if is_ == "F" and was != "F":
        return "GBA - Afvoeren PL"
    if has_erased:
        return "GBA - Bijhouding overig"
    if stored.anummer and fresh.anummer and stored.anummer != fresh.anummer:
        return "GBA - A-nummer wijziging"
    return "GBA - Bijhouding actueel"


def _rechtsgronden(persoonslijst: Persoonslijst) -> dict[str, Content]:
    """Give the rechtsgronden that each actie cites. R1545 delivers them with a row, so they count as its content."""
    found = {}
    for handeling in persoonslijst.rows(HANDELING.tag):
        bronnen = [bron.waarden for bron in handeling.rows(BRON.tag) if "rechtsgrondomschrijving" in bron.waarden]
        texts = {bron.get("communicatieID"): bron["rechtsgrondomschrijving"] for bron in bronnen}
        for actie in handeling.rows(ACTIE.tag) if texts else ():
            cited = texts.keys() & {link.waarden["referentieID"] for link in actie.rows("bron")}
            found[actie.waarden["objectSleutel"]] = frozenset(("rechtsgrond", texts[key]) for key in cited)
    return found


class _Merger:
    def __init__(self, stored: Persoonslijst, fresh: Persoonslijst, moment: str, new_key: NewKey) -> None:
        self.fresh, self.moment, self.new_key = fresh, moment, new_key
        self.stored_rechtsgronden, self.fresh_rechtsgronden = _rechtsgronden(stored), _rechtsgronden(fresh)
        self.has_changed = False
        self.own_actie = new_key()
        """The actie that accounts for what has gone, of which the fresh version has no source."""
        self.keys: dict[str, str] = {}
        """Maps each key of the fresh version to the key in the result."""

    def key(self, fresh_key: str) -> str:
        if fresh_key not in self.keys:
            self.keys[fresh_key] = self.new_key()
        return self.keys[fresh_key]

    def same_key(self, name: str, old: Waarden, new: Waarden) -> None:
        if name in old and name in new:
            self.keys[new[name]] = old[name]

    def repointed(self, part: Part, row: Voorkomen) -> Voorkomen:
        pointers = {tag: self.key(row.waarden[tag]) for tag in POINTERS if tag in row.waarden}
        return Voorkomen(row.waarden | pointers, row.delen)

    def part(self, part: Part, old: Sequence[Voorkomen], new: Sequence[Voorkomen]) -> list[Voorkomen]:
        """Merge all elements of one part of one object."""
        if not part.objecttype:
            return self.rows(part, old, new)
        stored, fresh = objects_of(part, old), objects_of(part, new)
        pairs = pair_up(part, stored, fresh)
        paired = set(pairs.values())
        gone = [elements for index, elements in enumerate(stored) if index not in paired]
        merged = [row for elements in gone for row in self.object(part, elements, ())]
        for index, elements in enumerate(fresh):
            merged += self.object(part, stored[pairs[index]] if index in pairs else (), elements)
        return merged

    def object(self, part: Part, old: Object, new: Object) -> list[Voorkomen]:
        """Merge one object, of which one version may be missing."""
        if old and new:
            self.same_key("objectSleutel", old[0].waarden, new[0].waarden)
        if not part.children:
            return self.rows(part, old, new)
        before, after = (each[0] if each else Voorkomen({}) for each in (old, new))
        delen = {tag: self.part(child, before.rows(tag), after.rows(tag)) for tag, child in part.child.items()}
        return [Voorkomen(self.own_row(part, old, new), {tag: rows for tag, rows in delen.items() if rows})]

    def own_row(self, part: Part, old: Object, new: Object) -> Waarden:
        """Merge the values of an object that holds other parts. A role is its own row."""
        is_role = part.historie is Historie.BESTAANSPERIODE
        if not new:
            return self.lapsed(old[0].waarden) if is_role and not is_lapsed(old[0].waarden) else old[0].waarden
        if not old or is_lapsed(old[0].waarden):
            return self.registered(part, new[0].waarden)
        before, after = old[0].waarden, new[0].waarden
        self.same_key("voorkomenSleutel", before, after)
        if after.get(OUDER_AANDUIDING) in (None, before.get(OUDER_AANDUIDING)):
            return before
        self.has_changed = True
        return before | {OUDER_AANDUIDING: after[OUDER_AANDUIDING]}

    def rows(self, part: Part, old: Sequence[Voorkomen], new: Sequence[Voorkomen]) -> list[Voorkomen]:
        """Merge the rows of one group of one object."""
        merged = [row for row in old if is_lapsed(row.waarden)]
        standing: dict[Content, list[Voorkomen]] = {}
        for row in old:
            if not is_lapsed(row.waarden):
                standing.setdefault(self.said(row, self.stored_rechtsgronden), []).append(row)
        added = []
        for row in (row for row in new if not is_lapsed(row.waarden)):
            said = self.said(row, self.fresh_rechtsgronden)
            if standing.get(said):
                merged.append(standing[said].pop())
                self.same_key("voorkomenSleutel", merged[-1].waarden, row.waarden)
            else:
                added.append((without_end(said), row.waarden))

        gone = [(without_end(said), row.waarden) for said, rows in standing.items() for row in rows]
        onjuist = self.onjuist(new) if gone else set()
        for said, waarden in gone:
            mark = {"nadereAanduidingVerval": "O"} if said in onjuist else {}
            merged.append(Voorkomen(self.lapsed(waarden) | mark))
        if added and not part.repeats:  # A message has room for only one row of this group.
            merged.clear()
        earlier = dict(gone)
        return merged + [Voorkomen(self.registered(part, waarden, earlier.get(said))) for said, waarden in added]

    def onjuist(self, new: Sequence[Voorkomen]) -> set[Content]:
        """Give what the fresh version has only in rows that are marked as wrong."""
        wrong: set[Content] = set()
        right: set[Content] = set()
        for row in new:
            said = without_end(self.said(row, self.fresh_rechtsgronden))
            (wrong if "nadereAanduidingVerval" in row.waarden else right).add(said)
        return wrong - right

    @staticmethod
    def said(row: Voorkomen, rechtsgronden: dict[str, Content]) -> Content:
        return content(row.waarden).union(rechtsgronden.get(row.waarden.get("actieInhoud", ""), ()))

    def lapsed(self, waarden: Waarden) -> Waarden:
        self.has_changed = True
        return waarden | {"tijdstipVerval": self.moment, "actieVerval": self.own_actie}

    def registered(self, part: Part, waarden: Waarden, same_but_for_its_end: Waarden | None = None) -> Waarden:
        """Give a fresh row our keys. One that only gets an end keeps the actie of its content (R1317's Wijziging)."""
        self.has_changed = True
        new, earlier = dict(waarden), same_but_for_its_end or {}
        own = [*part.sleutels, "actieInhoud", "actieAanpassingGeldigheid"]
        if "actieAanpassingGeldigheid" in waarden and "actieInhoud" in earlier:
            own.remove("actieInhoud")
            new["actieInhoud"] = earlier["actieInhoud"]
        new |= {tag: self.key(waarden[tag]) for tag in own if tag in waarden}
        return new | {"tijdstipRegistratie": self.moment} if part.groep else new

    def afgeleid_administratief(self, stored: Persoonslijst) -> list[Voorkomen]:
        """Note the time of this change. The last one 'in the GBA' stays the first load, where formal history starts."""
        rows = [row.waarden for row in stored.rows(_AFGELEID.tag)]
        new = {
            "voorkomenSleutel": self.new_key(),
            "tijdstipRegistratie": self.moment,
            "actieInhoud": self.own_actie,
            **dict(content(stored.current(_AFGELEID.tag))),
            "tijdstipLaatsteWijziging": self.moment,
            **_mark(self.fresh),
        }
        return [Voorkomen(new), *(Voorkomen(row if is_lapsed(row) else self.lapsed(row)) for row in rows)]

    def handeling(self, soort: str) -> Voorkomen:
        """Make the new handeling, with those acties of the fresh version that a new row cites, and their bronnen."""
        acties = [
            each for each in self.fresh.find(HANDELING.tag, ACTIE.tag) if each.waarden["objectSleutel"] in self.keys
        ]
        cited = {link.waarden["referentieID"] for actie in acties for link in actie.rows("bron")}
        bronnen = [each for each in self.fresh.find(HANDELING.tag, BRON.tag) if each.waarden["communicatieID"] in cited]
        own = Voorkomen({"objectSleutel": self.own_actie, "soortNaam": CONVERSIE, "partijCode": MIGRATIEVOORZIENING})
        delen = {BRON.tag: [*map(self.rekeyed, bronnen)], ACTIE.tag: [own, *map(self.rekeyed, acties)]}
        waarden = {
            "objectSleutel": self.new_key(),
            "soortNaam": soort,
            "categorieNaam": "GBA - Synchronisatie",
            "partijCode": MIGRATIEVOORZIENING,
            "tijdstipRegistratie": self.moment,
        }
        return Voorkomen(waarden, {tag: rows for tag, rows in delen.items() if rows})

    def rekeyed(self, row: Voorkomen) -> Voorkomen:
        keys = {tag: self.key(row.waarden[tag]) for tag in _KEYS if tag in row.waarden}
        return Voorkomen(row.waarden | keys, {tag: [*map(self.rekeyed, rows)] for tag, rows in row.delen.items()})
