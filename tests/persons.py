"""Persons for tests, and what a partner gets of them."""

from lxml import etree

from berichten import read_personen, volledigbericht
from berichten.autorisatie import parse_autorisatie
from berichten.brp0200.messages import element
from berichten.brp0200.writer import write_for_person_file
from gateway.generator import Dossier, op
from gateway.resources import SAMPLES
from gateway.schemas import Schemas
from tests.support import NOW, bundel_toml

SCHEMAS = Schemas()
BIJHOUDER = "Bijhoudingsorgaan College"


def sample(name):
    (persoonslijst,) = read_personen(SAMPLES / f"{name}.xml" if "/" in name else SAMPLES / "personen" / f"{name}.xml")
    return persoonslijst


def dossier(nummer=1, bsn="999990007", anummer="1010101025"):
    """Someone born in 1980 and registered in 2000, to whom a test adds handelingen."""
    person = Dossier(nummer)
    person.handeling("Vestiging niet-ingeschrevene", op("2000-01-01"), "Registratie ingezetene", "Geboorteakte")
    person.add("identificatienummers", burgerservicenummer=bsn, administratienummer=anummer)
    person.add("samengesteldeNaam", voornamen="Test", geslachtsnaamstam="Persoon")
    person.add("geboorte", datum="1980-05-06")
    person.add("geslachtsaanduiding", code="V")
    person.add("bijhouding", bijhoudingsaardCode="I", nadereBijhoudingsaardCode="A")
    person.add("adres", naamOpenbareRuimte="Neude", huisnummer="11", woonplaatsnaam="Utrecht")
    return person


def later(person, registered, soort="Correctie overige persoonsgegevens", per=None, document=""):
    """Begin a handeling, and give its key."""
    return person.handeling(soort, op(registered, per), "Registratie adres", document)


def move(person, registered, straat, plaats="Utrecht", per=None):
    handeling = later(person, registered, "Verhuizing intergemeentelijk", per)
    person.replace("adres", naamOpenbareRuimte=straat, huisnummer="1", woonplaatsnaam=plaats)
    return handeling


def marry(person, aanvang="2010-01-01"):
    """In the current handeling. Gives the relatie and the partner's person."""
    relatie = person.nest("partner").nest("huwelijk")
    relatie.add("relatie", datumAanvang=aanvang)
    partner = relatie.nest("partner").nest("persoon", soortCode="P")
    partner.add("samengesteldeNaam", geslachtsnaamstam="Partner")
    return relatie, partner


def investigate(person, naam, **pointer):
    """In the current handeling."""
    onderzoek = person.nest("onderzoek")
    onderzoek.add("onderzoek", datumAanvang="2016-01-01")
    onderzoek.add("gegevenInOnderzoek", elementNaam=naam, **pointer)
    return onderzoek


def grant(*diensten, **bundel):
    return parse_autorisatie(bundel_toml(*diensten, **bundel)).grant(1)


def valid(message):
    tree = etree.fromstring(message)
    SCHEMAS.check(tree)
    return tree


def delivered(person, historiefilter=None, **bundel):
    """The Volledigbericht as a tree, checked against the XSD, or None."""
    persoonslijst = person.persoonslijst() if isinstance(person, Dossier) else person
    message = volledigbericht(persoonslijst, grant(**bundel), NOW, historiefilter=historiefilter)
    return message and valid(message)


def person_file(*persoonslijsten):
    return element("lvg_bvgGeefDetailsPersoon_R", element("personen", *map(write_for_person_file, persoonslijsten)))
