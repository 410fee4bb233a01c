"""Each kind of erasure, in a store where every kind of message about the person waits or has been kept."""

import pytest

from berichten import lo3
from berichten.base import BrpError
from berichten.regels import r1341_has_beperking
from gateway import loading
from gateway.store import doorgevraagd, protocol, verzoeken
from gateway.store.held import Why
from tests.gateway.erasing.dump import tables_with
from tests.gateway.erasing.test_person import archive, erase
from tests.gateway.erasing.test_register import ADA, ALL_HISTORY, BEA, adopted, assert_gone, received, with_
from tests.gateway.levering.scene import FOLLOWING, bar
from tests.gateway.loading.lo3 import A1, A2, A3, ANNA, B1, B2, BRAM, Desk, ag01, gv01, lg01, moves, ng01, wa11
from tests.gateway.loading.test_identity import born
from tests.persons import later
from tests.support import NOW

AS_BORN = {"e0210": "Vroegernaam", "e0410": "M", "e8510": "19800517"}
NOW_ANNA = ANNA | {"e8510": "19900101"}
ERASED = {"e6710": "20210101", "e6720": "W"}
BAR = {"c07": [{"e7010": "7", "historie": [{"e7010": "0"}]}]}


def before(version, persoon=NOW_ANNA, **more):
    """Anna's list with Vroegernaam as her former first name, and as her former mother."""
    return adopted(lg01(persoon, version, was=[AS_BORN], **more))


def after(version, **more):
    return with_(lg01(NOW_ANNA, version, **more), c02=[ADA])


def pass_on(scene):
    """Record a reply that came straight from the register, and that has nothing but a name."""
    asked = doorgevraagd.person(scene.store.secret, lo3.convert(before(1)["plData"], NOW))
    doorgevraagd.remember(scene.store, [asked])
    rows = protocol.aantekeningen(scene.autorisatie.grant(1), [asked], "doorgevraagd", NOW, protocol.Periode())
    with scene.store.write() as db:
        protocol.record(db, rows)
    archive(scene.store, doorgevraagd="<naam>Vroegernaam</naam>")


@pytest.fixture
def desk(scene, tmp_path):
    return Desk(scene.store, tmp_path)


ERASURES = {
    "adoption and change of sex": lambda scene, load: load(after(5)),
    "list with W": lambda scene, load: load(before(5, **ERASED)),
    "erase": lambda scene, load: erase(scene.store),
}


@pytest.mark.parametrize("bars", [False, True], ids=["no bar", "bars"])
@pytest.mark.parametrize("kind", ERASURES)
def test_an_erased_name_is_nowhere(scene, load, kind, bars):
    scene.allow(*FOLLOWING, **ALL_HISTORY)
    pass_on(scene)
    load(before(1))
    scene.follow()
    scene.send(archive=True)
    scene.follow()
    load(moves("Neude", "Dam"), deliver=False)
    change = gv01("c02", {"e0240": "Vroegernaam"}, {"e0240": "Anders"})
    in_doubt = before(7, NOW_ANNA | {"e0310": "19810101"}, e7010="7" if bars else "0")
    load(with_(change, **BAR) if bars else change, wa11(ANNA | AS_BORN, A3), in_doubt, deliver=False)
    with scene.store.write() as db:
        verzoeken.ask(db, "Hq01", verzoeken.Nummers(anummer=A1), NOW)
    holders = {"persoon", "lo3_lijst", "outbox", "archief", "achterstand", "aangehouden"}
    assert tables_with(scene.store, "Vroegernaam") == holders

    ERASURES[kind](scene, load)
    assert_gone(scene, "Vroegernaam")
    if kind == "adoption and change of sex":
        assert r1341_has_beperking(scene.stored().persoonslijst) == bars
    else:
        assert_gone(scene, "19800517", "19810101", "1981-01-01", "Neude")
        assert tables_with(scene.store, B1) == {"zoekterm"}  # The protocollering is looked up by it.
    loading.deliver_pending(scene.store, scene.queuer().on_change)
    assert "Vroegernaam" not in received(scene)


def test_a_list_that_was_only_of_doubtful_age_ends_and_holds_up_nothing(scene, load, desk):
    load(adopted(ag01(e7010="7")), adopted(ag01(soort="Ag31")))
    assert [each.why for each in desk.conflicts()] == [Why.LIFTS_A_BAR]
    load(with_(ag01(soort="Ag31", e7010="7"), c02=[ADA]))
    assert_gone(scene, "Vroegernaam")
    assert (desk.conflicts(), desk.load(moves("Neude", "Dam"))) == ([], loading.Outcome.CHANGED)


def test_a_withdrawal_with_w_reaches_a_held_list_too(scene, load, desk):
    load(adopted(ag01(e7010="7")), adopted(ag01(soort="Ag31")))
    load(with_(ng01(), c07=[ERASED]))
    assert_gone(scene, "Vroegernaam")


def test_of_a_change_to_an_erased_list_only_the_bar_is_held(scene, load, desk):
    load(lg01(**ERASED), with_(moves("Neude", "Schuiladres"), **BAR))
    assert_gone(scene, "Schuiladres")
    assert len(desk.held()) == 1


def test_a_held_brp0200_list_and_a_change_lose_the_name_but_not_the_bar(scene, load, desk):
    def named(naam, **birth):
        person = born(naam=f"Anna {naam}", **birth)
        later(person, "2016-01-01")
        person.replace("samengesteldeNaam", voornamen="Anna", geslachtsnaamstam="Proef")
        return person

    in_doubt, erased = named("Vroegernaam", nummer=2), named("Proef")
    bar(in_doubt, "2018-01-01")
    later(erased, "2017-01-01")
    scene.load(named("Vroegernaam"))
    load(gv01("c01", {"e0240": "Vroegernaam"}, {"e0240": "Proef"}))
    in_doubt.current("geboorte")["datum"] = "1981-01-01"
    scene.load(in_doubt)
    assert (len(desk.conflicts()), len(desk.held())) == (1, 1)
    scene.load(erased)
    assert_gone(scene, "Vroegernaam")
    assert r1341_has_beperking(scene.stored().persoonslijst)


def test_what_is_held_and_has_nothing_erased_stays_whole(scene, load, desk):
    mother_of_both = with_(ag01(BRAM | {"e0110": A1}), c02=[BEA])
    load(before(1), moves("Markt", "Schuiladres"), mother_of_both, after(5))
    assert "aangehouden" in tables_with(scene.store, "Schuiladres")
    assert loading.settle(desk.store, desk.conflicts()[0].id, loading.Choice.OTHER) == loading.Outcome.NEW


def test_erase_waits_for_a_conflict_that_has_her_numbers_as_former_ones(scene, load, desk):
    load(lg01(), lg01(ANNA | {"e0110": A2, "e0120": B2, "e0310": "19810101"}, 2, oud=A1))
    assert len(desk.conflicts()) == 1
    with pytest.raises(BrpError, match="settle or drop it first"):
        erase(scene.store)
