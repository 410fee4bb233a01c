"""The npsLk01 that tells an application of a person. It shows what an npsLa01 shows, through the same pipeline."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import NamedTuple

from berichten.autorisatie import Grant, Historievorm
from berichten.base import datum, escape
from berichten.catalogus import LO3_GEHEIM, PERSOON, Part
from berichten.persoon import Persoonslijst, Voorkomen, Waarden
from berichten.pipeline import IDENTIFYING, Pipeline
from berichten.regels import Historiefilter, Reason, Withheld
from berichten.stuf import historie, objects, times
from berichten.stuf.beeld import VORM, Beelden
from berichten.stuf.faults import fields
from berichten.stuf.historie import Tijdvak
from berichten.stuf.lo3 import as_listed
from berichten.stuf.mapping import NPS
from berichten.stuf.model import GEEN_WAARDE, NIET_GEAUTORISEERD, ONBEKEND
from berichten.stuf.namespaces import DECLARATIONS
from berichten.stuf.objects import Content
from berichten.stuf.scope import KERNGEGEVENS, groups_of
from berichten.stuf.source import AANVANG, EINDE
from berichten.stuf.stand import Stand, scope_of, stand_of
from berichten.stuf.stuurgegevens import head
from berichten.stuf.writer import datum_element, nil

_FOREVER = datetime(9999, 1, 1, tzinfo=UTC)
_TIJDVAK, _REGISTRATIE = NPS.child["tijdvakGeldigheid"], NPS.child["tijdstipRegistratie"]
_ADRES, _GEHEIM = NPS.child["verblijfsadres"], NPS.child["inp.indicatieGeheim"]
_NO_DIFFERENCE = Reason("StUF", "nothing changed that a kennisgeving to this partner can show")
_ONLY_WHO = Reason("StUF", "a V tells only who the person is")


class Sleutels(NamedTuple):
    """The keys of the person: ours, and the application's own if it gave one."""

    verzendend: str
    ontvangend: str | None = None

    def attributes(self) -> str:
        keys = {"sleutelVerzendend": self.verzendend, "sleutelOntvangend": self.ontvangend}
        return "".join(f' StUF:{name}="{_quoted(key)}"' for name, key in keys.items() if key)


def _quoted(text: str) -> str:
    return escape(text).replace('"', "&quot;").replace("\t", "&#9;").replace("\n", "&#10;")


class Kennisgeving(NamedTuple):
    mutatiesoort: str
    verwerkingssoort: str
    objects: tuple[Content, ...]

    def message(self, grant: Grant, sleutels: Sleutels, referentienummer: str, now: datetime) -> bytes:
        """Write the npsLk01, in UTF-8 and without an XML declaration."""
        ours, theirs = (
            {"organisatie": systeem.organisatie or "", "applicatie": systeem.applicatie} if systeem else {}
            for systeem in (grant.toegang.stuf_ontvanger, grant.toegang.stuf_zender)
        )
        stuurgegevens = head("Lk01", ours, theirs, referentienummer, now) + fields(entiteittype="NPS")
        parameters = fields(mutatiesoort=self.mutatiesoort, indicatorOvername="V")
        body = "".join(objects.write(NPS, self.verwerkingssoort, each, sleutels.attributes()) for each in self.objects)
        return (
            f"<BG:npsLk01 {DECLARATIONS}><BG:stuurgegevens>{stuurgegevens}</BG:stuurgegevens>"
            f"<BG:parameters>{parameters}</BG:parameters>{body}</BG:npsLk01>"
        ).encode()


@dataclass
class Kennisgever:
    """Makes the kennisgevingen of one grant, from whole persons. None means that there is nothing to tell."""

    grant: Grant
    beelden: Beelden
    now: datetime

    def __post_init__(self) -> None:
        # A persoonsbeeld is already the person at one moment of the register, whatever our own clock says.
        self._today = Historiefilter(Historievorm.GEEN, datum.systeemdatum(self.now), _FOREVER, actueel=True)
        self._pipeline = Pipeline(self.grant.rechten, VORM, self._today)
        self._groups = groups_of(scope_of(self._pipeline.plan))

    def toevoeging(self, persoonslijst: Persoonslijst) -> Kennisgeving | None:
        stand = self._stand(persoonslijst, self.beelden)
        return None if stand is None else self._whole(stand)

    def wijziging(self, oud: Persoonslijst, nieuw: Persoonslijst, handeling: Waarden) -> Kennisgeving | None:
        old, new = self._stand(oud, self.beelden._replace(trace=None)), self._stand(nieuw, self.beelden)
        if new is None or (old and objects.is_alike(old, new)):
            self._report(PERSOON, nieuw, _NO_DIFFERENCE, nieuw)
            return None
        if old is None or self.grant.toegang.stuf_volledige_kennisgevingen:
            return self._whole(new)
        is_correction = handeling.get("categorieNaam") == "Correctie" or self._was_wrong(old, nieuw)
        difference = objects.Difference(is_correction, lambda relation: self._einde(relation, nieuw, new))
        before, after = difference.sides(old, new)
        mutatiesoort = "F" if is_correction else "W"
        if not objects.has_own_change(old, new):
            return Kennisgeving(mutatiesoort, "I", (before, after))
        old_begin, new_begin = self._begin(old), self._begin(new)
        if is_correction:
            before[_TIJDVAK], after[_TIJDVAK] = _tijdvak(old_begin), _tijdvak(new_begin)
        elif new_begin > old_begin:  # Otherwise the register has no date for this change.
            before[_TIJDVAK], after[_TIJDVAK] = _tijdvak(old_begin, new_begin), _tijdvak(new_begin)
        if self._registered(new) > self._registered(old):
            after[_REGISTRATIE] = _registratie(self._registered(new))
        return Kennisgeving(mutatiesoort, "W", (before, after))

    def verwijdering(self, persoonslijst: Persoonslijst, *, is_barred: bool) -> Kennisgeving:
        """Write a V, with only the authorised identifying groups, and whether the person has barred it (R2586)."""
        for tag, rows in persoonslijst.delen.items():
            for row in rows if tag not in IDENTIFYING else ():
                self._report(PERSOON.child[tag], row, _ONLY_WHO, persoonslijst)
        identity = {
            tag: persoonslijst.rows(tag) for tag in persoonslijst.delen if tag in (*IDENTIFYING, LO3_GEHEIM.tag)
        }
        stand = self._stand(Persoonslijst(persoonslijst.waarden, identity), self.beelden)
        content = {each: xml for each, xml in (stand.values if stand else {}).items() if each.name in KERNGEGEVENS}
        withheld = (nil(each.qname, NIET_GEAUTORISEERD) for each in _ADRES.children if each.name in KERNGEGEVENS)
        content[_ADRES] = f"<{_ADRES.qname}>{''.join(withheld)}</{_ADRES.qname}>"
        if is_barred:
            code = _GEHEIM.value(stand.view._replace(geheim=True)) if stand else "7"
            content[_GEHEIM] = f"<{_GEHEIM.qname}>{code}</{_GEHEIM.qname}>"
        return Kennisgeving("V", "V", (content,))

    def _stand(self, persoonslijst: Persoonslijst, beelden: Beelden) -> Stand | None:
        view = beelden.of(persoonslijst, self._pipeline)
        return view and stand_of(view, self._pipeline.plan)

    def _whole(self, stand: Stand) -> Kennisgeving:
        content = objects.whole(stand)
        if begin := self._begin(stand):
            content[_TIJDVAK] = _tijdvak(begin)
        if registered := self._registered(stand):
            content[_REGISTRATIE] = _registratie(registered)
        return Kennisgeving("T", "T", (content,))

    def _begin(self, stand: Stand) -> str:
        return Tijdvak.of(stand.view, historie.material(PERSOON, self._groups)).begin

    def _registered(self, stand: Stand) -> str:
        return max((stand.view.get(f"{tag}.tijdstipRegistratie") or "" for tag in self._groups), default="")

    def _was_wrong(self, old: Stand, nieuw: Persoonslijst) -> bool:
        """Tell whether the register now marks as wrong a row that the partner had. LO3 has no other way to say so."""
        had = {row.waarden.get("voorkomenSleutel") for row in old.view.voorkomen.flatten()} - {None}
        return any(
            row.waarden.get("voorkomenSleutel") in had and self._pipeline.plan.shows(part, "nadereAanduidingVerval")
            for part, row in _rows(PERSOON, nieuw)
            if "nadereAanduidingVerval" in row.waarden and "tijdstipVerval" in row.waarden
        )

    def _einde(self, relation: Stand, nieuw: Persoonslijst, new: Stand) -> str | None:
        """Find when an address or nationality ended.

        An address ends where the next begins; a nationality needs history.
        """
        (tag,) = relation.view.rows
        if begin := tag == "adres" and new.view.get(f"adres.{AANVANG}"):
            return begin
        history = replace(self._today, vorm=Historievorm.MATERIEEL, actueel=False)
        beeld = Pipeline(self.grant.rechten, self._pipeline.vorm, history).apply(nieuw) or Voorkomen({})
        key = relation.view.voorkomen.waarden.get("objectSleutel")
        rows = [
            row.waarden
            for row in as_listed(beeld, self._pipeline.plan).rows(tag)
            if row.waarden.get("objectSleutel") == key
        ]
        return max((row[EINDE] for row in rows if EINDE in row), default=None)

    def _report(self, part: Part, voorkomen: Voorkomen, reason: Reason, persoon: Voorkomen) -> None:
        if self.beelden.trace:
            self.beelden.trace(Withheld(part, voorkomen, reason, persoon=persoon))


def _rows(part: Part, owner: Voorkomen) -> Iterator[tuple[Part, Voorkomen]]:
    for tag, rows in owner.delen.items():
        for row in rows:
            yield part.child[tag], row
            yield from _rows(part.child[tag], row)


def _tijdvak(begin: str, einde: str = "") -> str:
    bounds = (
        datum_element("StUF:beginGeldigheid", begin, ONBEKEND),
        datum_element("StUF:eindGeldigheid", einde, GEEN_WAARDE),
    )
    return f"<{_TIJDVAK.qname}>{''.join(bounds)}</{_TIJDVAK.qname}>"


def _registratie(tijdstip: str) -> str:
    return fields(tijdstipRegistratie=times.write_tijdstip(datetime.fromisoformat(tijdstip)))
