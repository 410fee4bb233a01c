"""Makes the rows of one person, with their keys, their history and the handeling that accounts for them."""

from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from functools import partial

from berichten.base import UNKNOWN, InputError, datum
from berichten.catalogus import ACTIE, BRON, Historie, Part
from berichten.lo3.conversion import values
from berichten.lo3.conversion.stapel import Period, Row, Stapel, stapel
from berichten.lo3.conversion.values import BEGIN, END
from berichten.lo3.elementen import ELEMENTEN
from berichten.lo3.model import Lijst
from berichten.persoon import CONVERSIE, MIGRATIEVOORZIENING, NewKey, Voorkomen, Waarden

Content = Callable[[Row], Waarden]
"""What an LO3 row says of one group. Nothing means that the group had no value then."""

_DOCUMENT = BRON.child["document"]
_VERDRAG = partial(values.checked, BRON.by_tag["rechtsgrondomschrijving"].type)


class Builder:
    def __init__(self, lijst: Lijst, received: datetime, new_key: NewKey) -> None:
        self._lijst, self.new_key = lijst, new_key
        self.received = datum.tijdstip(received)
        self._acties: list[Voorkomen] = []
        self._bronnen: list[Voorkomen] = []
        self._stapels: dict[str, list[Stapel]] = {}
        self.own = Row("c07", {}, is_actueel=True, received=self.received)
        """Stands for what no LO3 row tells, such as the time of the last change."""
        self.inschrijving = self.actueel("c07") or self.own
        self.is_whole = self.inschrijving.has("80")
        """Whether this is the register's own list, with a version. An afnemer's may lack what is withheld."""
        self.stamp = min(self.inschrijving.get("e8020", _tijdstip) or self.received, self.received)
        """When the list last changed: the time of registration of the categories that have none."""
        for row in filter(None, (self.actueel("c07"), self.actueel("c13"))):
            row.opgenomen = self.stamp

    def stapels(self, categorie: str) -> list[Stapel]:
        if categorie not in self._stapels:
            self._stapels[categorie] = [stapel(categorie, rij, self.received) for rij in self._lijst.get(categorie, ())]
        return self._stapels[categorie]

    def actueel(self, categorie: str) -> Row | None:
        """Give the current row of a category that has one stack."""
        return next((rows[0] for rows in self.stapels(categorie)), None)

    def under_onderzoek(self) -> list[Row]:
        return [row for stapels in self._stapels.values() for rows in stapels for row in rows if "e8310" in row.rij]

    def standing(self, part: Part, row: Row, content: Waarden) -> Waarden:
        """Make a row of `part` that `row` brought about."""
        waarden = self._registered(part, row, content)
        if "e8310" in row.rij and not part.is_lo3:
            row.made.append((part, waarden))
        return waarden

    def _registered(self, part: Part, row: Row, content: Waarden) -> Waarden:
        actie = self._actie_for(part, row)
        waarden = {}
        for name in part.sleutels:
            if name not in content:
                waarden[name] = self.new_key()
        waarden["tijdstipRegistratie"], waarden["actieInhoud"] = row.opgenomen, actie
        waarden |= content
        return waarden

    def current(self, part: Part, row: Row, content: Waarden) -> list[Voorkomen]:
        """Make a group that has this one row, if there is any content."""
        if content and part.historie is Historie.MATERIEEL:
            content = {BEGIN: row.geldig, **content}
        return [Voorkomen(self.standing(part, row, content))] if content else []

    def history(self, part: Part, periods: Iterable[Period], content: Content | None = None) -> list[Voorkomen]:
        """Make the rows of one group, or of one object. By default their content is what the table says."""
        content = content or (lambda row: row.read(part))
        key = {"objectSleutel": self.new_key()} if part.objecttype else {}
        made, juist = [], []
        for period in periods:
            try:
                if not (waarden := content(period.row)):
                    continue
                if self._stands(part, period, content):
                    made.append(Voorkomen(self._valid(part, period, key | waarden)))
                    successor = None if part.is_lo3 else period.successor
                    if successor and "e8310" in successor.rij and not content(successor):
                        successor.ended.append((part, made[-1].waarden))
                elif period.row.is_onjuist or waarden not in juist:  # LO3 repeats in each row what has not changed.
                    made.append(Voorkomen(self._void(part, period, key | waarden)))
                if not period.row.is_onjuist:
                    juist.append(waarden)
            except InputError:
                if not period.row.is_onjuist:
                    raise
        return made

    def during(self, part: Part, period: Period, content: Waarden) -> Voorkomen:
        """Make a row that holds for this period, also if it has no other content."""
        return Voorkomen(self._valid(part, period, content))

    @staticmethod
    def _stands(part: Part, period: Period, content: Content) -> bool:
        if part.historie is not Historie.MATERIEEL:
            return not (period.is_void or period.successor)
        successor = period.successor
        if period.is_void and successor and successor.is_actueel and "e8510" in successor.rij:
            return period.end == UNKNOWN and not content(successor)  # It did hold, and ended on an unknown day.
        return not period.is_void

    def _valid(self, part: Part, period: Period, content: Waarden) -> Waarden:
        waarden = self.standing(part, period.row, content)
        if part.historie is Historie.MATERIEEL:
            waarden[BEGIN] = period.begin
            if period.successor and period.end:
                waarden[END], waarden["actieAanpassingGeldigheid"] = period.end, self._actie_for(part, period.successor)
        return waarden

    def _void(self, part: Part, period: Period, content: Waarden) -> Waarden:
        """Make a row that never held. LO3 does not say when it was struck out, so it lapses as it is registered."""
        waarden = self._registered(part, period.row, content)
        waarden["tijdstipVerval"], waarden["actieVerval"] = waarden["tijdstipRegistratie"], waarden["actieInhoud"]
        if period.row.is_onjuist:
            waarden["nadereAanduidingVerval"] = "O"
        if part.historie is Historie.MATERIEEL:
            waarden[BEGIN] = period.begin
        return waarden

    def _actie_for(self, part: Part, row: Row) -> str:
        """Give the actie that a row of `part` cites. No message accounts for the facts that only LO3 has."""
        source = self.own if part.is_lo3 else row
        return source.actie or self.actie(source)

    def actie(self, row: Row) -> str:
        """Give the key of the actie for an LO3 row. A row that gives nothing to the person leaves no trace here."""
        if row.actie:
            return row.actie
        waarden = {"objectSleutel": self.new_key(), "soortNaam": CONVERSIE, "partijCode": MIGRATIEVOORZIENING}
        if ontlening := row.get("e8220", values.datum):
            waarden["datumOntlening"] = ontlening
        bronnen = [Voorkomen({}, {"document": [document]})] if (document := self._document(row)) else []
        if row.categorie != "c07":  # There, the RNI-deelnemer is the one who verified.
            waarden["partijCode"] = row.get("e8810", values.rni_partij) or MIGRATIEVOORZIENING
            if verdrag := row.get("e8820", _VERDRAG):
                bronnen.append(Voorkomen({"rechtsgrondomschrijving": verdrag}))
        links = []
        for bron in bronnen:
            key = self.new_key()
            self._bronnen.append(Voorkomen({"communicatieID": key, "objectSleutel": key, **bron.waarden}, bron.delen))
            links.append(Voorkomen({"objectSleutel": self.new_key(), "referentieID": key}))
        self._acties.append(Voorkomen(waarden, {"bron": links} if links else {}))
        row.actie = waarden["objectSleutel"]
        return row.actie

    def _document(self, row: Row) -> Voorkomen | None:
        found = {
            "aktenummer": row.get("e8120", _aktenummer),
            "omschrijving": row.get("e8230", _omschrijving),
            "partijCode": row.get("e8110", values.partij) or row.get("e8210", values.partij),
        }
        if not (waarden := {tag: value for tag, value in found.items() if value}):
            return None
        return Voorkomen({"objectSleutel": self.new_key(), "soortNaam": "Historie conversie", **waarden})

    def handeling(self) -> Voorkomen:
        """Make the one handeling, with the acties made so far."""
        waarden = {
            "objectSleutel": self.new_key(),
            "soortNaam": "GBA - Initiële vulling",
            "categorieNaam": "GBA - Initiële vulling",
            "partijCode": MIGRATIEVOORZIENING,
            "tijdstipRegistratie": self.received,
        }
        delen = {BRON.tag: self._bronnen, ACTIE.tag: self._acties}
        return Voorkomen(waarden, {tag: rows for tag, rows in delen.items() if rows})


def _aktenummer(value: str) -> str:
    """Give an aktenummer as a document has it.

    No message can hold one that is too short, so that stays in the list only.
    """
    is_short = len(value) < ELEMENTEN["e8120"].length
    return "" if is_short else values.checked(_DOCUMENT.by_tag["aktenummer"].type, value)


def _omschrijving(text: str) -> str:
    """Cut the description of a document to the 40 characters that both formats have, as the register does."""
    return values.checked(_DOCUMENT.by_tag["omschrijving"].type, text[:40])


def _tijdstip(stamp: str) -> str:
    """Read 07.80.20, which is in UTC. Zeros stand for an unknown time."""
    if not stamp.strip("0"):
        return ""
    try:
        return datum.tijdstip(datetime.fromisoformat(f"{stamp[:8]}T{stamp[8:14]}.{stamp[14:]}").replace(tzinfo=UTC))
    except (ValueError, OverflowError):
        raise ValueError("must be a time like 20160131120000000") from None
