"""Afnemerindicaties and synchronisation, and the deliveries that a load queues."""

from datetime import timedelta

import pytest
import sqlalchemy as sa

from berichten.autorisatie import Identity, NotAuthorised, parse_autorisatie
from berichten.base import xml
from berichten.base.errors import InputError
from gateway import brp0200
from gateway.brp0200.verwerk_persoon import verwerk_persoon
from gateway.levering.queueing import Queuer
from gateway.loading import load_personen
from gateway.resources import SAMPLES
from gateway.store import outbox, pending, protocol
from tests.persons import dossier, move, person_file, sample, valid
from tests.support import ANNA, NOW, bundel_toml, cli, details_request, elements, request, texts

DIENSTEN = (
    "Geef details persoon",
    "Mutatielevering op basis van afnemerindicatie",
    "Plaatsing afnemerindicatie",
    "Verwijdering afnemerindicatie",
    "Synchronisatie persoon",
)
OIN = "00000099000000999902"
AFLEVERPUNT = 'afleverpunt = "https://afnemer.invalid/"'
PARAMETERS = elements(leveringsautorisatieIdentificatie=1)


def granted(*soorten, **extra):
    bron = f'[[partij]]\ncode = "999902"\noin = "{OIN}"\nbron = true'
    return parse_autorisatie(bundel_toml(*soorten or DIENSTEN, **{"toegang": AFLEVERPUNT, "partij": bron} | extra))


def registreer(handeling="plaatsing", partij="999901", bsn=ANNA, **dates):
    actie = "registratie" if handeling == "plaatsing" else "verval"
    body = f"""<brp:{handeling}Afnemerindicatie brp:objecttype="AdministratieveHandeling" brp:communicatieID="h">
    {elements(partijCode="999901")}<brp:acties>
    <brp:{actie}Afnemerindicatie brp:objecttype="Actie" brp:communicatieID="a">
    <brp:persoon brp:objecttype="Persoon" brp:communicatieID="q">
    <brp:identificatienummers brp:communicatieID="i">{elements(burgerservicenummer=bsn)}</brp:identificatienummers>
    <brp:afnemerindicaties><brp:afnemerindicatie brp:objecttype="PersoonAfnemerindicatie" brp:communicatieID="n">
    {elements(partijCode=partij, **dates)}</brp:afnemerindicatie></brp:afnemerindicaties></brp:persoon>
    </brp:{actie}Afnemerindicatie></brp:acties></brp:{handeling}Afnemerindicatie>"""
    return request("lvg_synRegistreerAfnemerindicatie", PARAMETERS, body)


def synchroniseer():
    criteria = f'<brp:identificatiecriteria brp:communicatieID="i">{elements(burgerservicenummer=ANNA)}'
    return request("lvg_synGeefSynchronisatiePersoon", PARAMETERS, criteria + "</brp:identificatiecriteria>")


def ask(store, message, autorisatie=None, now=NOW, **options):
    reply = brp0200.answer(valid(message), store, autorisatie or granted(), now, Identity(), **options)
    return valid(reply.xml)


def meldingen(*arguments, **options):
    return texts(ask(*arguments, **options), "//brp:regelCode")


def queued(store):
    """The waiting messages. Each must have its protocol record."""
    with store.read() as db:
        entries = outbox.entries(db)
        noted = db.scalars(sa.select(protocol.protocol.c.referentienummer))
        assert sorted(noted) == sorted(entry.referentienummer for entry in entries)
        return [valid(outbox.bericht(db, entry.id)) for entry in entries]


def heads(store):
    return [
        tuple(texts(tree, "//brp:soortSynchronisatie | //brp:synchronisatie/brp:soortNaam")) for tree in queued(store)
    ]


def load(store, *persoonslijsten, autorisatie=None):
    load_personen(store, persoonslijsten, Queuer(autorisatie or granted(), store.secret, NOW).on_change)


def test_r1408_r1350_r1544_a_placed_indicatie_brings_the_person_and_then_its_changes(store):
    assert meldingen(store, registreer(datumAanvangMaterielePeriode="2012-01-01")) == []
    load(store, sample("mutaties/verhuizing"))
    load(store, sample("mutaties/verhuizing"), sample("adreshistorie"))
    assert heads(store) == [
        ("Volledigbericht", "Plaatsing afnemerindicatie"),
        ("Mutatiebericht", "Verhuizing intergemeentelijk"),
    ]
    assert "2010-01-01" not in texts(queued(store)[0], "//brp:adres/brp:datumEindeGeldigheid")
    assert texts(ask(store, details_request()), "//brp:afnemerindicatie/brp:partijCode") == ["999901"]


def test_r1409_r1401_r1402_after_removal_nothing_comes(store):
    assert meldingen(store, registreer("verwijdering")) == ["R1401"]
    assert meldingen(store, registreer()) + meldingen(store, registreer()) == ["R1402"]
    outside = granted(autorisatie='populatiebeperking = "ONWAAR"')
    assert meldingen(store, registreer("verwijdering"), outside, NOW + timedelta(hours=1)) == []
    load(store, sample("mutaties/verhuizing"))
    assert len(queued(store)) == 1
    assert meldingen(store, registreer(), now=NOW + timedelta(hours=2)) == []


@pytest.mark.parametrize(
    ("regel", "asked"),
    [
        ("R2061", {"partij": "999902"}),
        ("R1405", {"datumAanvangMaterielePeriode": "2017-07-22"}),
        ("R1406", {"datumEindeVolgen": "2017-07-21"}),
        ("R1274", {"datumEindeVolgen": "2030-02-30"}),
        ("R1403", {"bsn": "999990093"}),
    ],
)
def test_a_refused_placement_places_nothing(store, regel, asked):
    assert meldingen(store, registreer(**asked)) == [regel]
    assert queued(store) == []


def test_without_commit_the_store_stays_as_it_was(store):
    assert meldingen(store, registreer(), commit=False) + meldingen(store, registreer(), commit=False) == []
    assert queued(store) == []


def test_r2195_a_secret_indicatie_is_not_shown(store):
    secret = granted(autorisatie='protocolleringsniveau = "Geheim"')
    ask(store, registreer(), secret)
    assert texts(ask(store, details_request(), secret), "//brp:afnemerindicatie") == []


def test_r1982_r1347_r1401_synchronisation_needs_a_mutatielevering_that_covers_the_person(store):
    assert meldingen(store, synchroniseer(), granted("Synchronisatie persoon")) == ["R2343"]
    assert meldingen(store, synchroniseer()) == ["R1401"]
    assert meldingen(store, synchroniseer(), granted(DIENSTEN[-1], "Mutatielevering op basis van doelbinding")) == []
    assert heads(store) == [("Volledigbericht", "Synchronisatie persoon")]


def test_r2060_the_toegang_with_the_afleverpunt_gets_its_own_view(store):
    second = f"""[[leveringsautorisatie.toegang]]\nid = 2\npartij = "999901"\nrol = "Afnemer"\n{AFLEVERPUNT}\n"""
    soorten = DIENSTEN[-1], "Mutatielevering op basis van doelbinding"
    ask(store, synchroniseer(), granted(*soorten, toegang=second + 'nadere_populatiebeperking = "ONWAAR"'))
    assert queued(store) == []
    ask(store, synchroniseer(), granted(*soorten, toegang=second))
    assert len(queued(store)) == 1


def test_r2562_r1335_each_new_handeling_is_delivered_in_order(store):
    criterium = "GEWIJZIGD(oud, nieuw, [Persoon.Adres.Woonplaatsnaam])"
    attendering = (
        f'soort = "Attendering", attenderingscriterium = "{criterium}", effect_afnemerindicaties = "Plaatsing"'
    )
    person = dossier(9, "999990093")
    load_personen(store, [person.persoonslijst()])
    for year, plaats in enumerate(("Utrecht", "Zeist", "Ede", "Epe")):
        move(person, f"201{year}-01-01", "Spui", plaats)
    load(store, person.persoonslijst(), autorisatie=granted(attendering, DIENSTEN[1]))
    found = [texts(tree, "//brp:soortSynchronisatie | //brp:adres[1]/brp:woonplaatsnaam") for tree in queued(store)]
    assert found == [["Volledigbericht", "Zeist"], ["Mutatiebericht", "Ede"], ["Mutatiebericht", "Epe"]]


@pytest.mark.parametrize("toegang", ["", AFLEVERPUNT + "\ngeblokkeerd = true"])
def test_r2060_r2057_no_delivery_without_a_usable_afleverpunt(store, toegang):
    autorisatie = granted("Mutatielevering op basis van doelbinding", toegang=toegang)
    load(store, sample("mutaties/verhuizing"), autorisatie=autorisatie)
    assert queued(store) == []


def test_a_change_whose_deliveries_cannot_be_stored_stays_pending(store, monkeypatch):
    monkeypatch.setattr(protocol, "record", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        load(store, sample("mutaties/verhuizing"), autorisatie=granted("Mutatielevering op basis van doelbinding"))
    assert queued(store) == []
    assert texts(ask(store, details_request()), "//brp:naamOpenbareRuimte")[0] == "Proeflaan"
    with store.read() as db:
        assert pending.count(db) == 1


def test_only_the_authenticated_source_can_send_a_person(store):
    message = xml.parse((SAMPLES / "mutaties" / "verhuizing.xml").read_bytes())
    sender, soort = message.find(".//{*}zendendePartij"), message.find(".//{*}soortSynchronisatie")
    for sender.text, identity in [
        ("999902", Identity()),
        ("999902", Identity(None, "0" * 20)),
        ("999902", Identity("0" * 20, OIN)),
        ("999901", Identity(None, OIN)),
    ]:
        with pytest.raises(NotAuthorised):
            verwerk_persoon(message, store, granted(), NOW, identity)
    sender.text, soort.text = "999902", "Mutatiebericht"
    with pytest.raises(InputError, match="only a Volledigbericht"):
        verwerk_persoon(message, store, granted(), NOW, Identity(None, OIN))
    soort.text = "Volledigbericht"
    verwerk_persoon(message, store, granted("Mutatielevering op basis van doelbinding"), NOW, Identity(None, OIN))
    assert texts(queued(store)[0], "//brp:naamOpenbareRuimte")[0] == "Proeflaan"


def test_deliver_writes_both_messages_of_one_handeling(tmp_path):
    inside, entering = dossier(1), dossier(1, "999990019", "1010101093")
    entering.current("adres")["woonplaatsnaam"] = "Zeist"
    handeling = move(inside, "2010-01-01", "Spui")
    assert move(entering, "2010-01-01", "Spui") == handeling
    (tmp_path / "p.xml").write_bytes(person_file(inside.persoonslijst(), entering.persoonslijst()))
    beperking = """populatiebeperking = 'Persoon.Adres.Woonplaatsnaam E= "Utrecht"'"""
    (tmp_path / "a.toml").write_text(bundel_toml("Mutatielevering op basis van doelbinding", autorisatie=beperking))
    arguments = ("deliver", "--personen", "p.xml", "--autorisatie", "a.toml", "--dienst", 1, "--handeling", handeling)
    assert "--out DIR writes both" in cli(*arguments, cwd=tmp_path).stderr
    cli(*arguments, "--out", "uit", cwd=tmp_path)
    found = {file.name: texts(valid(file.read_bytes()), "//brp:burgerservicenummer") for file in tmp_path.glob("uit/*")}
    assert found == {"mutatiebericht.xml": [ANNA], "volledigbericht.xml": ["999990019"]}
