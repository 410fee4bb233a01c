"""Asking the search diensten, and persons made for the purpose."""

from functools import cache
from typing import NamedTuple

from berichten.autorisatie import Identity, parse_autorisatie
from berichten.base import xml
from gateway import brp0200
from gateway.generator import Dossier, op
from gateway.limits import DEFAULT_LIMITS
from gateway.loading import load_personen
from gateway.schemas import Schemas
from gateway.store import Store
from tests.support import NOW, SHARED, bundel_toml, elements, request, texts

BRAM, CATO, DIRK, ELS = "999990019", "999990020", "999990032", "999990044"
FRITS, GREET, ZOE = "999990056", "999990068", "999990081"
BARRABLE = "verstrekkingsbeperking_mogelijk = true"
SCHEMAS = [Schemas(), *([Schemas(SHARED / "brp0200")] if SHARED.is_dir() else [])]
_autorisatie = cache(parse_autorisatie)


class Answer(NamedTuple):
    xml: bytes
    regels: list[str]
    bsns: list[str]
    aantekeningen: list
    withheld: set[str]
    """The rules that the trace heard of."""

    def __call__(self, path):
        """The texts at a path like `adres/postcode`, anywhere in the reply."""
        return texts(self.xml, "//brp:" + path.replace("/", "/brp:"))


def ask(store, root, dienst, body, parameters, limits=DEFAULT_LIMITS, **bundel):
    """Request and reply are checked against our schemas and, where they are at hand, the official ones."""
    who = elements(rolNaam=bundel.get("rol", "Afnemer"), leveringsautorisatieIdentificatie=1, dienstIdentificatie=1)
    message = xml.parse(request(root, who + elements(**parameters), body))
    autorisatie, heard = _autorisatie(bundel_toml(dienst, **bundel)), []
    reply = brp0200.answer(message, store, autorisatie, NOW, Identity(), trace=heard.append, limits=limits)
    for schemas in SCHEMAS:
        schemas.check(message)
        schemas.check(xml.parse(reply.xml))
    bsns = texts(reply.xml, "//brp:personen/brp:persoon/brp:identificatienummers/brp:burgerservicenummer")
    regels = list(reply.regels)
    return Answer(reply.xml, regels, bsns, list(reply.aantekeningen), {each.reason.regel for each in heard})


def bag(huis):
    return f"03442000000{huis:05}"


def adres(huis):
    return {"identificatiecodeNummeraanduiding": bag(huis), "postcode": "1234AB", "huisnummer": str(huis)}


def bewoner(nummer, huis=1, aard="A", **changes):
    """Someone whose BSN is `nummer`, at this house since 2000, in the midst of a handeling of 2010."""
    dossier = Dossier(nummer)
    dossier.handeling("Vestiging niet-ingeschrevene", op("2000-01-01"), "Registratie ingezetene")
    dossier.add("identificatienummers", burgerservicenummer=f"{nummer:09}")
    dossier.add("samengesteldeNaam", geslachtsnaamstam="Proef")
    dossier.add("bijhouding", bijhoudingsaardCode="I", nadereBijhoudingsaardCode=aard)
    dossier.add("adres", **{tag: value for tag, value in (adres(huis) | changes).items() if value})
    dossier.handeling("Correctie persoon", op("2010-01-01"), "Registratie adres")
    return dossier


def barred(dossier):
    dossier.add("volledigeVerstrekkingsbeperking", waarde="J")
    return dossier


def store_of(*dossiers):
    store = Store.throwaway()
    load_personen(store, [dossier.persoonslijst() for dossier in dossiers])
    return store


def with_onderzoeken(dossier):
    """One on the postcode, one on an ended address, one on a group that short messages lack, one on missing data."""
    old = dossier.end("adres")
    new = dossier.add("adres", **adres(1))
    inschrijving = dossier.add("inschrijving", datum="2000-01-01")
    onderzoek = dossier.nest("onderzoek")
    onderzoek.add("onderzoek", datumAanvang="2010-01-01")
    for element, row in (("Adres.Postcode", new), ("Adres.Huisnummer", old), ("Inschrijving.Datum", inschrijving)):
        pointer = row["voorkomenSleutel"]
        onderzoek.add("gegevenInOnderzoek", elementNaam=f"Persoon.{element}", voorkomenSleutelGegeven=pointer)
    onderzoek.add("gegevenInOnderzoek", elementNaam="Persoon.Overlijden.Datum")
    return dossier
