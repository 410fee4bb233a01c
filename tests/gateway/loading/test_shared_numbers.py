"""A request for a number that two standing persons share delivers neither."""

import pytest

from berichten.autorisatie import Identity
from berichten.base import BRP, xml
from gateway.brp0200.verwerk_persoon import verwerk_persoon
from gateway.loading import load_personen
from gateway.store import Store
from tests.berichten.stuf import vragen
from tests.gateway.brp0200 import test_following as following
from tests.gateway.brp0200.test_medebewoners import bewoners
from tests.gateway.brp0200.test_zoek_persoon import BSN, zoek
from tests.gateway.loading.lo3 import A1, A2, B1
from tests.gateway.loading.test_identity import Versions, born, bram
from tests.persons import grant, volledigbericht
from tests.support import NOW, details_request

ONLY_ANNA = """populatiebeperking = 'Persoon.SamengesteldeNaam.Voornamen E= "Anna"'"""


def succeeds(message):
    granted = following.granted(*following.DIENSTEN, "Mutatielevering op basis van doelbinding", autorisatie=ONLY_ANNA)
    return lambda store: not following.meldingen(store, message, granted)


ASKING = {
    "details": succeeds(details_request(B1)),
    "plaatsing": succeeds(following.registreer(bsn=B1)),
    "synchronisatie": succeeds(following.synchroniseer()),
    "zoek": lambda store: zoek(store, (BSN, B1), autorisatie=ONLY_ANNA).bsns,
    "medebewoners": lambda store: bewoners(store, B1, autorisatie=ONLY_ANNA).bsns,
    "StUF": lambda store: vragen.objects(vragen.ask(store, vragen.vraag(B1))),
}


@pytest.mark.parametrize("dienst", ASKING)
def test_neither_is_delivered_until_one_is_withdrawn_even_if_the_partner_may_have_only_one(dienst):
    store, anna = Store.throwaway(), born()
    anna.current("adres")["identificatiecodeNummeraanduiding"] = "0344200000000001"
    load_personen(store, [anna.persoonslijst()])
    delivered = []
    for version in Versions(bram()).renumbered(B1, A2).withdrawn()[1:]:
        load_personen(store, [version])
        delivered.append(bool(ASKING[dienst](store)))
    assert delivered == [False, True]


def test_verwerk_persoon_overwrites_nobody_either(desk):
    load_personen(desk.store, [born().persoonslijst()])
    message = xml.parse(volledigbericht(bram(B1, A1).persoonslijst(), grant(), NOW))
    message.find(f".//{BRP}zendendePartij").text = "999902"
    verwerk_persoon(message, desk.store, following.granted(), NOW, Identity(None, following.OIN))
    assert (desk.stored(), [each.origin for each in desk.conflicts()]) == ([born().persoonslijst()], ["partij 999902"])
