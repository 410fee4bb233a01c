"""A bitemporal bookkeeper: keeps one persoonslijst the way the register does.

    dossier = Dossier(1)
    dossier.handeling("Vestiging niet-ingeschrevene", op("2000-01-01 14:03"), "Registratie adres")
    dossier.add("adres", naamOpenbareRuimte="Neude", huisnummer="11")
    dossier.handeling("Correctie adres", op("2000-02-01"), "Correctieregistratie adres")
    dossier.correct("adres", huisletter="B")
    dossier.persoonslijst()

A change works on the group's newest current row, unless it is given another.
"""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from berichten.base import datum
from berichten.catalogus import ACTIE, BRON, GEDEBLOKKEERDE_MELDING, HANDELING, PERSOON, Historie, Part
from berichten.persoon import (
    ACTIE_VERVAL_TBV_MUTATIES,
    TBV_MUTATIES,
    Persoonslijst,
    Voorkomen,
    Waarden,
    is_current,
    ordered,
)

_KEYS_A_PERSON = 10_000
_MARKS = (ACTIE_VERVAL_TBV_MUTATIES, TBV_MUTATIES)
_NAMES = {part: dict.fromkeys([*sorted([*part.sleutels, *_MARKS]), *part.by_tag]).keys() for part in PERSOON.walk()}
_CATEGORIE = {"Correctie": "Correctie", "Ongedaanmaking": "Correctie", "GBA": "GBA - Synchronisatie"}  # By first word.


class Moment(NamedTuple):
    """The date on which something takes effect, and the tijdstip at which it is registered."""

    datum: str
    tijdstip: str


def op(registered: str, per: str | None = None) -> Moment:
    """Make a Moment of a Dutch time like `2010-01-01 10:12`. It takes effect on that day, or on the day `per`."""
    moment = datetime.fromisoformat(registered).replace(tzinfo=datum.NEDERLAND)
    return Moment(per or registered[:10], datum.tijdstip(moment))


class Pen:
    """What the objects of one person share: the next key, and the actie that is being registered."""

    def __init__(self, nummer: int) -> None:
        first = nummer * _KEYS_A_PERSON
        self.key = map(str, range(first + 1, first + _KEYS_A_PERSON)).__next__
        self.datum = self.tijdstip = self.actie = ""

    def stamp(self, part: Part, waarden: Waarden) -> Waarden:
        """Make a voorkomen of `waarden`, and add the keys and the history that it lacks."""
        if not waarden.keys() <= _NAMES[part]:
            raise ValueError(f"{part.naam} has no attribute {min(waarden.keys() - _NAMES[part])}")
        row = {name: self.key() for name in part.sleutels if name not in waarden}
        if part.groep:
            row["tijdstipRegistratie"], row["actieInhoud"] = self.tijdstip, self.actie
            if part.historie is Historie.MATERIEEL:
                row["datumAanvangGeldigheid"] = self.datum
        row.update(waarden)
        return row


def _content(row: Waarden, *without: str) -> Waarden:
    dropped = ("voorkomenSleutel", "tijdstipRegistratie", *without)
    return {name: value for name, value in row.items() if value and name not in dropped}


def _as_read(part: Part, row: Waarden) -> Waarden:
    """Copy a row in the order that the reader gives, which the writer is quickest with."""
    return {name: row[name] for name in _NAMES[part] if name in row}


class Object:
    """Something that holds rows and other objects: a person, a betrokkenheid, a relatie, an onderzoek."""

    __slots__ = ("_nested", "_part", "_pen", "_rows", "waarden")

    def __init__(self, pen: Pen, part: Part, waarden: Waarden) -> None:
        self._pen, self._part, self.waarden = pen, part, waarden
        self._rows: dict[str, list[Waarden]] = {}
        self._nested: dict[str, list[Object]] = {}

    def nest(self, tag: str, /, **waarden: str) -> Object:
        """Add a new object to this one."""
        part = self._part.child[tag]
        nested = Object(self._pen, part, self._pen.stamp(part, waarden))
        self._nested.setdefault(tag, []).append(nested)
        return nested

    def add(self, tag: str, /, **waarden: str) -> Waarden:
        """Add a row that is valid from the date of the handeling. A new adres or voornaam is a new object too."""
        row = self._pen.stamp(self._part.child[tag], waarden)
        self._rows.setdefault(tag, []).append(row)
        return row

    def current(self, tag: str) -> Waarden:
        """The newest current row, or an empty one."""
        for row in reversed(self._rows.get(tag, ())):
            if is_current(row):
                return row
        return {}

    def lapse(self, tag: str, row: Waarden | None = None, /) -> Waarden:
        """Mark a row as no longer held true by the register, and return it as it was."""
        row = row or self.current(tag)
        if not row or "tijdstipVerval" in row:
            raise LookupError(f"there is no {tag} to change")
        before = dict(row)
        row["tijdstipVerval"], row["actieVerval"] = self._pen.tijdstip, self._pen.actie
        return before

    def end(self, tag: str, row: Waarden | None = None, /, **changes: str) -> Waarden:
        """End a row: it lapses and, if the group has material history, an ended copy takes its place."""
        before = self.lapse(tag, row)
        if self._part.child[tag].historie is not Historie.MATERIEEL:
            return before
        ending = {"datumEindeGeldigheid": self._pen.datum, "actieAanpassingGeldigheid": self._pen.actie}
        return self.add(tag, **(_content(before) | ending | changes))

    def replace(self, tag: str, row: Waarden | None = None, /, **waarden: str) -> Waarden:
        """End the row, if there is one, and give its object this one instead."""
        if row := row or self.current(tag):
            self.end(tag, row)
            if "objectSleutel" in row:
                waarden["objectSleutel"] = row["objectSleutel"]
        return self.add(tag, **waarden)

    def amend(self, tag: str, row: Waarden | None = None, /, **changes: str) -> Waarden:
        """Lapse the row and register it anew, for the same period. An empty value takes an attribute away."""
        return self.add(tag, **_content(self.lapse(tag, row) | changes, "actieInhoud", "actieAanpassingGeldigheid"))

    def correct(self, tag: str, row: Waarden | None = None, /, **changes: str) -> Waarden:
        """Amend a row that was wrong all along."""
        row = row or self.current(tag)
        corrected = self.amend(tag, row, **changes)
        row["nadereAanduidingVerval"] = "O"
        return corrected

    def _voorkomen(self) -> Voorkomen:
        delen: dict[str, Sequence[Voorkomen]] = {}
        for tag in self._part.child:
            if tag in self._rows:
                delen[tag] = [Voorkomen(_as_read(self._part.child[tag], row)) for row in self._rows[tag]]
            elif tag in self._nested:
                delen[tag] = [nested._voorkomen() for nested in self._nested[tag]]
        return Voorkomen(_as_read(self._part, self.waarden), delen)


class Dossier(Object):
    """The main person. Dossiers with different numbers, from 1 up, share no key."""

    def __init__(self, nummer: int, partij: str = "199903") -> None:
        super().__init__(Pen(nummer), PERSOON, {"objectSleutel": str(nummer * _KEYS_A_PERSON), "soortCode": "I"})
        self.partij = partij
        """Who registers the next handeling."""

    def handeling(self, soort: str, moment: Moment, actie: str, document: str = "", **waarden: str) -> str:
        """Begin a handeling with its first actie, and give its key. All changes belong to the latest actie."""
        if moment.tijdstip <= self._pen.tijdstip:
            raise ValueError(f"a handeling at {moment.tijdstip} cannot follow one at {self._pen.tijdstip}")
        self._pen.datum, self._pen.tijdstip = moment
        self._handeling = self.nest(
            HANDELING.tag,
            soortNaam=soort,
            categorieNaam=_CATEGORIE.get(soort.partition(" ")[0], "Actualisering"),
            partijCode=self.partij,
            tijdstipRegistratie=moment.tijdstip,
            **waarden,
        )
        self.actie(actie, document)
        self.replace("afgeleidAdministratief", tijdstipLaatsteWijziging=moment.tijdstip)
        return self._handeling.waarden["objectSleutel"]

    def actie(self, soort: str, document: str = "") -> None:
        """Begin the next actie of the handeling. `document` is the kind of akte that it rests on."""
        self._actie = self._handeling.nest(ACTIE.tag, soortNaam=soort, partijCode=self.partij)
        self._pen.actie = self._actie.waarden["objectSleutel"]
        if document:
            self.bron().add(
                "document", soortNaam=document, aktenummer=self._pen.actie.zfill(7)[-7:], partijCode=self.partij
            )

    def bron(self, **waarden: str) -> Object:
        """Add a bron to the current actie, such as a `rechtsgrondomschrijving`."""
        key = self._pen.key()
        self._actie.add("bron", referentieID=f"bron{key}")
        return self._handeling.nest(BRON.tag, objectSleutel=key, communicatieID=f"bron{key}", **waarden)

    def deblokkeer(self, regel: str, melding: str) -> None:
        """Note that the handeling went through in spite of this melding."""
        self._handeling.add(GEDEBLOKKEERDE_MELDING.tag, regelCode=regel, melding=melding)

    def persoonslijst(self) -> Persoonslijst:
        """The person as it is now, in message order. Later handelingen leave it alone."""
        return Persoonslijst(self.waarden, ordered(self._voorkomen()).delen)
