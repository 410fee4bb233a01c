"""Parents, partners and children. Of each relative only the latest data is converted, as a pseudo-persoon."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise

from berichten.base import UNKNOWN
from berichten.catalogus import PERSOON, UNKNOWN_TEXT, Part
from berichten.lo3.conversion.builder import Builder
from berichten.lo3.conversion.persoon import Made, naam
from berichten.lo3.conversion.stapel import Period, Row, Stapel, in_order, periods
from berichten.lo3.model import HISTORIE, Rij
from berichten.persoon import OUDER_AANDUIDING, Voorkomen, Waarden

_FAMILIE = "familierechtelijkeBetrekking"
_AS_KIND, _AS_OUDER, _AS_PARTNER = (PERSOON.child[tag] for tag in ("kind", "ouder", "partner"))
_OUDER = _AS_KIND.child[_FAMILIE].child["ouder"]
_GEZAG = _OUDER.child["ouderlijkGezag"]
_KIND = _AS_OUDER.child[_FAMILIE].child["kind"]
_PERSON_GROUPS = ("01", "02", "03", "04")
_VERBINTENIS_GROUPS = (*_PERSON_GROUPS, "06", "07", "15")
_BOTH_PARENTS = "3"
_SOORTEN = {"H": "huwelijk", "P": "geregistreerdPartnerschap", ".": ""}
_STILLBORN = "L"  # In 09.89.10.

_Delen = dict[str, list[Voorkomen]]


def _holding(part: Part, waarden: Waarden, delen: _Delen) -> Voorkomen:
    return Voorkomen(waarden, {tag: delen[tag] for tag in part.child if delen.get(tag)})


def _role(builder: Builder, part: Part, row: Row, delen: _Delen, **marks: str) -> Voorkomen:
    return _holding(part, builder.standing(part, row, marks), delen)


def _object(builder: Builder, part: Part, delen: _Delen, **waarden: str) -> Voorkomen:
    return _holding(part, {"objectSleutel": builder.new_key(), **waarden}, delen)


def _familie(builder: Builder, own: Part, row: Row, others: _Delen) -> _Delen:
    part = own.child[_FAMILIE]
    relatie = Voorkomen(builder.standing(part.child["relatie"], row, {}))
    return {_FAMILIE: [_object(builder, part, {"relatie": [relatie], **others})]}


def _gerelateerde(builder: Builder, role: Part, row: Row) -> _Delen:
    part, delen = role.child["persoon"], {}
    for group in part.child.values():
        content = naam(row, group, afgeleid="N") if group.tag == "samengesteldeNaam" else row.read(group)
        delen[group.tag] = builder.current(group, row, content)
    return {"persoon": [_object(builder, part, delen, soortCode="P")]} if any(delen.values()) else {}


def _in_succession(rows: Sequence[Row], begin: Callable[[Row], str]) -> list[Period]:
    """Let each of these rows, oldest first, hold until the next, also when their dates are out of order."""
    ended = [Period(row, begin(row), successor, begin(successor)) for row, successor in pairwise(rows)]
    return [*ended, Period(rows[-1], begin(rows[-1]))]


def _dated(rows: Stapel) -> Stapel:
    """Give the stack, without its history if it lacks 85.10: an afnemer's history has only what it was told."""
    return rows if "e8510" in rows[0].rij else rows[:1]


# Parents


def ouders(builder: Builder) -> Made:
    """Convert categories 02 and 03. Everybody is a child, whether or not the list names a parent."""
    found = [role for nummer in ("1", "2") for role in _ouders(builder, nummer)]
    familie = _familie(builder, _AS_KIND, builder.own, {"ouder": found})
    yield _AS_KIND.tag, [_role(builder, _AS_KIND, builder.own, familie)]


def _names_a_parent(row: Row) -> bool:
    return row.has(*_PERSON_GROUPS, "62")


def _is_unknown_parent(row: Row) -> bool:
    """Tell whether there is a parent in law, but nobody knows who."""
    named = (key for key in row.rij if key[1:3] in _PERSON_GROUPS)
    return row.rij.get("e0240") == UNKNOWN_TEXT and list(named) == ["e0240"]


def _is_another_parent(older: Row, newer: Row) -> bool:
    """Tell whether two rows are about different parents, by the date of the family tie (62.10) or else the A-nummer."""
    if not (_names_a_parent(older) and _names_a_parent(newer)):
        return _names_a_parent(older) or _names_a_parent(newer)
    since, anummer = older.first_date("e6210"), older.rij.get("e0110")
    if since == UNKNOWN and anummer:
        return bool(anummer != newer.rij.get("e0110"))
    if since != newer.first_date("e6210"):
        return True
    return since == UNKNOWN and _is_unknown_parent(older) != _is_unknown_parent(newer)


def _by_parent(rows: Stapel) -> list[list[Row]]:
    """Give the rows of each parent in a stack, oldest first. There are several after an adoption, for example."""
    runs: list[list[Row]] = []
    for row in in_order(rows):
        if not runs or _is_another_parent(runs[-1][-1], row):
            runs.append([])
        runs[-1].append(row)
    return runs


def _begin_of_ouderschap(row: Row) -> str:
    return row.first_date("e6210") if _names_a_parent(row) else row.geldig


def _ouders(builder: Builder, nummer: str) -> Iterator[Voorkomen]:
    for rows in builder.stapels("c02" if nummer == "1" else "c03"):
        found = _in_succession([run[-1] for run in _by_parent(_dated(rows))], _begin_of_ouderschap)
        gezag: dict[Row, list[Period]] = {}
        for each in (period for stapel in builder.stapels("c11") for period in periods(stapel)):
            gezag.setdefault(_parent_at(each, found).row, []).append(each)
        for period in found:
            row = period.row
            if not _names_a_parent(row):
                continue
            delen = {} if _is_unknown_parent(row) else _gerelateerde(builder, _OUDER, row)
            delen["ouderschap"] = [builder.during(_OUDER.child["ouderschap"], period, {})]
            delen[_GEZAG.tag] = builder.history(_GEZAG, gezag.get(row, ()), partial(_gezag, nummer))
            row.relation = _role(builder, _OUDER, row, delen, **{OUDER_AANDUIDING: f"Ouder{nummer}"})
            yield row.relation


def _parent_at(gezag: Period, parents: Sequence[Period]) -> Period:
    """Give the parent whom category 11 means by 1 or 2: whoever that was when the gezag began."""
    if gezag.begin == UNKNOWN and gezag.row.is_actueel:
        return parents[-1]
    return next((each for each in reversed(parents) if each.begin <= gezag.begin), parents[0])


def _gezag(nummer: str, row: Row) -> Waarden:
    gezag = row.rij.get("e3210")
    return {"indicatieOuderHeeftGezag": "J" if nummer in gezag or _BOTH_PARENTS in gezag else "N"} if gezag else {}


# Children


def is_stillborn(stack: Rij) -> bool:
    """Tell whether a child was stillborn, by its current row or by one in its history that is not marked as wrong."""
    for rij in (stack, *stack.get(HISTORIE, ())):
        if "e8910" in rij and "e8410" not in rij and rij["e8910"].upper() == _STILLBORN:
            return True
    return False


def kinderen(builder: Builder) -> Made:
    """Convert category 09.

    A stillborn child leaves no trace: it may go only to afnemers with a right that we do not have.
    """
    for rows in builder.stapels("c09"):
        juist = in_order(_dated(rows))
        filled = [row for row in juist if row.has(*_PERSON_GROUPS)]
        if not filled or is_stillborn(rows[0].rij):
            continue
        # The tie begins with the first of a run of filled rows, and ends with the first of a run of empty ones.
        turns = [next(run) for _, run in groupby(juist, filled.__contains__)]
        part = _AS_OUDER.child["ouderschap"]
        found = _in_succession(turns, lambda row: row.geldig)
        ouderschap = [builder.during(part, period, {}) for period in found if period.row in filled]
        kind = _role(builder, _KIND, filled[0], _gerelateerde(builder, _KIND, filled[-1]))
        delen = _familie(builder, _AS_OUDER, filled[0], {"kind": [kind]}) | {"ouderschap": ouderschap}
        rows[0].relation = role = _role(builder, _AS_OUDER, filled[0], delen)
        yield _AS_OUDER.tag, [role]


# Marriages and registered partnerships


def _verbintenissen(builder: Builder) -> Iterator[list[Row]]:
    """Give the rows of each stack, oldest first.

    An empty current row says that it should never have been registered.
    """
    needed = ("06", "07") if builder.is_whole else _VERBINTENIS_GROUPS
    for rows in builder.stapels("c05"):
        if rows[0].has(*needed):
            yield [row for row in in_order(rows) if row.has(*_VERBINTENIS_GROUPS)]


def _soort(code: str) -> str:
    if code not in _SOORTEN:
        raise ValueError("must be one of " + ", ".join(_SOORTEN))
    return _SOORTEN[code]


def _by_soort(rows: Sequence[Row]) -> list[tuple[str, list[Row]]]:
    """Split a stack by kind. A partnership that became a marriage, or the reverse, is one stack but two relaties."""
    known = [row.get("e1510", _soort) for row in rows]
    soort = next(filter(None, known), "huwelijk")  # The BRP has no relatie of an unknown kind.
    runs: list[tuple[str, list[Row]]] = []
    for row, own in zip(rows, known, strict=True):
        soort = own or soort
        if not runs or runs[-1][0] != soort:
            runs.append((soort, []))
        runs[-1][1].append(row)
    return runs


def _latest_with(groep: str, rows: Sequence[Row]) -> Row | None:
    return next((row for row in reversed(rows) if row.has(groep)), None)


def _about(moment: str, row: Row | None, part: Part) -> Waarden:
    """Give what a row says of the `Aanvang` or the `Einde` of a relatie."""
    return {tag: value for tag, value in row.read(part).items() if moment in tag} if row else {}


def partners(builder: Builder) -> Made:
    for stapel in _verbintenissen(builder):
        runs = _by_soort(stapel)
        for index, (soort, rows) in enumerate(runs):
            part = _AS_PARTNER.child[soort]
            successor = runs[index + 1][1] if index + 1 < len(runs) else ()
            first = _latest_with("06", rows) or rows[0]
            other = part.child["partner"]
            relatie = _relatie(builder, part.child["relatie"], rows, successor)
            delen = {
                "relatie": [relatie],
                "lo3Relatie": [_as_listed(builder, part.child["lo3Relatie"], rows, relatie if successor else None)],
                "partner": [_role(builder, other, first, _gerelateerde(builder, other, stapel[-1]))],
            }
            rows[-1].relation = verbintenis = _object(builder, part, delen)
            yield _AS_PARTNER.tag, [_role(builder, _AS_PARTNER, first, {soort: [verbintenis]})]


def _relatie(builder: Builder, part: Part, rows: Sequence[Row], successor: Sequence[Row]) -> Voorkomen:
    """Make the one row with the start and the end of a marriage.

    LO3 moves the start to the history when the marriage ends.
    """
    sluiting = _latest_with("06", rows)
    content = _about("Aanvang", sluiting, part)
    if not sluiting and builder.is_whole:
        content = {"datumAanvang": UNKNOWN, "landGebiedAanvangCode": UNKNOWN}
    overlijden = builder.actueel("c06")
    if successor:
        last = _latest_with("06", successor) or successor[0]
        content |= {tag.replace("Aanvang", "Einde"): value for tag, value in _about("Aanvang", last, part).items()}
        content = {"datumEinde": UNKNOWN, **content, "redenEindeCode": "Z"}  # Omzetting.
    elif rows[-1].has("07"):
        last = rows[-1]
        content |= _about("Einde", last, part)
    elif overlijden and overlijden.has("08"):
        last = overlijden
        content |= {**overlijden.read(part), "redenEindeCode": "O"}
    else:
        last = rows[-1]
    waarden = builder.standing(part, last, content)
    if sluiting and sluiting is not last and "e8310" in sluiting.rij:
        sluiting.made.append((part, waarden))
    return Voorkomen(waarden)


def _as_listed(builder: Builder, part: Part, rows: Sequence[Row], converted: Voorkomen | None) -> Voorkomen:
    """Make the fact of what the last row of a marriage says.

    One that was `converted` to the other kind takes its end from there.
    """
    soort = next((row.rij["e1510"] for row in reversed(rows) if row.get("e1510", _soort)), UNKNOWN_TEXT)
    content = rows[-1].read(part)
    if converted:
        content = {tag: value for tag, value in converted.waarden.items() if "Einde" in tag}
    return Voorkomen(builder.standing(part, rows[-1], content | {"soortVerbintenis": soort}))


def naamgever(builder: Builder) -> Row | None:
    """Give the partner whose name the person may use: of the latest marriage that lasts, or else of the last to end."""

    def recency(rows: list[Row]) -> tuple[bool, str, str]:
        sluiting = _latest_with("06", rows)
        return not rows[-1].has("07"), rows[-1].first_date("e0710"), sluiting.first_date("e0610") if sluiting else ""

    candidates = list(_verbintenissen(builder))
    return max(candidates, key=recency)[-1] if candidates else None
