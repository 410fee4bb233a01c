"""What the register erases, from a load to the partner and the disk."""

import pytest

from gateway import loading
from gateway.store import personen, protocol
from tests.gateway.erasing.dump import bytes_on_disk, tables_with
from tests.gateway.levering.scene import FOLLOWING
from tests.gateway.loading.lo3 import A1, ANNA, B1, ag01, gv01, lg01, moves, ng01
from tests.persons import dossier, later

ADA = {"e0210": "Ada", "e0240": "Proef", "e6210": "19850101", "e8510": "19850101"}
BEA = {"e0210": "Bea", "e0240": "Vroegernaam", "e6210": "19800517", "e8510": "19800517"}
ALL_HISTORY = {"materieel": ["*"], "formeel": ["*"], "verantwoording": ["*"]}


def with_(message, **categories):
    return message | {"plData": message["plData"] | categories}


def adopted(message):
    return with_(message, c02=[ADA | {"historie": [BEA]}])


def assert_gone(scene, *words):
    assert tables_with(scene.store, *words) == set()
    if scene.store.file:
        assert not [word for word in words if word.lower().encode() in bytes_on_disk(scene.store).lower()]


def received(scene, **options):
    scene.send(**options)
    return b"".join(scene.partner.received).decode()


@pytest.mark.parametrize("deliver", [True, False], ids=["delivered at once", "pending"])
def test_a_former_parent_leaves_history_outbox_and_archive(scene, load, deliver):
    scene.allow(*FOLLOWING, **ALL_HISTORY)
    load(adopted(lg01()))
    scene.follow()
    assert "Vroegernaam" in received(scene, archive=True)
    scene.follow()  # Another whole person waits.
    load(with_(adopted(lg01(version=2)), c04=[{"e0510": "0001"}]), deliver=False)
    assert tables_with(scene.store, "Vroegernaam") == {"persoon", "lo3_lijst", "outbox", "archief", "achterstand"}

    load(with_(lg01(version=3), c02=[ADA], c04=[{"e0510": "0001"}]), deliver=deliver)
    assert_gone(scene, "Vroegernaam")
    loading.deliver_pending(scene.store, scene.queuer().on_change)
    sent = received(scene)
    assert ("Ada" in sent, "Volledigbericht" in sent, "Vroegernaam" in sent) == (True, True, False)


def test_a_former_name_leaves_the_index(scene, load):
    load(lg01(was=[{"e0240": "Vroegernaam", "e8510": "19800517"}], persoon=ANNA | {"e8510": "19900101"}))
    assert "zoekterm" in tables_with(scene.store, "Vroegernaam")
    load(lg01(version=2, was=[{"e8510": "19800517"}], persoon=ANNA | {"e8510": "19900101"}))
    assert_gone(scene, "Vroegernaam")


def test_an_afnemer_sees_an_erasure_in_the_history_that_it_gets_also_after_a_change(scene, load):
    load(adopted(ag01()), moves("Neude", "Domplein"))
    load(with_(ag01(soort="Ag31", straat="Domplein"), c02=[ADA]))
    assert_gone(scene, "Vroegernaam")
    assert "persoon" in tables_with(scene.store, "Neude")  # This afnemer gets no history of addresses.


@pytest.mark.parametrize(
    "erases",
    [
        lg01(version=2, e6710="20210101", e6720="W"),
        with_(lg01(version=2), c01=[{"e0110": A1}], c08=[], c07=[{"e6720": "W", "e8010": "0002"}]),
        with_(ng01(), c07=[{"e6710": "20210101", "e6720": "W"}]),
        gv01("c07", {"e6720": ""}, {"e6720": "W"}),
    ],
    ids=["full list", "bare list", "Ng01", "Gv01"],
)
def test_an_erased_list_keeps_only_its_anummer(scene, load, erases):
    load(adopted(lg01()))
    scene.follow()
    scene.send(archive=True)
    load(moves("Neude", "Schuiladres"))
    load(erases)
    assert_gone(scene, "Vroegernaam", "Schuiladres", "19800517", "1980-05-17", "Neude")
    assert (scene.stored().persoonslijst.anummer, scene.send()) == (A1, [])
    with scene.store.read() as db:
        assert (personen.find(db, "bsn", B1), protocol.holders_of(db, B1)) == ([], {1})


def test_a_list_that_comes_erased_is_never_stored(scene, load):
    load(adopted(ag01()) | {"status": "W"})
    assert_gone(scene, "Vroegernaam", "Neude", B1)
    assert scene.stored().persoonslijst.anummer == A1


def test_a_name_that_a_brp0200_version_no_longer_has(scene):
    def named(naam):
        person = dossier()
        later(person, "2016-01-01")
        person.replace("samengesteldeNaam", geslachtsnaamstam=naam)
        later(person, "2016-02-01")
        person.replace("samengesteldeNaam", geslachtsnaamstam="Nieuw")
        return person

    scene.allow(*FOLLOWING, **ALL_HISTORY)
    scene.load(named("Vroegernaam"))
    scene.follow()
    assert "outbox" in tables_with(scene.store, "Vroegernaam")
    erased = named("Nieuw")
    later(erased, "2016-03-01")
    scene.load(erased)
    assert_gone(scene, "Vroegernaam")
    assert "Nieuw" in received(scene)


def test_a_former_country_leaves_the_facts_of_the_list_too(scene, load):
    def countries():
        return {value for row in scene.stored().persoonslijst.flatten() for value in row.waarden.values()} & {"6043"}

    load(with_(lg01(), c08=[{"e0910": "1999", "e1310": "6043", "e1320": "19900101", "e8510": "19900101"}]))
    assert countries()
    back = lg01(version=2)
    (home,) = back["plData"]["c08"]
    load(with_(back, c08=[home | {"historie": [{"e1310": "6043", "e1320": "19900101", "e8510": "19900101"}]}]))
    load(lg01(version=3))
    assert not countries()


@pytest.mark.parametrize("was_stored", [True, False])
def test_an_erased_brp0200_person_keeps_only_the_anummer(scene, was_stored):
    person = dossier()
    later(person, "2016-01-01")
    person.replace("samengesteldeNaam", geslachtsnaamstam="Vroegernaam")
    if was_stored:
        scene.allow(*FOLLOWING, **ALL_HISTORY)
        scene.load(person)
        scene.follow()
    later(person, "2016-02-01")
    person.replace("bijhouding", nadereBijhoudingsaardCode="W")
    for _ in range(2):
        scene.load(person)
        assert_gone(scene, "Vroegernaam")
        stored = scene.stored().persoonslijst
        assert (bool(stored.anummer), stored.bsn, scene.send()) == (True, None, [])


def test_a_held_change_goes_with_the_name_that_it_holds(scene, load):
    load(adopted(lg01()), gv01("c02", {"e0240": "Vroegernaam"}, {"e0240": "Anders"}), moves("Nergens", "Schuiladres"))
    assert "aangehouden" in tables_with(scene.store, "Vroegernaam")
    load(with_(lg01(version=2), c02=[ADA]))
    assert_gone(scene, "Vroegernaam")


@pytest.mark.parametrize(
    "erases",
    [lg01(version=2, e6710="20210101", e6720="W"), with_(ng01(), c07=[{"e6710": "20210101", "e6720": "W"}])],
    ids=["list", "Ng01"],
)
def test_no_change_to_an_erased_list_is_held(scene, load, erases):
    load(lg01(), moves("Nergens", "Schuiladres"))
    assert "aangehouden" in tables_with(scene.store, "Schuiladres")
    load(erases)
    assert_gone(scene, "Schuiladres")
    load(moves("Neude", "Lateradres"))
    assert_gone(scene, "Lateradres")


def test_the_description_of_a_document_goes_with_the_row_that_cited_it(scene, load):
    before = {"e0110": A1, "e0240": "Vroegernaam", "e8210": "0344", "e8230": "akte Vroegernaam", "e8510": "19800517"}
    load(lg01(was=[before], persoon=ANNA | {"e8510": "19900101"}))
    load(lg01(version=2, persoon=ANNA | {"e8510": "19900101"}))
    assert_gone(scene, "Vroegernaam")
