"""What must hold for any person under any authorisation, checked on the message alone."""

from collections import Counter
from datetime import date
from random import Random

from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from berichten import Historiefilter, read_personen
from berichten.api import beeld_of
from berichten.autorisatie.model import Historievorm
from berichten.base.errors import NoPersonsError
from berichten.base.xml import BRP
from berichten.catalogus import PERSOON, Autorisatiesoort
from gateway import generator
from tests.persons import BIJHOUDER, delivered, grant, person_file
from tests.support import NOW, texts

NAMES = sorted(
    {
        part.element_naam(attribuut.tag)
        for part in PERSOON.walk()
        for attribuut in part.attributen
        if attribuut.autorisatie is not Autorisatiesoort.VIA_GROEP
    }
)
GROUPS = sorted({part.groep for part in PERSOON.walk() if part.groep})
CONTAINERS = {part.container for part in PERSOON.walk()} - {None}
ACTIES = ("actieInhoud", "actieVerval", "actieAanpassingGeldigheid")
RIGHTS = {"tijdstipRegistratie": "formeel", "tijdstipVerval": "formeel", "datumEindeGeldigheid": "materieel"}
LISTS = {"attributen": NAMES, "materieel": GROUPS, "formeel": GROUPS, "verantwoording": GROUPS}

personen = st.integers(0, 10**6).map(lambda index: generator.persoon(2, index))
randoms = st.integers(0, 2**32).map(Random)
filters = st.none() | st.builds(
    Historiefilter,
    st.sampled_from(Historievorm),
    st.dates(date(1990, 1, 1), NOW.date()),
    st.integers(1990, 2017).map(lambda year: NOW.replace(year=year)),
)


def some(random, lists):
    """A part of each list: little, much or all."""
    shares = {key: random.choice([0.05, 0.5, 0.95, 1]) for key in lists}
    return {key: [name for name in names if random.random() < shares[key]] for key, names in lists.items()}


bundels = randoms.map(lambda random: some(random, LISTS) | {"rol": random.choice(["Afnemer", BIJHOUDER])})


def leaves(node, part=PERSOON, place=()):
    """(part, place, attribute, value, element that holds it) for each value of a person's XML."""
    place = (*place, part.tag, *(node.get(BRP + key, "") for key in part.sleutels if key != "communicatieID"))
    for child in node:
        tag = etree.QName(child).localname
        if tag in part.by_tag and not len(child):
            yield part, place, tag, child.text, node
        else:
            for item in [child] if tag in part.child else child:
                yield from leaves(item, part.child[etree.QName(item).localname], place)


def values(message):
    persoon = None if message is None else message.find(".//{*}persoon")
    return set() if persoon is None else {leaf[1:4] for leaf in leaves(persoon)}


@given(personen, bundels, filters)
def test_a_message_is_valid_authorised_and_consistent(person, bundel, historiefilter):
    message = delivered(person, historiefilter, **bundel)
    if message is None:
        return
    by_law = {
        actie.waarden["objectSleutel"]
        for handeling in person.rows("administratieveHandeling")
        if any("rechtsgrondomschrijving" in bron.waarden for bron in handeling.rows("bron"))
        for actie in handeling.rows("actie")
    }
    for part, _, tag, value, _ in leaves(message.find(".//{*}persoon")):
        if part.by_tag[tag].autorisatie is not Autorisatiesoort.VIA_GROEP:
            assert part.element_naam(tag) in bundel["attributen"]
        elif tag in RIGHTS and part.groep:
            assert part.groep in bundel[RIGHTS[tag]]
        elif tag in ACTIES:
            assert part.groep in bundel["verantwoording"] or value in by_law

    assert not [node for tag in CONTAINERS - {"voornamen"} for node in message.iter(BRP + tag) if not len(node)]
    assert not texts(message, "//brp:voornamen[not(node())]")
    cited = {value for tag in ACTIES for value in texts(message, f"//brp:{tag}")}
    assert cited == set(texts(message, "//brp:actie/@brp:objectSleutel"))
    assert set(texts(message, "//brp:bron/@brp:referentieID")) == set(texts(message, "//brp:bron/@brp:communicatieID"))
    for key in ("voorkomenSleutel", "objectSleutel"):
        assert set(texts(message, f"//brp:{key}Gegeven")) <= set(texts(message, f"//@brp:{key}"))


@given(personen, bundels, filters)
def test_no_row_comes_through_whose_history_is_not_authorised(person, bundel, historiefilter):
    shown = {place for place, _, _ in values(delivered(person, historiefilter, **bundel))}
    for part, place, tag, _, _ in leaves(etree.fromstring(person_file(person)).find(".//{*}persoon")):
        if tag in ("tijdstipVerval", "datumEindeGeldigheid") and not part.children and place in shown:
            assert part.groep in bundel[RIGHTS[tag]]


@given(personen, randoms)
def test_the_order_of_the_input_does_not_matter(person, random):
    tree = etree.fromstring(person_file(person))
    for node in list(tree.iter()):
        node[:] = random.sample(list(node), len(node))
    (shuffled,) = read_personen(etree.tostring(tree))
    assert person_file(shuffled) == person_file(person)


@given(personen, bundels, randoms, filters)
def test_a_narrower_authorisation_never_yields_more(person, wide, random, historiefilter):
    narrow = some(random, {key: wide[key] for key in LISTS})
    assert values(delivered(person, historiefilter, **narrow)) <= values(delivered(person, historiefilter, **wide))


def facts(voorkomen):
    """Each attribute value at or below a voorkomen, with the key of the row that holds it."""
    for row in voorkomen.flatten():
        keys = tuple(row.waarden.get(key) for key in ("objectSleutel", "voorkomenSleutel"))
        yield from ((keys, tag, value) for tag, value in row.waarden.items() if tag not in NOT_ATTRIBUTES)


NOT_ATTRIBUTES = {"objectSleutel", "voorkomenSleutel", "communicatieID"}


@given(personen, bundels, filters, st.sampled_from(["", "verstrekkingsbeperking_mogelijk = true"]))
def test_what_is_delivered_plus_what_is_explained_is_exactly_the_stored_person(person, bundel, historiefilter, partij):
    granted, withheld = grant(partij=partij, **bundel), []
    beeld = beeld_of(person, granted, NOW, historiefilter, withheld.append)
    assert beeld == beeld_of(person, granted, NOW, historiefilter), "explaining changes nothing"
    found = Counter(facts(beeld) if beeld else ())
    for each in withheld:
        whole = type(each.voorkomen)(each.voorkomen.waarden) if each.attribuut else each.voorkomen
        found.update(fact for fact in facts(whole) if each.attribuut in (None, fact[1]))
    assert found == Counter(facts(person))


def official_persons(shared):
    for file in sorted((shared / "brp0200" / "voorbeelden").glob("*.xml")):
        try:
            found = list(read_personen(file))
        except NoPersonsError:
            continue
        nodes = etree.parse(file, etree.XMLParser(remove_comments=True)).xpath(
            "//*[local-name() = 'persoon'][not(ancestor::*[local-name() = 'persoon'])]"
        )
        yield from ((file.name, *pair) for pair in zip(found, nodes, strict=True))


def test_the_official_examples_come_back_with_all_that_the_rules_keep(shared):
    official = etree.XMLSchema(file=shared / "brp0200/xsd/BRP0200/brp0200_lvgSynchronisatie_Berichten.xsd")
    count, regels = 0, Counter()
    for name, person, node in official_persons(shared):
        withheld = []
        beeld_of(person, grant(rol=BIJHOUDER), NOW, None, withheld.append)
        regels.update(each.reason.regel for each in withheld)
        message = delivered(person, rol=BIJHOUDER)
        if message is None:
            continue
        official.assertValid(message)
        before = Counter((part.naam, tag) for part, _, tag, _, _ in leaves(node))
        lost = before - Counter((part.naam, tag) for part, _, tag, _, _ in leaves(message.find(".//{*}persoon")))
        explained = sum(
            1 if each.attribuut else sum(f[1] != "referentieID" for f in facts(each.voorkomen)) for each in withheld
        )
        assert lost.total() == explained, name
        count += 1
    assert count == 18
    assert regels == {"R1551": 8, "R2051": 5, "R1552": 2, "R1538": 1, "XSD": 4}, "XSD: afnemerindicaties have no room"
