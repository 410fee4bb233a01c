"""Two LO3 lists that differ only in rubrieken which a bundel does not name get equal messages, also after changes."""

from datetime import timedelta
from random import Random

import pytest

from berichten.autorisatie import parse_autorisatie
from berichten.autorisatie.rubrieken import fault
from berichten.lo3 import convert
from berichten.persoon import merge, random_keys
from tests.berichten.lo3 import lijsten
from tests.berichten.lo3.lijsten import RECEIVED, address, dated, ended, marriage, relative, with_history
from tests.berichten.pipeline import twins
from tests.berichten.stuf import vragen
from tests.support import ANNA, bundel_toml

# For each element that is varied, its other value. Equal values stay equal, so that both lists have the same changes.
OTHER = {
    **dict.fromkeys(["e0210", "e0240", "e1110", "e1115", "e1170", "e3520", "e8230"], str.swapcase),
    **dict.fromkeys(["e0320", "e0620", "e0720", "e0820", "e8110", "e8210"], lambda _: "0363"),
    **dict.fromkeys(["e0310", "e0810", "e3530", "e6810"], lambda day: day[:6] + "15"),
    "e0410": {"M": "V", "V": "M"}.get,
    "e0740": lambda _: "O",
    "e1120": lambda nummer: nummer + "0",
    "e1160": lambda _: "9876ZY",
    "e6310": lambda _: "018",
    "e8120": lambda _: "9Z99999",
    # The facts that only StUF shows. Whether there is a geheimhouding is no secret, but its code is.
    "e0220": {"B": "BS"}.get,
    "e1410": lambda _: "5002",
    "e1420": lambda day: day[:6] + "15",
    "e3210": {"1": "2", "2D": "1D", "12": "1", "D": "2D"}.get,
    "e6410": {"034": "401", "404": "404"}.get,
    "e7010": {"0": "0", "3": "5"}.get,
}
CATEGORIES = ["01", "02", "03", "04", "05", "06", "07", "08", "09", "11", "12"]


def life(random):
    """The versions of one list, oldest first."""
    immigrated = {"e1410": "5010", "e1420": "20050505"}
    versions = [
        lijsten.lijst(
            c05=[ended(marriage("Eerste")), marriage("Tweede", "20120101")],
            c04=[dated("19800506", e0510="0001", e6310="001"), dated("19900101", e0510="0499", e6310="312")],
            c07=lijsten.lijst()["c07"][0] | {"e7010": random.choice("03")},
            c08=with_history(address("20050505", "Nieuwstraat", e1170="Utrecht", **immigrated), address("19800506")),
            c09=relative("Kind", "20060606", "20060606", e0220="B"),
            c11=dated("19900101", e3210="12"),
            c12=dated("20150101", e3510="PN", e3520="Nummer001", e3530="20150101"),
        )
    ]
    for month in range(2, 7):
        versions.append(lijsten.evolve(versions[-1], random, f"2017{month:02}01"))
        versions[-1]["c01"][0]["e0120"] = ANNA  # Not every number that `evolve` draws can be asked for.
    return versions


def named(random):
    """Some groups of rubrieken, each without or with its history."""
    groups = [f"{categorie}.{groep:02}." for categorie in CATEGORIES for groep in range(1, 87)]
    share, history = random.choice([0.4, 0.8]), random.choice([0, 0.9])
    current = [groep for groep in groups if random.random() < share]
    return (
        "01.01.",
        *current,
        *(f"{int(groep[:2]) + 50}{groep[2:]}" for groep in current if random.random() < history),
    )


def twin_of(lijst, starts):
    def row(categorie, rij):
        def is_hidden(element):
            comes_by_law = element[1:3] in ("81", "82") and "e8820" in rij  # R1545
            return element in OTHER and f"{categorie}.{element[1:3]}." not in starts and not comes_by_law

        changed = {element: OTHER[element](value) if is_hidden(element) else value for element, value in rij.items()}
        return changed | ({"historie": [row(categorie, old) for old in rij["historie"]]} if "historie" in rij else {})

    return {name: [row(name[1:], stack) for stack in stacks] for name, stacks in lijst.items()}


def stored(versions):
    keys = random_keys(b"twins")
    person = convert(versions[0], RECEIVED, keys=keys)
    for number, lijst in enumerate(versions[1:], 1):
        now = RECEIVED + timedelta(days=31 * number)
        person = merge(person, convert(lijst, now, keys=keys), now, keys=keys) or person
    return person


@pytest.mark.parametrize("seed", range(12))
def test_a_rubriek_that_is_not_named_changes_no_message(seed):
    random = Random(seed)
    versions, starts = life(random), named(random)
    entries = [entry for start in starts if not fault(entry := start + "*")]
    formeel = random.choice([[], ["*"]])
    text = bundel_toml(
        *twins.DIENSTEN, attributen=[], materieel=[], formeel=formeel, verantwoording=[], toegang=vragen.ZENDER
    )
    autorisatie = parse_autorisatie(f"{text}rubrieken = {entries}\n")

    def messages(person):
        found = twins.answers([person], twins.about_one(person.bsn), autorisatie)
        return found | twins.deliveries(person, autorisatie.grant(twins.DOELBINDING))

    person, twin = stored(versions), stored([twin_of(each, starts) for each in versions])
    assert twin != person
    ours = messages(person)
    assert person.bsn.encode() in ours["details"]
    twins.assert_equal(ours, messages(twin))


def with_each(lijst, categorie, changes):
    return lijst | {categorie: [row | changes for row in lijst[categorie]]}


@pytest.mark.parametrize(
    ("categorie", "changes", "rubrieken", "attributen"),
    [
        ("c07", {"e7010": "5"}, "07.70.10", "Persoon.Indicatie.VolledigeVerstrekkingsbeperking.*"),
        ("c07", {"e6710": "20160202"}, "07.67.10", "Persoon.Bijhouding.DatumAanvangGeldigheid"),
        ("c08", {"e0920": "19800507"}, "08.09.20", "Persoon.Bijhouding.DatumAanvangGeldigheid"),
        ("c08", {"e1410": "5002"}, "08.14.10", "Persoon.Migratie.LandGebiedCode"),
        ("c11", {"e3210": "2D"}, "11.32.10", "GerelateerdeOuder.OuderlijkGezag.*"),
        ("c04", {"e6310": "311"}, "04.63.10", "Persoon.Nationaliteit.RedenVerkrijgingCode"),
        ("c05", {"e0740": "O"}, "05.07.40", "Relatie.RedenEindeCode"),
        ("c09", {"e0220": "BS"}, "09.02.20", "GerelateerdeKind.Persoon.SamengesteldeNaam.AdellijkeTitelCode"),
    ],
)
def test_a_fact_that_an_exclusion_takes_changes_no_message(categorie, changes, rubrieken, attributen):
    lijst = lijsten.lijst(
        c04=dated("19900101", e0510="0499", e6310="312"),
        c05=ended(marriage()),
        c07=lijsten.lijst()["c07"][0] | {"e7010": "3", "e6710": "20160101", "e6720": "M"},
        c08=address("19800506", e1410="5010", e1420="19800506"),
        c09=relative("Kind", "20060606", "20060606", e0220="B"),
        c11=dated("19900101", e3210="1D"),
    )
    pair = [stored([each]) for each in (lijst, with_each(lijst, categorie, changes))]

    def answers(attributen, more=""):
        """Without material history, in which a row ends on the day that the next begins."""
        autorisatie = parse_autorisatie(
            bundel_toml(*twins.DIENSTEN, attributen=attributen, materieel=[], toegang=vragen.ZENDER) + more
        )
        return [twins.answers([person], twins.about_one(ANNA), autorisatie) for person in pair]

    ours, theirs = answers(["*"])
    assert ours != theirs
    twins.assert_equal(*answers(["*", f"!{attributen}"]))
    twins.assert_equal(*answers(["*"], f'rubrieken = ["!{rubrieken}"]\n'))
