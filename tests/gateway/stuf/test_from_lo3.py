"""Persons who come from LO3, and are changed by its messages."""

import json
from datetime import UTC, datetime, timedelta

import pytest

from berichten.stuf import STUF, Fout
from gateway.levering.queueing import Queuer
from gateway.store import Store
from tests.berichten.stuf.vragen import ask, below, objects, values, vraag
from tests.gateway.loading.lo3 import A3, ANNA, Desk, ag01, gv01, lg01, ng01, wa11
from tests.gateway.stuf.applicatie import Applicatie, held, lk01, mutatiesoort


class Follower(Applicatie):
    def __init__(self, folder):
        folder.mkdir(exist_ok=True)
        super().__init__(Store.open(str(folder / "store.sqlite")), now=datetime.now(UTC) + timedelta(hours=1))
        self.desk = Desk(self.store, folder)

    def begin(self, whole):
        self.desk.load(whole)
        self.send(lk01(content=f"<BG:inp.a-nummer>{whole['plData']['c01'][0]['e0110']}</BG:inp.a-nummer>"))
        (message,) = self.receive()
        self.key = below(message, "object")[0].get(STUF + "sleutelVerzendend")
        return message

    def change(self, bericht):
        """Gives the kennisgevingen, once it is clear that they bring the application up to date."""
        self.desk.load(bericht, on_change=Queuer(self.granted, self.store.secret, self.now).on_change)
        messages = self.receive()
        fresh = ask(self.store, vraag({}, key=f'StUF:sleutelOntvangend="{self.key}"'), self.granted, now=self.now)
        assert list(map(held, objects(fresh))) == list(map(held, self.personen.values()))
        return messages


@pytest.fixture
def app(tmp_path):
    app = Follower(tmp_path)
    yield app
    app.store.close()


def test_a_move_a_correction_a_new_number_and_a_withdrawal(app):
    app.begin(ag01())
    moves = gv01("c08", {"e1030": "20000101", "e1110": "Neude"}, {"e1030": "20200101", "e1110": "Spui"})
    (moved,) = app.change(moves)
    assert (mutatiesoort(moved), values(moved, "object/verblijfsadres/gor.straatnaam")) == ("W", ["Neude", "Spui"])
    (renumbered,) = app.change(wa11(ANNA, A3))
    assert values(renumbered, "object/inp.a-nummer") == [ANNA["e0110"], A3]
    assert [mutatiesoort(each) for each in app.change(ng01(A3))] == ["V"]


def test_a_row_that_lo3_marks_as_wrong_is_an_f(app):
    app.begin(lg01())
    (message,) = app.change(lg01(ANNA | {"e0210": "Hanna"}, 2, was=[{"e0210": "Anna", "e8410": "O"}]))
    assert (mutatiesoort(message), values(message, "object/voornamen")) == ("F", ["Anna", "Hanna"])


@pytest.mark.parametrize("gezag", ["1", "2", "12", "D", "1D", "2D"])
def test_lo3_numbers_the_parents_and_so_tells_who_has_gezag(app, gezag):
    whole = ag01()
    ouders = {"c02": [{"e0240": "Eerste", "e6210": "19800517"}], "c03": [{"e0240": "Tweede", "e6210": "19800517"}]}
    whole["plData"] |= ouders | {"c11": [{"e3210": gezag, "e8510": "19900101"}]}
    (found,) = below(app.begin(whole), "object")
    assert values(found, "ing.indicatieGezagMinderjarige") == [gezag]
    numbered = {
        values(each, "*/geslachtsnaam")[0]: values(each, "ouderAanduiding")
        for each in below(found, "inp.heeftAlsOuders")
    }
    assert numbered == {"Eerste": ["Ouder1"], "Tweede": ["Ouder2"]}


def test_stuf_has_no_code_for_gezag_of_both_parents_and_a_third(app):
    whole = ag01()
    whole["plData"] |= {"c02": [{"e0240": "Eerste"}], "c03": [{"e0240": "Tweede"}], "c11": [{"e3210": "3D"}]}
    (found,) = below(app.begin(whole), "object")
    (gezag,) = below(found, "ing.indicatieGezagMinderjarige")
    assert "waardeOnbekend" in gezag.attrib.values()


def test_a_follower_loses_a_child_that_proves_stillborn(app):
    whole, child = ag01(), {"e0210": "Stil", "e0240": "Proef", "e0310": "20160101"}
    whole["plData"]["c09"] = [child]
    assert "Stil" in values(app.begin(whole), "object/inp.heeftAlsKinderen/*/voornamen")
    (message,) = app.change(gv01("c09", child | {"e8910": ""}, child | {"e8910": "L"}))
    assert "Stil" not in "".join(message.itertext())


def test_the_changes_of_the_official_test_cases(shared, tmp_path):
    cases = [json.loads(line) for line in (shared / "lo3/gevallen/mutaties.jsonl").read_text("utf-8").splitlines()]
    told = []
    for number, case in enumerate(cases[::12]):
        app = Follower(tmp_path / str(number))
        try:
            app.begin({"berichtType": "Ag01", "status": "A", "datum": "00000000", "plData": case["voor"]})
        except Fout:  # Its persoonslijst has been withdrawn.
            continue
        else:
            told += map(mutatiesoort, app.change(case["bericht"]))
        finally:
            app.store.close()
    assert told.count("W") > 5
