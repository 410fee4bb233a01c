"""Two persons who differ only in what a bundel hides get equal messages. `docs/beveiliging.md` lists the exemptions."""

import re
from dataclasses import dataclass
from random import Random

import pytest

from berichten import Historiefilter
from berichten.autorisatie import Identity, Vorm, parse_autorisatie
from berichten.base import xml
from berichten.catalogus import HANDELING, PERSOON, Basistype, types
from berichten.persoon import Persoonslijst, Voorkomen, is_current, ordered
from berichten.pipeline import ALL_PARTS, Pipeline
from berichten.regels import afnemerindicatie, persoonsbeeld
from gateway import diensten, generator
from gateway.levering.preview import berichten_of
from gateway.loading import load_personen
from gateway.sleutels import Masker
from gateway.store import Store
from gateway.store.personen import Stored
from tests.berichten.regels import test_levering
from tests.berichten.stuf import vragen
from tests.persons import BIJHOUDER, delivered, dossier, grant, later, marry, valid
from tests.support import NOW, bundel_toml, details_request, elements, request, texts

BSN = "Persoon.Identificatienummers.Burgerservicenummer"
PARTS = list(PERSOON.walk())
NEED_AN_ENTRY = sorted({part.element_naam(tag) for part in PARTS for tag in part.own_tags})
COME_WHEN_CITED = sorted({part.element_naam(tag) for part in HANDELING.walk() for tag in part.by_tag})
GROUPS = sorted({part.groep for part in PARTS if part.groep})
TODAY = NOW.date().isoformat()
SECRET = """
[[leveringsautorisatie]]
id = 9
protocolleringsniveau = "Geheim"
toegang = [{ id = 9, partij = "999901", rol = "Afnemer" }]
dienstbundel = [{ naam = "Geheim", dienst = [{ id = 9, soort = "Plaatsing afnemerindicatie" }] }]
"""

# The rules themselves go by these, whatever the bundel shows.
DECISIVE = re.compile(
    r"""Persoon\.SoortCode | .*NadereBijhoudingsaardCode | .*Verstrekkingsbeperking\..*  # who is delivered, and R1340
    | Persoon\.Identificatienummers\..*nummer                                            # who is asked for
    | Persoon\.AfgeleidAdministratief\..* | AdministratieveHandeling\.(TijdstipRegistratie|SoortNaam) | Actie\.SoortNaam
    | (Huwelijk|GeregistreerdPartnerschap)\.DatumAanvang | .*Ouderschap\.DatumAanvangGeldigheid  # R1328
    | Persoon\.Migratie\.SoortCode | .*\.Volgnummer | GegevenInOnderzoek\..* | Persoon\.Afnemerindicatie\..*""",
    re.VERBOSE,
)
ALWAYS_THERE = ("afgeleidAdministratief", "identificatienummers", "bijhouding", "afnemerindicatie", HANDELING.tag)


@dataclass
class Bundel:
    """What it hides is worked out here from its lists, and not by the product."""

    attributen: list
    excluded: list
    materieel: list
    formeel: list
    verantwoording: list
    rol: str

    @classmethod
    def drawn(cls, random):
        def some(names, shares=(0, 0.5, 0.9)):
            share = random.choice(shares)
            return [name for name in names if random.random() < share]

        shown_parts = {part.element_naam("x")[:-1] for part in some(PARTS, (0.4, 0.8))}
        attributen = [naam for naam in some(NEED_AN_ENTRY, (0.3, 0.7)) if naam.rpartition(".")[0] + "." in shown_parts]
        if random.random() < 0.3:
            attributen = [naam for naam in attributen if "Huwelijk" not in naam]
        lists = some(COME_WHEN_CITED, (0, 0.3)), some(GROUPS), some(GROUPS), some(GROUPS)
        return cls([BSN, *attributen], *lists, random.choice(["Afnemer", BIJHOUDER]))

    def autorisatie(self):
        soorten = ["Geef details persoon", "Zoek persoon", "Mutatielevering op basis van doelbinding"]
        attributen = [*self.attributen, *(f"!{naam}" for naam in self.excluded)]
        lists = {"materieel": self.materieel, "formeel": self.formeel, "verantwoording": self.verantwoording}
        text = bundel_toml(*soorten, attributen=attributen, rol=self.rol, toegang=vragen.ZENDER, **lists)
        return parse_autorisatie(text + SECRET)

    def hides_value(self, part, tag):
        naam = part.element_naam(tag)
        return naam in self.excluded or (tag in part.own_tags and naam not in self.attributen)

    def hides_part(self, part):
        return all(self.hides_value(each, tag) for each in part.walk() for tag in each.own_tags)

    def hides_row(self, part, waarden):
        is_lapsed, has_ended = "tijdstipVerval" in waarden, "datumEindeGeldigheid" in waarden
        return (is_lapsed and part.groep not in self.formeel) or (has_ended and part.groep not in self.materieel)


def other_value(type_, value, random):
    """A date stays on its side of today: a peilmoment tells that much."""
    if type_ is types.DATUM:
        return f"{random.randrange(1901, 2000)}-02-03" if value < TODAY else value
    if type_.basis is Basistype.BOOLEAN and type_.fits.fullmatch(flipped := {"J": "N", "N": "J"}[value]):
        return flipped
    digits = "".join(random.choice("123456789") if each.isdigit() else each for each in value)
    others = [each for each in (digits, value[::-1], *"MVWBEP") if each != value and type_.fits.fullmatch(each)]
    return others[0] if others and type_ is not types.TIJDSTIP else value


def twin_of(person, bundel, random, *, same_rows):
    """With other hidden values and, unless `same_rows`, without some of its hidden rows, groups and relaties."""

    def is_needless(part, row):
        if part.parent is not PERSOON or "erstrekkingsbeperking" in part.tag or part is HANDELING:
            return False
        if part.tag == "partner" and all(bundel.hides_part(part.child[tag]) for tag in row.delen):
            return True
        if part.tag not in ALWAYS_THERE and bundel.hides_part(part):
            return True
        is_past = not is_current(row.waarden) and part.tag != "afgeleidAdministratief"
        return not same_rows and not part.children and is_past and bundel.hides_row(part, row.waarden)

    def change(part, row):
        if is_needless(part, row):
            return None
        waarden = dict(row.waarden)
        for tag in sorted(waarden.keys() & part.by_tag.keys()):
            if bundel.hides_value(part, tag) and not DECISIVE.fullmatch(part.element_naam(tag)):
                # The rows of one object share its identity, so they get the same new value.
                is_shared = part.by_tag[tag].identiteit
                source = Random(waarden.get("objectSleutel")) if is_shared else random
                waarden[tag] = other_value(part.by_tag[tag].type, waarden[tag], source)
        return Voorkomen(waarden, row.delen)

    return Persoonslijst(person.waarden, ordered(person.rewrite(change)).delen)


def comparable(message):
    """Without masked keys, and the numbers that every message gets anew."""
    message = re.sub(rb'(Sleutel|SleutelGegeven|sleutel\w+)(="|>)[\w=-]{20,}', rb"\1", message)
    return re.sub(rb"referentienummer>[^<]+", b"", message).decode().replace("><", ">\n<")


def answers(person, autorisatie, rol, *, secret_follower):
    if secret_follower:
        person = afnemerindicatie.r1408_place(person, autorisatie.grant(9), NOW)
    person = afnemerindicatie.r1408_place(person, autorisatie.grant(1), NOW)
    criterium = elements(elementNaam=BSN, waarde=person.bsn, optie="Exact")
    criteria = (
        f'<brp:zoekcriterium brp:objecttype="Zoekcriterium" brp:communicatieID="c">{criterium}</brp:zoekcriterium>'
    )
    who = elements(rolNaam="Afnemer", leveringsautorisatieIdentificatie=1, dienstIdentificatie=2)
    requests = {
        "details": details_request(person.bsn),
        "details today": details_request(person.bsn, historievorm="Geen"),
        "search": request("lvg_bvgZoekPersoon", who, f"<brp:zoekcriteria>{criteria}</brp:zoekcriteria>"),
    }
    found, store = {}, Store.throwaway()
    try:
        load_personen(store, [person])
        for name, text in requests.items():
            message = xml.parse(text.replace(b"Afnemer", rol.encode()))
            found[name] = diensten.answer(message, store, autorisatie, NOW, Identity()).xml
            valid(found[name])
        found["StUF"] = vragen.reply(store, vragen.vraag(person.bsn), autorisatie).xml
    finally:
        store.close()
    return {name: comparable(message) for name, message in found.items()}


def deliveries(person, grant):
    """The Volledigbericht of the first handeling, and the Mutatiebericht of each later one."""
    found = {}
    for handeling in person.rows(HANDELING.tag):
        key = persoonsbeeld.sleutel(handeling)
        for soort, message in berichten_of([Stored(1, 1, person)], key, grant, Masker(b"", "", NOW), NOW).items():
            valid(message)
            found[key, soort] = comparable(message)
    return found


def case(seed):
    random = Random(seed)
    persons = (generator.persoon(3, seed * 10 + index) for index in range(4))
    person = max((each for each in persons if each.bsn), key=lambda each: len(each.flatten()))
    return person, Bundel.drawn(random), random


@pytest.mark.parametrize("seed", range(40))
def test_answers_tell_nothing_that_is_hidden(seed):
    person, bundel, random = case(seed)
    twin, autorisatie = twin_of(person, bundel, random, same_rows=False), bundel.autorisatie()
    assert twin != person
    ours = answers(person, autorisatie, bundel.rol, secret_follower=False)
    theirs = answers(twin, autorisatie, bundel.rol, secret_follower=True)
    assert all(person.bsn in message for message in ours.values())
    for name, message in ours.items():
        assert message == theirs[name], name


@pytest.mark.parametrize("seed", range(40, 80))
def test_deliveries_tell_nothing_that_is_hidden(seed):
    person, bundel, random = case(seed)
    twin, grant = twin_of(person, bundel, random, same_rows=True), bundel.autorisatie().grant(3)
    ours, theirs = deliveries(person, grant), deliveries(twin, grant)
    assert twin != person
    assert ours
    assert ours.keys() == theirs.keys()
    for name, message in ours.items():
        assert message == theirs[name], name


@pytest.mark.parametrize("historievorm", [None, "Geen"])
def test_a_marriage_leaves_no_empty_partner_for_one_who_may_see_only_partnerschappen(historievorm):
    person = dossier()
    marry(person, "2000-01-01")
    asked = Historiefilter.of(NOW, historievorm)
    assert len(texts(delivered(person, asked, attributen=[BSN, "Huwelijk.*"]), "//brp:partner")) == 1
    assert texts(delivered(person, asked, attributen=[BSN, "GeregistreerdPartnerschap.*"]), "//brp:partner") == []


def test_a_former_ouder_comes_only_with_the_row_that_tells_so():
    person = dossier()
    ouder = person.nest("kind").nest("familierechtelijkeBetrekking").nest("ouder")
    ouder.add("ouderschap")
    ouder.nest("persoon").add("samengesteldeNaam", geslachtsnaamstam="Afstand")

    def is_shown(**bundel):
        return "Afstand" in texts(delivered(person, formeel=[], **bundel), "//brp:geslachtsnaamstam")

    hidden_group = {"attributen": ["*", "!GerelateerdeOuder.Ouderschap.*"]}
    assert (is_shown(), is_shown(materieel=[]), is_shown(**hidden_group)) == (True, True, True)
    later(person, "2010-01-01", "Adoptie")
    ouder.end("ouderschap")
    assert (is_shown(), is_shown(materieel=[]), is_shown(**hidden_group)) == (True, False, False)


def test_the_order_does_not_tell_a_hidden_nationaliteit():
    def redenen(*codes):
        person = dossier()
        for code, reden in zip(codes, ("001", "002"), strict=True):
            person.add("nationaliteit", nationaliteitCode=code, redenVerkrijgingCode=reden)
        return texts(delivered(person, attributen=["*", "!*.NationaliteitCode"]), "//brp:redenVerkrijgingCode")

    assert redenen("0001", "0052") == redenen("0052", "0001") == ["002", "001"]


def test_a_verwerkingssoort_does_not_tell_of_a_change_in_a_hidden_group():
    def soorten(*, changes_sex):
        person = dossier()
        relatie, partner = marry(person, "2000-01-01")
        partner.add("geslachtsaanduiding", code="M")
        handeling = later(person, "2010-01-01")
        relatie.amend("relatie", datumEinde="2010-01-01")
        if changes_sex:
            partner.replace("geslachtsaanduiding", code="V")
        granted = grant(test_levering.DOELBINDING, attributen=["*", "!Gerelateerde*.Geslachtsaanduiding.*"])
        message = test_levering.message(person, handeling, granted)
        return texts(message, "//brp:huwelijk//brp:persoon/@brp:verwerkingssoort")

    assert soorten(changes_sex=True) == soorten(changes_sex=False) == ["Identificatie"]


def test_r2195_a_secret_leveringsautorisatie_may_have_the_id_zero():
    autorisatie = parse_autorisatie(bundel_toml() + SECRET.replace("]]\nid = 9", "]]\nid = 0"))
    person = afnemerindicatie.r1408_place(dossier().persoonslijst(), autorisatie.grant(9), NOW)
    assert not Pipeline(autorisatie.grant(1).rechten, Vorm(ALL_PARTS)).apply(person).rows("afnemerindicatie")
