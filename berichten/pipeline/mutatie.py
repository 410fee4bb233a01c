"""The content of a Mutatiebericht: what one handeling did to a person, and what it takes to tell whose data that is."""

from collections.abc import Iterator, Sequence

from berichten.catalogus import GEGEVEN_IN_ONDERZOEK, HANDELING, ONDERZOEK, PERSOON, Part
from berichten.persoon import Voorkomen, Waarden, is_current, is_lapsed, ordered
from berichten.pipeline import onderzoek
from berichten.pipeline.plan import Plan
from berichten.pipeline.verantwoording import only_citing
from berichten.regels import TOUCHED, Reason, Trace, Withheld, r2185_actie_verval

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
    """Give the verwerkingssoort of an object, from its own rows before any filter."""
    soorten = {row["verwerkingssoort"] for row in rows}
    if soorten.isdisjoint(TOUCHED):
        return "Identificatie" if "Identificatie" in soorten else "Referentie"
    if soorten == {"Toevoeging"}:
        return "Toevoeging"
    if soorten <= {"Verval", "Referentie"} and all(map(is_lapsed, rows)):
        return "Verval"
    return "Wijziging"


def with_verwerkingssoort(persoonslijst: Voorkomen, plan: Plan, acties: frozenset[str]) -> Voorkomen:
    """Mark what the handeling with these acties did (R1317, R1320), on the person as it was just after it."""

    def mark(part: Part, row: Voorkomen) -> Voorkomen | None:
        waarden = row.waarden
        own = [waarden | {"verwerkingssoort": r1317_of_row(part, waarden, acties)}] if part.groep else []
        if not part.children:
            return Voorkomen(own[0])
        groups = [tag for tag in row.delen if not (part.child[tag].objecttype or part.child[tag].is_lo3)]
        soort = r1320_of_object(own + [each.waarden for tag in groups for each in row.rows(tag)])
        if soort == "Wijziging":  # It must not tell of a change in a group that is hidden.
            shown = own + [each.waarden for tag in groups if tag in plan.of(part).filtered for each in row.rows(tag)]
            if (untouched := r1320_of_object(shown)) not in TOUCHED:
                soort = untouched
        marked = Voorkomen(waarden | {"verwerkingssoort": soort}, row.delen)
        if "ouderschap" in row.delen and not _sees_former_ouders(plan, part.child["ouderschap"]):
            return _with_its_ouderschap(part, marked)
        return marked

    marked = persoonslijst.with_rows(HANDELING, ()).rewrite(mark)
    delen = ordered(marked).with_rows(HANDELING, persoonslijst.rows(HANDELING.tag)).delen
    return Voorkomen(persoonslijst.waarden | {"verwerkingssoort": "Wijziging"}, delen)


def _sees_former_ouders(plan: Plan, ouderschap: Part) -> bool:
    return plan.shows(ouderschap, "datumEindeGeldigheid") or plan.shows(ouderschap, "tijdstipVerval")


def _with_its_ouderschap(part: Part, role: Voorkomen) -> Voorkomen | None:
    """Mark a parent or child as coming or going with its ouderschap, for a partner without its history (R2279)."""
    rows = role.rows("ouderschap")
    had_it = any(_stood_before(row) and "datumEindeGeldigheid" not in row.waarden for row in rows)
    has_it = any(is_current(row.waarden) for row in rows)
    if had_it == has_it:
        return role if has_it or _soort(role) != "Verval" else None

    def remark(part: Part, row: Voorkomen) -> Voorkomen | None:
        if part.children or (not is_lapsed(row.waarden) if has_it else _stood_before(row)):
            return Voorkomen(row.waarden | {"verwerkingssoort": "Toevoeging" if has_it else "Verval"}, row.delen)
        return None

    return remark(part, role.rewrite(remark, part))


def _stood_before(row: Voorkomen) -> bool:
    return _soort(row) == "Verval" or not (_soort(row) in TOUCHED or is_lapsed(row.waarden))


def _soort(row: Voorkomen) -> str:
    return row.waarden["verwerkingssoort"]


def _is_touched(part: Part, row: Voorkomen) -> bool:
    """Tell whether the handeling touched it.

    An object's 'Wijziging' does not count: that may be about a withheld row.
    """
    return _soort(row) in (("Toevoeging", "Verval") if part.children else TOUCHED)


def _walk(part: Part, row: Voorkomen) -> Iterator[tuple[Part, Voorkomen]]:
    yield part, row
    for tag, rows in row.delen.items():
        for each in rows:
            yield from _walk(part.child[tag], each)


def _has_change(part: Part, row: Voorkomen) -> bool:
    return any(_is_touched(*each) for each in _walk(part, row))


def _r1319_under_onderzoek(beeld: Voorkomen) -> set[int]:
    """Give the ids of the rows that an onderzoek which the handeling touched brings along, its own included."""
    brought: set[int] = set()
    for each in (row for row in beeld.rows(ONDERZOEK.tag) if _has_change(ONDERZOEK, row)):
        brought.update(map(id, each.flatten()))
        for gegeven in each.rows(GEGEVEN_IN_ONDERZOEK.tag):
            for part, subject in onderzoek.subjects(beeld, gegeven.waarden):
                brought.add(id(subject))
                for tag, rows in subject.delen.items():
                    if not part.child[tag].objecttype:
                        brought.update(map(id, rows))
    return brought


class _Delta:
    """Keeps the touched rows, the rows that identify them, and the objects on the way to both (R1973, R2260)."""

    def __init__(self, brought: set[int], trace: Trace | None) -> None:
        self.brought, self.trace = brought, trace

    def delen(self, part: Part, owner: Voorkomen, *, identify: bool) -> dict[str, Sequence[Voorkomen]]:
        delen: dict[str, Sequence[Voorkomen]] = {}
        for tag, rows in owner.delen.items():
            child = part.child[tag]
            if child is ONDERZOEK:
                delen[tag] = rows
            elif kept := [found for row in rows if (found := self.keep(child, row, identify=identify))]:
                delen[tag] = kept
        return delen

    def keep(self, part: Part, row: Voorkomen, *, identify: bool) -> Voorkomen | None:
        if not part.children:
            is_needed = self.is_news(part, row) or (identify and _soort(row) == "Identificatie")
            return row if is_needed else self.drop(part, row)
        groups = [(part.child[tag], each) for tag, rows in row.delen.items() for each in rows]
        changed = self.is_news(part, row) or any(self.is_news(*each) for each in groups if not each[0].objecttype)
        # A change in a role or a relatie brings the identifying rows of everybody below it.
        delen = self.delen(part, row, identify=changed or (identify and part.parent is not PERSOON))
        if any(self.is_news(*each) for each in _walk(part, row)):
            return Voorkomen(row.waarden, delen)
        return Voorkomen(self.path_only(part, row), delen) if delen else self.drop(part, row)

    def is_news(self, part: Part, row: Voorkomen) -> bool:
        return _is_touched(part, row) or id(row) in self.brought

    def path_only(self, part: Part, row: Voorkomen) -> Waarden:
        if "tijdstipRegistratie" in row.waarden and self.trace:
            self.trace(Withheld(part, row, _R1973, "tijdstipRegistratie"))
        return {tag: value for tag, value in row.waarden.items() if tag != "tijdstipRegistratie"}

    def drop(self, part: Part, row: Voorkomen) -> Voorkomen | None:
        if self.trace:
            self.trace(Withheld(part, row, _R1973))
        return None


def _r1989_has_news(delta: Voorkomen) -> bool:
    """Tell whether more than afgeleidAdministratief was touched. A role whose relatie is withheld tells nothing."""
    rows = [(PERSOON.child[tag], row) for tag, rows in delta.delen.items() for row in rows]
    return any(
        part.tag != "afgeleidAdministratief" and (row.delen or not part.children) and _has_change(part, row)
        for part, row in rows
    )


def only_the_change(beeld: Voorkomen, acties: frozenset[str], trace: Trace | None) -> Voorkomen:
    """Cut a filtered and marked person down to what the Mutatiebericht holds. Without news, no part is left."""
    brought = _r1319_under_onderzoek(beeld)
    delta = Voorkomen(beeld.waarden, _Delta(brought, trace).delen(PERSOON, beeld, identify=True))

    def why_not(gegeven: Voorkomen) -> Reason | None:
        """Withhold an untouched onderzoek on missing data: one comes along only with a row that it points at."""
        return _R1973 if onderzoek.is_about_missing_data(gegeven.waarden) and id(gegeven) not in brought else None

    delta = onderzoek.about_what_is_there(onderzoek.keep_gegevens(delta, why_not, trace), trace)
    if not _r1989_has_news(delta):
        if trace:
            trace(Withheld(PERSOON, delta, _R1989))
        return Voorkomen(beeld.waarden)
    return only_citing(delta, acties, _R1318, trace)
