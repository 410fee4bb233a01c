"""A person's twin differs only in what a bundel hides. This makes twins, and all the messages about a person."""

import re
from contextlib import closing
from dataclasses import dataclass
from random import Random

from berichten.autorisatie import Identity, parse_autorisatie
from berichten.base import xml
from berichten.catalogus import HANDELING, PERSOON, Basistype, types
from berichten.persoon import ACTIE_REFERENCES, Persoonslijst, Voorkomen, is_current, ordered
from berichten.regels import Wijziging, acties_of, head_for, persoonsbeeld
from berichten.stuf import Beelden, Kennisgever, Sleutels
from gateway import brp0200
from gateway.levering.preview import berichten_of
from gateway.loading import load_personen
from gateway.sleutels import Masker
from gateway.store import Store
from gateway.store.personen import Stored
from tests.berichten.pipeline.test_properties import leaves
from tests.berichten.stuf import vragen
from tests.persons import BIJHOUDER, valid
from tests.support import NOW, NS, bundel_toml, details_request, elements, request

BSN = "Persoon.Identificatienummers.Burgerservicenummer"
PARTS = list(PERSOON.walk())
NEED_AN_ENTRY = sorted({part.element_naam(tag) for part in PARTS for tag in part.own_tags})
COME_WHEN_CITED = sorted({part.element_naam(tag) for part in HANDELING.walk() for tag in part.by_tag})
COME_WITH_A_GROUP = sorted(
    {part.element_naam(tag) for part in PARTS if part.groep for tag in part.by_tag if tag not in part.own_tags}
)
GROUPS = sorted({part.groep for part in PARTS if part.groep})
TODAY = NOW.date().isoformat()
DIENSTEN = (
    "Geef details persoon",
    "Zoek persoon",
    "Mutatielevering op basis van doelbinding",
    "Geef medebewoners van persoon",
)
DOELBINDING = 3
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
    | .*\.Actie(Inhoud|Verval|AanpassingGeldigheid) | .*\.DatumEindeGeldigheid           # which rows come
    | (Huwelijk|GeregistreerdPartnerschap)\.DatumAanvang | .*Ouderschap\.DatumAanvangGeldigheid  # R1328
    | Persoon\.Migratie\.SoortCode | .*\.Volgnummer | GegevenInOnderzoek\..* | Persoon\.Afnemerindicatie\..*""",
    re.VERBOSE,
)
ALWAYS_THERE = ("afgeleidAdministratief", "identificatienummers", "bijhouding", "afnemerindicatie")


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
        excluded = some(COME_WHEN_CITED, (0, 0.3)) + some(COME_WITH_A_GROUP, (0, 0.2))
        rol = random.choice(["Afnemer", BIJHOUDER])
        return cls([BSN, *attributen], excluded, some(GROUPS), some(GROUPS), some(GROUPS), rol)

    def autorisatie(self):
        attributen = [*self.attributen, *(f"!{naam}" for naam in self.excluded)]
        lists = {"materieel": self.materieel, "formeel": self.formeel, "verantwoording": self.verantwoording}
        text = bundel_toml(*DIENSTEN, attributen=attributen, rol=self.rol, toegang=vragen.ZENDER, **lists)
        return parse_autorisatie(text + SECRET)

    def hides_value(self, part, tag):
        naam = part.element_naam(tag)
        return naam in self.excluded or (tag in part.own_tags and naam not in self.attributen)

    def hides_part(self, part):
        return all(self.hides_value(each, tag) for each in part.walk() for tag in each.own_tags)

    def hides_row(self, part, waarden):
        return any(
            tag in waarden and (part.groep not in groups or self.hides_value(part, tag))
            for tag, groups in (("tijdstipVerval", self.formeel), ("datumEindeGeldigheid", self.materieel))
        )

    def hides_handeling(self, handeling):
        return not (self.verantwoording or has_rechtsgrond(handeling))

    def assert_nothing_hidden_in(self, messages, *persons):
        by_law = acties_of(
            *(each for person in persons for each in person.rows(HANDELING.tag) if has_rechtsgrond(each))
        )
        for name, message in messages.items():
            for persoon in xml.parse(message).xpath("//brp:persoon[not(ancestor::brp:persoon)]", namespaces=NS):
                for part, _, tag, value, _ in leaves(persoon):
                    assert not self.hides_value(part, tag), name
                    assert tag not in ACTIE_REFERENCES or part.groep in self.verantwoording or value in by_law, name


def has_rechtsgrond(handeling):
    return any("rechtsgrondomschrijving" in bron.waarden for bron in handeling.rows("bron"))


def other_value(type_, value, random):
    """A date stays on its side of today: a peilmoment tells that much."""
    if type_ is types.DATUM:
        return f"{random.randrange(1901, 2000)}-02-03" if value < TODAY else value
    if type_.basis is Basistype.BOOLEAN and type_.fits.fullmatch(flipped := {"J": "N", "N": "J"}[value]):
        return flipped
    digits = "".join(random.choice("123456789") if each.isdigit() else each for each in value)
    others = [each for each in (digits, value[::-1], *"MVWBEP") if each != value and type_.fits.fullmatch(each)]
    return others[0] if others and type_ is not types.TIJDSTIP else value


def twin_of(person, bundel, random, *, same_rows, decisive=DECISIVE):
    """With other hidden values and, unless `same_rows`, without some of its hidden rows and handelingen.

    It lacks the groups and relaties that are hidden whole.
    """

    def is_needless(part, row):
        if part is HANDELING:
            return not same_rows and bundel.hides_handeling(row)
        if part.parent is not PERSOON or "erstrekkingsbeperking" in part.tag:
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
            if bundel.hides_value(part, tag) and not decisive.fullmatch(part.element_naam(tag)):
                # The rows of one object share its identity, so they get the same new value.
                is_shared = part.by_tag[tag].identiteit
                source = Random(waarden.get("objectSleutel")) if is_shared else random
                waarden[tag] = other_value(part.by_tag[tag].type, waarden[tag], source)
        return Voorkomen(waarden, row.delen)

    return Persoonslijst(person.waarden, ordered(person.rewrite(change)).delen)


def assert_equal(ours, theirs):
    """Apart from masked keys, and the numbers that every message gets anew."""

    def comparable(message):
        message = re.sub(rb'(Sleutel|SleutelGegeven|sleutel\w+)(="|>)[\w=-]{20,}', rb"\1", message)
        return re.sub(rb"referentienummer>[^<]+", b"", message).decode().replace("><", ">\n<")

    assert ours.keys() == theirs.keys()
    for name, message in ours.items():
        assert comparable(message) == comparable(theirs[name]), name


def _bevraging(root, dienst, body):
    who = elements(rolNaam="Afnemer", leveringsautorisatieIdentificatie=1, dienstIdentificatie=dienst)
    return request(root, who, body)


def about_one(bsn):
    """Each kind of question about one person, by a name."""
    criterium = elements(elementNaam=BSN, waarde=bsn, optie="Exact")
    criteria = (
        f'<brp:zoekcriterium brp:objecttype="Zoekcriterium" brp:communicatieID="c">{criterium}</brp:zoekcriterium>'
    )
    return {
        "details": details_request(bsn),
        "details today": details_request(bsn, historievorm="Geen"),
        "search": _bevraging("lvg_bvgZoekPersoon", 2, f"<brp:zoekcriteria>{criteria}</brp:zoekcriteria>"),
        **{f"StUF {code}": vragen.vraag(bsn, code) for code in ("Lv01", "Lv07", "Lv09")},
    }


def about_a_household(bsn):
    criteria = elements(burgerservicenummer=bsn)
    body = f'<brp:identificatiecriteria brp:communicatieID="i">{criteria}</brp:identificatiecriteria>'
    return _bevraging("lvg_bvgGeefMedebewoners", 4, body)


def answers(persons, questions, autorisatie):
    found, rol = {}, autorisatie.grant(1).toegang.rol
    with closing(Store.throwaway()) as store:
        load_personen(store, persons)
        for name, text in questions.items():
            if name.startswith("StUF"):
                found[name] = vragen.reply(store, text, autorisatie).xml
            else:
                message = xml.parse(text.replace(b"Afnemer", rol.encode()))
                found[name] = brp0200.answer(message, store, autorisatie, NOW, Identity()).xml
                valid(found[name])
    return found


def deliveries(person, grant):
    """In both protocols: the whole person at the first handeling, and the change at each later one."""
    found, kennisgever = {}, Kennisgever(grant, Beelden(), NOW)
    for key in map(persoonsbeeld.sleutel, person.rows(HANDELING.tag)):
        for soort, message in berichten_of([Stored(1, 1, person)], key, grant, Masker(b"", "", NOW), NOW).items():
            valid(message)
            found[key, soort] = message
        wijziging = Wijziging(person, key)
        oud, nieuw = wijziging.short_oud, wijziging.short_nieuw
        handeling = head_for(wijziging.handeling, grant.rechten, TODAY)
        if told := kennisgever.wijziging(oud, nieuw, handeling) if oud else kennisgever.toevoeging(nieuw):
            found[key, "npsLk01"] = told.message(grant, Sleutels("1"), "1", NOW)
    return found
