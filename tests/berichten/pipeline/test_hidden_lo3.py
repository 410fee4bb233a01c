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
}
CATEGORIES = ["01", "02", "03", "04", "05", "06", "07", "08", "09", "11", "12"]


def life(random):
    """The versions of one list, oldest first."""
    versions = [
        lijsten.lijst(
            c05=[ended(marriage("Eerste")), marriage("Tweede", "20120101")],
            c08=with_history(address("20050505", "Nieuwstraat", e1170="Utrecht"), address("19800506")),
            c09=relative("Kind", "20060606", "20060606"),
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
