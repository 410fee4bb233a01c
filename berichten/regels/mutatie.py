"""The content of a Mutatiebericht: what one handeling did to a person, and what it takes to tell whose data that is."""

from collections.abc import Sequence

from berichten.catalogus import GEGEVEN_IN_ONDERZOEK, HANDELING, ONDERZOEK, PERSOON, Part
from berichten.persoonslijst import Voorkomen, Waarden, is_current, is_lapsed
from berichten.regels import onderzoek
from berichten.regels.persoonsbeeld import r2185_actie_verval
from berichten.regels.regel import Reason, Trace, Withheld
from berichten.regels.rijen import TOUCHED
from berichten.regels.verantwoording import only_citing
from berichten.regels.volgorde import ordered

IDENTIFYING = ("identificatienummers", "samengesteldeNaam", "geboorte", "geslachtsaanduiding")  # R1542

_R1318 = Reason("R1318", "this actie is not of the delivered handeling")
_R1973 = Reason("R1973", "the handeling did not touch it, and it identifies nothing that was touched")
_R1989 = Reason("R1989", "the handeling changed nothing that this partner may see")


def r1317_of_row(part: Part, waarden: Waarden, acties: frozenset[str]) -> str:
    if waarden.get("actieAanpassingGeldigheid") in acties:
        return "Toevoeging" if waarden.get("actieInhoud") in acties else "Wijziging"
    if waarden.get("actieInhoud") in acties and "actieAanpassingGeldigheid" not in waarden:
        return "Toevoeging"
    if r2185_actie_verval(waarden) in acties:
        return "Verval"
    return "Identificatie" if part.tag in IDENTIFYING and is_current(waarden) else "Referentie"


def r1320_of_object(rows: Sequence[Waarden]) -> str:
    """From the object's own rows, before any filter."""
    soorten = {row["verwerkingssoort"] for row in rows}
    if soorten.isdisjoint(TOUCHED):
        return "Identificatie" if "Identificatie" in soorten else "Referentie"
    if soorten == {"Toevoeging"}:
        return "Toevoeging"
    if soorten <= {"Verval", "Referentie"} and all(map(is_lapsed, rows)):
        return "Verval"
    return "Wijziging"


def with_verwerkingssoort(persoonslijst: Voorkomen, acties: frozenset[str]) -> Voorkomen:
    """R1317 and R1320, for a person as it was just after the handeling that has these acties."""

    def mark(part: Part, row: Voorkomen) -> Voorkomen:
        waarden = row.waarden
        own = [waarden | {"verwerkingssoort": r1317_of_row(part, waarden, acties)}] if part.groep else []
        if not part.children:
            return Voorkomen(own[0])
        own += [r.waarden for tag, rows in row.delen.items() if not part.child[tag].objecttype for r in rows]
        soort = r1320_of_object(own)
        return Voorkomen(waarden | {"verwerkingssoort": soort}, row.delen)

    marked = persoonslijst.with_rows(HANDELING, ()).rewrite(mark)
    delen = ordered(marked).with_rows(HANDELING, persoonslijst.rows(HANDELING.tag)).delen
    return Voorkomen(persoonslijst.waarden | {"verwerkingssoort": "Wijziging"}, delen)


def _soort(row: Voorkomen) -> str:
    return row.waarden["verwerkingssoort"]


def _is_touched(row: Voorkomen) -> bool:
    return _soort(row) in TOUCHED


def _has_change(row: Voorkomen) -> bool:
    return any(map(_is_touched, row.flatten()))


def _r1319_under_onderzoek(beeld: Voorkomen) -> set[int]:
    """The ids of the rows that an onderzoek which the handeling touched brings along, its own included."""
    brought: set[int] = set()
    for each in filter(_has_change, beeld.rows(ONDERZOEK.tag)):
        brought.update(map(id, each.flatten()))
        for gegeven in each.rows(GEGEVEN_IN_ONDERZOEK.tag):
            for part, subject in onderzoek.subjects(beeld, gegeven.waarden):
                brought.add(id(subject))
                for tag, rows in subject.delen.items():
                    if not part.child[tag].objecttype:
                        brought.update(map(id, rows))
    return brought


class _Delta:
    """R1973 and R2260: the touched rows, the rows that identify them, and the objects on the way to both."""

    def __init__(self, brought: set[int], trace: Trace | None) -> None:
        self.brought, self.trace = brought, trace

    def delen(self, part: Part, owner: Voorkomen, identify: bool) -> dict[str, Sequence[Voorkomen]]:
        delen: dict[str, Sequence[Voorkomen]] = {}
        for tag, rows in owner.delen.items():
            child = part.child[tag]
            if child is ONDERZOEK:
                delen[tag] = rows
            elif kept := [found for row in rows if (found := self.keep(child, row, identify))]:
                delen[tag] = kept
        return delen

    def keep(self, part: Part, row: Voorkomen, identify: bool) -> Voorkomen | None:
        if not part.children:
            if self.is_news(row) or (identify and _soort(row) == "Identificatie"):
                return row
        else:
            is_own_role = part.parent is PERSOON
            changed = self.is_news(row) or any(
                self.is_news(each) for tag, rows in row.delen.items() if not part.child[tag].objecttype for each in rows
            )
            delen = self.delen(part, row, changed or (identify and not is_own_role))
            if any(map(self.is_news, row.flatten())):
                return Voorkomen(row.waarden, delen) if delen or part.groep or changed else self.drop(part, row)
            if delen:
                return Voorkomen(self.path_only(part, row), delen)
        return self.drop(part, row)

    def is_news(self, row: Voorkomen) -> bool:
        return _is_touched(row) or id(row) in self.brought

    def path_only(self, part: Part, row: Voorkomen) -> Waarden:
        if "tijdstipRegistratie" in row.waarden and self.trace:
            self.trace(Withheld(part, row, _R1973, "tijdstipRegistratie"))
        return {tag: value for tag, value in row.waarden.items() if tag != "tijdstipRegistratie"}

    def drop(self, part: Part, row: Voorkomen) -> Voorkomen | None:
        if self.trace:
            self.trace(Withheld(part, row, _R1973))
        return None


def _r1989_has_news(owner: Voorkomen, part: Part = PERSOON) -> bool:
    """Something besides afgeleidAdministratief was touched. An object's 'Wijziging' may be about a withheld row."""
    for tag, rows in owner.delen.items():
        child = part.child[tag]
        news = ("Toevoeging", "Verval") if child.children else TOUCHED
        if tag != "afgeleidAdministratief" and any(_soort(row) in news or _r1989_has_news(row, child) for row in rows):
            return True
    return False


def only_the_change(beeld: Voorkomen, acties: frozenset[str], trace: Trace | None) -> Voorkomen:
    """Of a filtered person with verwerkingssoorten, what the Mutatiebericht holds. Without news, that is no part."""
    delta = Voorkomen(beeld.waarden, _Delta(_r1319_under_onderzoek(beeld), trace).delen(PERSOON, beeld, identify=True))
    delta = onderzoek.about_what_is_there(delta, trace)
    if not _r1989_has_news(delta):
        if trace:
            trace(Withheld(PERSOON, delta, _R1989))
        return Voorkomen(beeld.waarden)
    return only_citing(delta, acties, _R1318, trace)
