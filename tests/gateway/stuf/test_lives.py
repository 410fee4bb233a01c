"""An application follows generated persons from their first handeling on, under any authorisation."""

from copy import deepcopy
from random import Random

import pytest

from berichten.regels import persoonsbeeld
from berichten.stuf import STUF, Fout
from gateway.generator import population
from gateway.store import Store
from tests.berichten.stuf.vragen import ask, below, objects, vraag
from tests.gateway.stuf.applicatie import Applicatie, following, held, mutatiesoort
from tests.gateway.stuf.test_properties import ATTRIBUTES, BSN, GROUPS, assert_tells_no_more, brp_reply, questions


def versions(persoonslijst):
    for handeling in persoonsbeeld.handelingen_in_order(persoonslijst):
        yield persoonsbeeld.nieuw(persoonslijst, persoonsbeeld.sleutel(handeling))


def granted_by(seed):
    random = Random(seed)
    share = (1, 0.85, 0.5, 0.2)[seed % 4]

    def some(names):
        return [name for name in names if random.random() < share]

    keys = ("", "", "stuf_zonder_ontbonden_relaties = true", "", "stuf_volledige_kennisgevingen = true")[seed % 5]
    lists = {"attributen": [BSN, *some(ATTRIBUTES)], "materieel": some(GROUPS), "formeel": some(GROUPS)}
    return following(keys=keys, verantwoording=[], partij="verstrekkingsbeperking_mogelijk = true", **lists)


def in_brp0200(app, bsn):
    """With all the history that the partner may have."""
    return brp_reply(app.store, questions(bsn, "Lv07")[1], app.granted)


def assert_shown_by(found, *replies):
    together, persoon = found.makeelement("replies"), found.makeelement("persoon")
    together.extend(map(deepcopy, replies))
    persoon.extend(child for each in below(together, "*/personen/persoon") for child in each)
    assert_tells_no_more(found, persoon, together)


def live(app, persoonslijst):
    """Checks each step of one life, and gives the mutatiesoorten that it took."""
    key = before = None
    for version in versions(persoonslijst):
        messages = app.load(version)
        if key is None:
            try:
                messages = [app.follow(version.bsn)]
            except Fout:
                continue
            key = below(messages[0], "object")[0].get(STUF + "sleutelVerzendend")
        after = in_brp0200(app, version.bsn)
        for message in messages:
            *old, new = below(message, "object")
            if mutatiesoort(message) == "V":
                assert not [child for child in new if len(child) and "".join(child.itertext())]
            else:
                assert_shown_by(new, after)
            for each in old:  # It ends on the day on which the new one starts.
                assert_shown_by(each, before, after)
            yield mutatiesoort(message)
        fresh = [held(each) for each in objects(ask(app.store, vraag(version.bsn), app.granted))]
        assert fresh == ([held(app.personen[key])] if key in app.personen else [])
        before = after


@pytest.mark.parametrize("seed", range(6))
def test_an_application_holds_what_a_fresh_question_gives_and_no_more_than_brp0200(tmp_path, seed):
    store = Store.open(str(tmp_path / "store.sqlite"))
    app = Applicatie(store, granted_by(seed))
    told = [soort for persoonslijst in population(8, seed=seed) for soort in live(app, persoonslijst)]
    store.close()
    assert len(told) > 12
