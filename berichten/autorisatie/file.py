"""Loads an authorisation file and checks it whole, so that no mistake waits for a partner's request."""

import logging
import os
from collections.abc import Hashable, Iterator

from berichten.autorisatie import names, rubrieken
from berichten.autorisatie.grant import Autorisatie
from berichten.autorisatie.model import Dienst, Dienstbundel, Document, SoortDienst, SoortSelectie, Toegang
from berichten.base import InputError, Misplaced, Place, limits, sniff, text, toml, unlabelled
from berichten.catalogus import Elementsoort
from berichten.expressies import ExpressieError, Usage, compile_expressie

log = logging.getLogger(__name__)

LISTS = {
    "attributen": Elementsoort.ATTRIBUUT,
    "materiele_historie": Elementsoort.GROEP,
    "formele_historie": Elementsoort.GROEP,
    "verantwoording": Elementsoort.GROEP,
}
# A restriction on the wrong kind of dienst would be ignored, and so deliver more than its writer meant.
_ONLY_FOR = {
    "selectiecriterium": SoortDienst.SELECTIE,
    "historievorm": SoortDienst.SELECTIE,
    "resultaat_tabel": SoortDienst.SELECTIE,
    "eerste_selectiedatum": SoortDienst.SELECTIE,
    "selectie_peilmoment_materieel": SoortDienst.SELECTIE,
    "selectie_peilmoment_formeel": SoortDienst.SELECTIE,
    "attenderingscriterium": SoortDienst.ATTENDERING,
}


def load_autorisatie(path: str | os.PathLike[str]) -> Autorisatie:
    """Read and check an authorisation file. Raises InputError with file, line and cause."""
    data = text.read_bytes(path, limits.MAX_AUTORISATIE_BYTES)
    content = text.decode(data, path)
    if not sniff(data) and unlabelled(data) != "utf-8":  # Another code page would change what a criterium means.
        line = next(number for number, line in enumerate(content.split("\n"), 1) if not line.isascii())
        log.warning("%s, line %s: this is not UTF-8, so it is read as Windows-1252", path, line)
    return parse_autorisatie(content, path)


def parse_autorisatie(content: str, source: object = None) -> Autorisatie:
    document = toml.parse(content, Document, source, check=_faults)
    if not (document.partij or document.leveringsautorisatie):  # A file is empty while an editor saves it.
        raise InputError("it is empty: there is no [[partij]] in it", source)
    return Autorisatie(document)


def _faults(document: Document) -> Iterator[Misplaced]:
    """Find the mistakes that types do not show.

    A required value that is wrong or missing is None here. It has been reported, and must cause no further faults.
    """
    seen: set[Hashable] = set()

    def unique(place: Place, value: object) -> Iterator[Misplaced]:
        if value is not None and (place[-3], value) in seen:
            yield Misplaced(place, f"another {place[-3]} has {value!r} too")
        seen.add((place[-3], value))

    for index, partij in enumerate(document.partij):
        yield from unique(("partij", index, "code"), partij.code)
    for index, autorisatie in enumerate(document.leveringsautorisatie):
        here = ("leveringsautorisatie", index)
        yield from unique((*here, "id"), autorisatie.id)
        yield from _expressie((*here, "populatiebeperking"), autorisatie.populatiebeperking, Usage.BEPERKING)
        for index, toegang in enumerate(autorisatie.toegang):
            place = (*here, "toegang", index)
            yield from unique((*place, "id"), toegang.id)
            yield from _expressie((*place, "nadere_populatiebeperking"), toegang.nadere_populatiebeperking)
            yield from unique((*place, "adhoc_gebruiker"), toegang.adhoc_gebruiker)
            yield from _stuf(place, toegang)
            for key in ("partij", "ondertekenaar", "transporteur"):
                if (code := getattr(toegang, key)) and seen.isdisjoint([("partij", code), ("partij", None)]):
                    yield Misplaced((*place, key), f"no [[partij]] has the code {code!r}")
        for index, bundel in enumerate(autorisatie.dienstbundel):
            place = (*here, "dienstbundel", index)
            yield from _bundel(place, bundel)
            for index, dienst in enumerate(bundel.dienst):
                yield from unique((*place, "dienst", index, "id"), dienst.id)
                if dienst.soort:
                    yield from _dienst((*place, "dienst", index), dienst)


def _stuf(place: Place, toegang: Toegang) -> Iterator[Misplaced]:
    """Find the StUF keys that could have no effect, and the names that no valid kennisgeving can hold."""
    if toegang.stuf_zonder_ontbonden_relaties and not toegang.stuf_zender:
        yield Misplaced((*place, "stuf_zonder_ontbonden_relaties"), "only a toegang with a stuf_zender can have this")
    if toegang.koppelvlak != "StUF":
        for key in ("stuf_ontvanger", "stuf_volledige_kennisgevingen"):
            if getattr(toegang, key):
                yield Misplaced((*place, key), 'only a toegang with koppelvlak = "StUF" can have this')
        return
    for key in ("stuf_zender", "afleverpunt"):
        if not getattr(toegang, key):
            yield Misplaced((*place, "koppelvlak"), f'a toegang with koppelvlak = "StUF" needs the key {key}')
    for key in ("stuf_zender", "stuf_ontvanger"):
        systeem = getattr(toegang, key)
        if systeem and not (3 <= len(systeem.applicatie or "") <= 50 and len(systeem.organisatie or "") <= 200):
            yield Misplaced((*place, key), "in StUF an applicatie has 3 to 50 characters, an organisatie at most 200")


def _bundel(place: Place, bundel: Dienstbundel) -> Iterator[Misplaced]:
    yield from _expressie((*place, "nadere_populatiebeperking"), bundel.nadere_populatiebeperking)
    for key, soort in LISTS.items():
        entries = getattr(bundel, key)
        for index, entry in () if names.known(soort).issuperset(entries) else enumerate(entries):
            if cause := names.fault(entry, soort):
                yield Misplaced((*place, key, index), cause)
    for index, entry in enumerate(bundel.rubrieken):
        if cause := rubrieken.fault(entry):
            yield Misplaced((*place, "rubrieken", index), cause)


def _dienst(place: Place, dienst: Dienst) -> Iterator[Misplaced]:
    for key, soort in _ONLY_FOR.items():
        if getattr(dienst, key) is not None and dienst.soort is not soort:
            yield Misplaced((*place, key), f"only a dienst of soort '{soort}' can have this")
    if dienst.soort is SoortDienst.ATTENDERING and dienst.attenderingscriterium is None:
        yield Misplaced(place, "an Attendering needs an attenderingscriterium")
    if dienst.soort is not SoortDienst.SELECTIE and dienst.soort_selectie is not SoortSelectie.STANDAARD:
        yield Misplaced((*place, "soort_selectie"), "only a dienst of soort 'Selectie' can have this")
    if dienst.volledigbericht_bij_wijziging and dienst.soort_selectie is SoortSelectie.STANDAARD:
        yield Misplaced((*place, "volledigbericht_bij_wijziging"), "this selection changes no afnemerindicaties")
    if dienst.resultaat_tabel and dienst.soort_selectie is not SoortSelectie.STANDAARD:
        yield Misplaced((*place, "resultaat_tabel"), "this selection changes afnemerindicaties, and gives no persons")
    interval = dienst.selectie_interval, dienst.eenheid_selectie_interval
    if any(interval) and not (all(interval) and dienst.eerste_selectiedatum):
        needed = "eerste_selectiedatum, selectie_interval and eenheid_selectie_interval"
        yield Misplaced(place, f"a periodic dienst needs {needed}")
    yield from _expressie((*place, "selectiecriterium"), dienst.selectiecriterium)
    yield from _expressie((*place, "attenderingscriterium"), dienst.attenderingscriterium, Usage.ATTENDERING)


def _expressie(place: Place, source: str | None, usage: Usage = Usage.BEPERKING) -> Iterator[Misplaced]:
    try:
        if source is not None:
            compile_expressie(source, usage)
    except ExpressieError as error:
        yield Misplaced(place, str(error))
