"""Following a person in StUF, and the kennisgevingen that its changes cause."""

from contextlib import closing
from datetime import timedelta

import pytest

from berichten.autorisatie import SoortSelectie, parse_autorisatie
from berichten.base import InputError, xml
from berichten.regels import afnemerindicatie
from berichten.stuf import STUF, Fout
from gateway.levering.queueing import Queuer
from gateway.loading import load_personen
from gateway.selectie import indicaties
from gateway.store import Store, personen, protocol
from tests.berichten.stuf.vragen import ZENDER, ask, autorisatie, below, bsns, leaves, objects, values, vraag
from tests.gateway.stuf.applicatie import DIENSTEN, Applicatie, following, held, lk01, mutatiesoort, verwerking
from tests.gateway.stuf.test_values import KINDEREN, NONE, OTHER, OUDERS, PARTNER, parent
from tests.persons import dossier, investigate, later, marry, move
from tests.support import ANNA, NOW, bundel_toml, cli

CHANGE, DOELBINDING = "Wijziging naam", "Mutatielevering op basis van doelbinding"
UTRECHT = "populatiebeperking = 'Persoon.Adres.Woonplaatsnaam E= \"Utrecht\"'"
STRAAT = "verblijfsadres/gor.straatnaam"


@pytest.fixture
def store(db_url):
    """An empty one."""
    with closing(Store.open(db_url)) as store:
        yield store


@pytest.fixture
def anna():
    return dossier()


@pytest.fixture
def follower(store, anna):
    def follow(*diensten, **options):
        app = Applicatie(store, following(*diensten, **options))
        app.load(anna)
        app.follow()
        return app

    return follow


def told(app, person):
    """The one kennisgeving of a change: its mutatiesoort and verwerkingssoort, and its objects."""
    (message,) = app.load(person)
    found = below(message, "object")
    if mutatiesoort(message) != "V":
        for fresh in objects(ask(app.store, vraag(person.persoonslijst().bsn), app.granted)):
            assert held(app.personen[fresh.get(STUF + "sleutelVerzendend")]) == held(fresh)
    return f"{mutatiesoort(message)}/{verwerking(found[0])}", *found


def soorten(node, path):
    return [verwerking(each) for each in below(node, path)]


def refusal(app, message):
    with pytest.raises(Fout) as raised:
        app.send(message)
    assert app.receive() == []
    return raised.value.code, raised.value.details


def test_placing_gives_a_bv03_and_then_the_whole_person(store, anna):
    app = Applicatie(store, following(keys='stuf_ontvanger = { organisatie = "Stad", applicatie = "Gateway" }'))
    assert app.load(anna) == []
    bv03 = app.send(lk01(keys='StUF:sleutelVerzendend="ZS &quot;1&lt;"'))
    assert values(bv03, "stuurgegevens/crossRefnummer") == ["zs-1"]
    assert values(bv03, "stuurgegevens/*/applicatie") == ["Basisregistratie", "Zaaksysteem"]
    (message,) = app.receive()
    assert (mutatiesoort(message), values(message, f"object/{STRAAT}")) == ("T", ["Neude"])
    assert values(message, "stuurgegevens/zender/*") == ["Stad", "Gateway"]
    assert b"nietOndersteund" not in xml.etree.tostring(message)
    move(anna, "2005-01-01", "Spui")
    (moved,) = app.load(anna)
    assert {each.get(STUF + "sleutelOntvangend") for each in below(moved, "object")} == {'ZS "1<'}
    with store.read() as db:
        noted = [(row.soort_synchronisatie, row.referentienummer) for row in protocol.about(db, [1])]
    nummers = [values(each, "stuurgegevens/referentienummer")[0] for each in (message, moved)]
    assert sorted(noted) == list(zip(["npsLk01 T", "npsLk01 W"], nummers, strict=True))
    assert mutatiesoort(app.follow()) == "T"


def test_a_move_replaces_the_address(follower, anna):
    app = follower()
    move(anna, "2005-01-03", "Spui", per="2005-01-01")
    soort, old, new = told(app, anna)
    assert (soort, values(old, STRAAT), values(new, STRAAT)) == ("W/W", ["Neude"], ["Spui"])
    assert soorten(old, "inp.verblijftIn") == soorten(new, "inp.verblijftIn") == ["R"]
    assert values(old, "inp.verblijftIn/tijdvakRelatie/*") == ["20000101", "20050101"]
    assert values(old, "tijdvakGeldigheid/*") == ["20000101", "20050101"]
    assert values(new, "tijdvakGeldigheid/*") == ["20050101", *NONE]
    assert (values(old, "tijdstipRegistratie"), values(new, "tijdstipRegistratie")) == ([], ["20050103000000000"])
    assert values(new, "inp.bsn") == [ANNA]
    assert below(new, "overlijdensdatum") == []


def test_an_emigration_ends_it(follower, anna):
    app = follower()
    later(anna, "2005-01-01", CHANGE)
    anna.replace("adres", landGebiedCode="5010", buitenlandsAdresRegel1="Proefkaai 1")
    soort, old, new = told(app, anna)
    assert (soort, soorten(new, "inp.verblijftIn"), values(new, "inp.verblijftIn")) == ("W/W", ["E"], NONE)
    assert below(old, "sub.verblijfBuitenland") == below(new, "verblijfsadres") == []
    assert values(new, "sub.verblijfBuitenland/lnd.landnaam") == ["België"]


@pytest.mark.parametrize(("soort", "how"), [("Correctie adres", "amend"), ("GBA - Bijhouding overig", "correct")])
def test_a_correction_is_an_f(follower, anna, soort, how):
    app = follower()
    later(anna, "2005-01-01", soort)
    getattr(anna, how)("adres", huisnummer="12")
    soort, old, new = told(app, anna)
    assert soort == "F/W"
    assert values(old, "tijdvakGeldigheid/*") == values(new, "tijdvakGeldigheid/*") == ["20000101", *NONE]


@pytest.mark.parametrize(("keys", "dissolution"), [("", "W"), ("stuf_zonder_ontbonden_relaties = true", "E")])
def test_the_life_of_a_marriage(follower, anna, keys, dissolution):
    app = follower(keys=keys)
    later(anna, "2005-01-01", CHANGE)
    relatie, partner = marry(anna, "2005-01-01")
    partner.add("identificatienummers", burgerservicenummer=OTHER)
    _, old, new = told(app, anna)
    assert (values(old, PARTNER), soorten(new, PARTNER), values(new, "inp.burgerlijkeStaat")) == (NONE, ["T"], ["2"])
    later(anna, "2006-01-01", CHANGE)
    partner.replace("samengesteldeNaam", voornamen="Nieuw", geslachtsnaamstam="Partner")
    soort, _, new = told(app, anna)
    assert (soort, soorten(new, PARTNER), soorten(new, f"{PARTNER}/gerelateerde")) == ("W/I", ["I"], ["W"])
    assert below(new, "tijdvakGeldigheid") == []
    later(anna, "2007-01-01", CHANGE)
    relatie.amend("relatie", datumEinde="2007-01-01", redenEindeCode="S")
    assert soorten(told(app, anna)[1], PARTNER) == [dissolution]


def test_an_adoption_replaces_both_parents_and_renames_neither(follower, anna):
    former = [parent(anna, "Moeder"), parent(anna, "Vader")]
    app = follower()
    later(anna, "2005-01-01", "Adoptie")
    for role, naam in zip(former, ("Nieuw", "Ander"), strict=True):
        role.end("ouderschap")
        parent(anna, naam)
    soort, old, new = told(app, anna)
    assert (soort, soorten(new, OUDERS)) == ("W/I", ["R", "R"])
    assert soorten(old, f"{OUDERS}/gerelateerde") + soorten(new, f"{OUDERS}/gerelateerde") == list("IITT")


def test_a_child_that_never_was_is_removed(follower, anna):
    role = anna.nest("ouder")
    role.add("ouderschap")
    role.nest("familierechtelijkeBetrekking").nest("kind").nest("persoon", soortCode="P").add("geboorte", datum="1999")
    app = follower()
    later(anna, "2005-01-01", "Correctie afstamming")
    role.lapse("ouderschap")
    soort, _, new = told(app, anna)
    assert (soort, soorten(new, KINDEREN)) == ("F/I", ["V"])


@pytest.mark.parametrize(("materieel", "einde"), [(["*"], "20050101"), ([], "(waardeOnbekend)")])
def test_the_end_of_a_nationality_takes_its_history(follower, anna, materieel, einde):
    anna.add("nationaliteit", nationaliteitCode="0052")
    app = follower(materieel=materieel)
    later(anna, "2005-01-01", CHANGE)
    anna.end("nationaliteit")
    assert values(told(app, anna)[1], "inp.heeftAlsNationaliteit/tijdvakRelatie/eindRelatie") == [einde]


def test_an_onderzoek_names_its_group_on_both_sides(follower, anna):
    app = follower()
    later(anna, "2016-01-01", CHANGE)
    investigate(anna, "Persoon.Geboorte.Datum", voorkomenSleutelGegeven=anna.current("geboorte")["voorkomenSleutel"])
    _, *sides = told(app, anna)
    marks = [(mark.text, mark.get("groepsnaam")) for side in sides for mark in below(side, "inOnderzoek")]
    assert marks == [(None, "Persoonsgegevens"), ("J", "Persoonsgegevens")]


@pytest.mark.parametrize("keys", ["", "stuf_volledige_kennisgevingen = true"])
def test_what_stuf_cannot_show_or_the_partner_may_not_see_causes_nothing(follower, anna, keys):
    app = follower(keys=keys, attributen=["*", "!Persoon.Geboorte.Datum"])
    later(anna, "2005-01-01", CHANGE)
    anna.add("reisdocument", soortCode="PN", nummer="AB1234567")
    anna.amend("adres", gemeentedeel="Oost")
    anna.amend("geboorte", datum="1981-01-01")
    assert app.load(anna) == []
    move(anna, "2006-01-01", "Spui")
    assert told(app, anna)[0] == ("T/T" if keys else "W/W")


def test_r2586_a_barred_partner_hears_who_and_no_more(follower, anna):
    app = follower(partij="verstrekkingsbeperking_mogelijk = true")
    move(anna, "2005-01-01", "Schuiladres")
    marry(anna)
    anna.add("volledigeVerstrekkingsbeperking", waarde="J")
    soort, found = told(app, anna)
    said = {path: leaf.text for path, leaf in leaves(found) if leaf.text}
    assert (soort, said.pop("/inp.indicatieGeheim")) == ("V/V", "7")
    assert sorted(said.values()) == sorted([ANNA, "1010101025", "Persoon", "T.", "Test", "V", "19800506"])
    move(anna, "2006-01-01", "Elders")
    assert app.load(anna) == []
    assert refusal(app, lk01()) == refusal(app, lk01(bsn=OTHER))
    later(anna, "2007-01-01", CHANGE)
    anna.end("volledigeVerstrekkingsbeperking")
    assert told(app, anna)[0] == "T/T"


def test_a_withdrawn_persoonslijst_is_a_v(follower, anna):
    app = follower()
    later(anna, "2005-01-01", CHANGE)
    anna.replace("bijhouding", bijhoudingsaardCode="I", nadereBijhoudingsaardCode="F")
    assert told(app, anna)[0] == "V/V"


def test_doelbinding_tells_who_enters_and_who_leaves(store, anna):
    app = Applicatie(store, following(DIENSTEN[0], DOELBINDING, autorisatie=UTRECHT))
    assert told(app, anna)[0] == "T/T"
    move(anna, "2005-01-01", "Coolsingel", "Rotterdam")
    soort, found = told(app, anna)
    assert (soort, values(found, "verblijfsadres/wpl.woonplaatsNaam")) == ("V/V", ["(nietGeautoriseerd)"])
    move(anna, "2006-01-01", "Domplein")
    assert told(app, anna)[0] == "T/T"


def test_two_diensten_tell_a_change_once_and_one_is_enough_to_go_on(store, anna):
    app = Applicatie(store, following(DOELBINDING, *DIENSTEN, autorisatie=UTRECHT))
    app.load(anna)
    app.follow()
    move(anna, "2005-01-01", "Coolsingel", "Rotterdam")
    assert told(app, anna)[0] == "W/W"


def test_removing_gets_only_a_bv03_also_when_it_is_repeated(follower, anna):
    app = follower()
    (key,) = app.personen
    removal = lk01("V", None, f'StUF:sleutelOntvangend="{key}"', "zs-2")
    assert [xml.local(app.send(removal)) for _ in "12"] == ["Bv03Bericht"] * 2
    move(anna, "2005-01-01", "Spui")
    assert app.load(anna) == []
    assert refusal(app, lk01("V", nummer="zs-3"))[0] == "StUF064"


def test_what_waited_at_a_removal_does_not_come_after_placing_again(follower, store, anna):
    app = follower()
    move(anna, "2005-01-01", "Spui")
    load_personen(store, [anna.persoonslijst()], Queuer(app.granted, store.secret, NOW).on_change)
    app.send(lk01("V"))
    assert mutatiesoort(app.follow()) == "T"
    with store.read() as db:
        assert [row.soort_synchronisatie for row in protocol.about(db, [1]) if row.afloop] == ["npsLk01 W"]


def test_the_applications_own_key_names_only_the_person_it_was_last_given_for(store, anna):
    app = Applicatie(store)
    app.load(anna, dossier(2, OTHER, "1010101026"))
    for bsn in (ANNA, OTHER):
        (found,) = below(app.follow(bsn, 'StUF:sleutelVerzendend="klant 7"'), "object")
        assert found.get(STUF + "sleutelOntvangend") == "klant 7"
    move(anna, "2005-01-01", "Spui")
    assert told(app, anna)[2].get(STUF + "sleutelOntvangend") is None


def test_leaving_a_doelbinding_is_a_v_when_the_afnemerindicatie_has_run_out(store, anna):
    app = Applicatie(store, following(DOELBINDING, *DIENSTEN, autorisatie=UTRECHT))
    app.load(afnemerindicatie.r1408_place(anna.persoonslijst(), app.granted.grant(1), NOW, einde="2004-01-01"))
    move(anna, "2005-01-01", "Coolsingel", "Rotterdam")
    assert told(app, anna)[0] == "V/V"


def test_a_hidden_dissolution_causes_nothing(follower, anna):
    relatie, _ = marry(anna, "2000-01-01")
    app = follower(keys="stuf_zonder_ontbonden_relaties = true", attributen=["*", "!Huwelijk.*Einde*"])
    later(anna, "2005-01-01", CHANGE)
    relatie.amend("relatie", datumEinde="2005-01-01", redenEindeCode="S")
    assert app.load(anna) == []


def test_following_that_ends_in_another_way_is_a_v(follower, store):
    app = follower()
    with store.write() as db:
        Queuer(app.granted, store.secret, NOW).end_of_following(db, app.granted.grant(4), *personen.by_ids(db, [1]))
    assert [mutatiesoort(each) for each in app.receive()] == ["V"]


@pytest.mark.parametrize(
    ("message", "code"),
    [
        (lk01().replace(b"Zaaksysteem", b"Onbekend"), "StUF013"),
        (lk01().replace(b">Lk01<", b">Lk02<"), "StUF025"),
        (lk01("W"), "StUF055"),
        (lk01(bsn=None), "StUF055"),
        (lk01(bsn="123"), "StUF055"),
        (lk01().replace(b'verwerkingssoort="T"', b'verwerkingssoort="V"'), "StUF055"),
        (lk01(bsn=OTHER), "StUF064"),
        (lk01(keys='StUF:sleutelOntvangend="niet van ons"'), "StUF064"),
        (lk01(content=f"<BG:inp.bsn>{ANNA}</BG:inp.bsn><BG:inp.a-nummer>2020202035</BG:inp.a-nummer>"), "StUF064"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faults(follower, message, code):
    assert refusal(follower(), message)[0] == code


@pytest.mark.parametrize("granted", [following(DIENSTEN[0]), autorisatie(*DIENSTEN)])
def test_placing_needs_the_dienst_and_the_koppelvlak(store, anna, granted):
    app = Applicatie(store, granted)
    app.load(anna)
    assert refusal(app, lk01())[0] == "StUF052"
    answer = ask(store, vraag(ANNA, indicatorAfnemerIndicatie="true"), granted)
    assert (bsns(answer), values(answer, "parameters/indicatorAfnemerIndicatie")) == ([ANNA], ["false"])
    assert app.receive() == []


@pytest.mark.parametrize(("criteria", "count"), [(ANNA, 1), ({"geslachtsnaam": "Persoon"}, 2), ("999990020", 0)])
def test_a_question_places_on_each_person_in_its_answer(store, anna, criteria, count):
    app = Applicatie(store)
    app.load(anna, dossier(2, OTHER, "1010101026"))
    for expected in (count, 0):
        answer = ask(store, vraag(criteria, indicatorAfnemerIndicatie="true"), app.granted)
        assert values(answer, "parameters/indicatorAfnemerIndicatie") == ["true" if count else "false"]
        assert len(app.receive()) == expected
    assert set(app.personen) == {each.get(STUF + "sleutelVerzendend") for each in objects(answer)}


def test_the_key_lasts_through_time_and_renumbering_for_one_partij_and_one_person(follower, store, anna):
    app = follower()
    (key,) = app.personen
    later(anna, "2005-01-01", "Wijziging identificatienummers")
    anna.replace("identificatienummers", burgerservicenummer=OTHER, administratienummer="1010101025")
    _, old, new = told(app, anna)
    assert (values(old, "inp.bsn"), values(new, "inp.bsn"), list(app.personen)) == ([ANNA], [OTHER], [key])
    question = vraag({}, key=f'StUF:sleutelOntvangend="{key}"')
    assert bsns(ask(store, question, app.granted, now=NOW + timedelta(days=4000))) == [OTHER]

    toegang = f'{ZENDER}\nkoppelvlak = "StUF"\nafleverpunt = "http://127.0.0.1:9/"'
    other = parse_autorisatie(bundel_toml(toegang=toegang).replace("999901", "999903"))
    assert bsns(ask(store, question, other)) == bsns(ask(store, question)) == []
    assert objects(ask(store, vraag(OTHER), other))[0].get(STUF + "sleutelVerzendend") != key


def test_the_key_does_not_name_another_person_who_gets_the_same_id(follower, store, tmp_path):
    (key,) = follower().personen
    restored = Store.open(str(tmp_path / "restored.sqlite"))
    restored.secret = store.secret
    app = Applicatie(restored)
    app.load(dossier(2, OTHER, "1010101026"))
    assert bsns(ask(restored, vraag({}, key=f'StUF:sleutelOntvangend="{key}"'), app.granted)) == []
    restored.close()


@pytest.mark.parametrize(
    ("toegang", "cause"),
    [
        (f'koppelvlak = "StUF"\n{ZENDER}', "needs the key afleverpunt"),
        ('koppelvlak = "StUF"\nafleverpunt = "https://a.example/"', "needs the key stuf_zender"),
        ('koppelvlak = "StUF"\nafleverpunt = "https://a.example/"\nstuf_zender = { applicatie = "ZS" }', "3 to 50"),
        (f"{ZENDER}\nstuf_volledige_kennisgevingen = true", "only a toegang with koppelvlak"),
        ("stuf_zonder_ontbonden_relaties = true", "only a toegang with a stuf_zender"),
    ],
)
def test_an_incomplete_toegang_is_refused(toegang, cause):
    with pytest.raises(InputError, match=cause):
        autorisatie(toegang=toegang)


def test_a_toegang_that_would_never_hear_of_changes_is_warned_of_and_cannot_follow(store, anna, tmp_path):
    second = (
        f'[[leveringsautorisatie.toegang]]\nid = 2\npartij = "999901"\nrol = "Afnemer"\nkoppelvlak = "StUF"\n{ZENDER}'
    )
    url = 'afleverpunt = "http://127.0.0.1:9/"'
    (file := tmp_path / "a.toml").write_text(bundel_toml(*DIENSTEN, toegang=f"{url}\n{second}\n{url}"))
    assert "toegang 2 hears of no changes while toegang 1" in cli("check", file).stdout
    app = Applicatie(store, parse_autorisatie(file.read_text()))
    app.load(anna)
    assert refusal(app, lk01())[0] == "StUF052"


def test_relations_in_another_order_are_no_change(follower, anna):
    def with_parents(*namen):
        person = dossier()
        for naam in namen:
            parent(person, naam)
        return person

    app = follower()
    assert len(app.load(with_parents("Moeder", "Vader"))) == 1
    assert app.load(with_parents("Vader", "Moeder")) == []


@pytest.mark.parametrize(("soort", "expected"), [("PLAATSING", "T"), ("VERWIJDERING", "V")])
def test_a_selection_that_places_or_removes_tells_the_application(store, anna, soort, expected):
    selectie = f'soort = "Selectie", soort_selectie = "{SoortSelectie[soort]}"'
    app = Applicatie(store, following(selectie, *DIENSTEN))
    app.load(anna)
    if expected == "V":
        app.follow()
    list(indicaties.change(store, app.granted, app.granted.grant(1), [1], NOW))
    assert [mutatiesoort(each) for each in app.receive()] == [expected]
