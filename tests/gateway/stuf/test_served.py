"""The requests of real clients, and zeep, against a running server."""

from contextlib import closing

import pytest
import zeep
from lxml import etree

from berichten.base import xml
from berichten.stuf.namespaces import STUF
from gateway.generator import op
from gateway.loading import load_personen
from gateway.resources import SAMPLES
from gateway.store import Store, archief, protocol
from gateway.tryout.generator.life import Life, identiteit, naam
from tests.berichten.stuf.vragen import ROUTE, bsns, objects, valid, values, vraag
from tests.gateway.server.running import assert_log_is_clean, fault_of, serving, session
from tests.support import bundel_toml, cli, details_request

ZOE, YARA, WIM, KIND = "999993653", "999993628", "999990019", "999990020"
APPLICATIES = ("Formulieren", "APPLICATIE", "GWS", "TOP", "DEC_ZKN", "Afnemer", "WAAR", "LBA", "Zaaksysteem")
PARTNER = "inp.heeftAlsEchtgenootPartner"


def family():
    def born(nummer, bsn, name, geslacht, day, huisnummer, *ouders):
        geboorte = {"datum": day, "gemeenteCode": "0344", "landGebiedCode": "6030"}
        leven = Life(nummer, identiteit(name, geslacht, geboorte, bsn, f"101010102{nummer}"))
        straat = {"naamOpenbareRuimte": "Proefstraat", "afgekorteNaamOpenbareRuimte": "Proefstr"}
        plaats = {"postcode": "9999ZZ", "woonplaatsnaam": "Utrecht", "gemeenteCode": "0344"}
        leven.geboorte(op(day), straat | plaats | {"huisnummer": huisnummer}, *ouders)
        return leven

    zoe = born(1, ZOE, naam("Zoë", "Vóórbeeld", "van"), "V", "1960-07-01", "1")
    wim = born(2, WIM, naam("Wim", "Testman"), "M", "1960-07-01", "88")
    zoe.huwelijk(op("1985-06-01"), wim)
    zoe.verhuizing(op("1985-07-01"), {tag: wim.current("adres")[tag] for tag in wim.current("adres") if tag in _ADRES})
    kind = born(3, KIND, naam("Kees Jan", "Testman"), "M", "1990-02-03", "2", zoe, wim)
    zoe.scheiding(op("1995-03-01"))
    return zoe, wim, kind, born(4, YARA, naam("Yara", "Voorbeeld"), "V", "2000-01-01", "3")


_ADRES = (
    "naamOpenbareRuimte",
    "afgekorteNaamOpenbareRuimte",
    "huisnummer",
    "postcode",
    "woonplaatsnaam",
    "gemeenteCode",
)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stuf")
    store = Store.open(str(folder / "store.sqlite"))
    load_personen(store, [leven.persoonslijst() for leven in family()])
    store.close()
    toegangen = "".join(
        f'\n[[leveringsautorisatie.toegang]]\nid = {id_}\npartij = "999901"\nrol = "Afnemer"\n'
        f'stuf_zender = {{ applicatie = "{name}" }}\n'
        for id_, name in enumerate(APPLICATIES, 2)
    )
    (folder / "autorisatie.toml").write_text(bundel_toml("Geef details persoon", "Zoek persoon", toegang=toegangen))
    return str(folder / "store.sqlite"), folder / "autorisatie.toml"


@pytest.fixture(scope="module")
def server(tmp_path_factory, files):
    with serving(tmp_path_factory.mktemp("server"), *files) as server:
        yield server
        assert_log_is_clean(server)
        assert "99999365" not in server.log_file.read_text()


def request_file(shared, number):
    (file,) = (shared / "stuf/verzoeken").glob(f"{number:02}_*.xml")
    return file


def send(server, shared, number):
    data = request_file(shared, number).read_bytes()
    if number == 15:
        return server.post(data, ROUTE)
    return server.send(data, ROUTE, {"Content-Type": "application/soap+xml" if number == 2 else "text/xml"})


def fo02(response):
    return valid(etree.fromstring(response.content).find(f".//{STUF}Fo02Bericht"))


@pytest.mark.parametrize(
    ("number", "persons", "expected"),
    [
        (
            1,
            [ZOE],
            {
                "voorletters": ["Z."],
                "verblijfsadres/gor.straatnaam": ["Proefstr"],
                "inp.gemeenteVanInschrijving": ["0344"],
            },
        ),
        (
            2,
            [ZOE],
            {"inp.heeftAlsKinderen/gerelateerde/*": [KIND, "Testman", "(geenWaarde)", "K.J.", "Kees Jan", "19900203"]},
        ),
        (3, [ZOE], {f"{PARTNER}/gerelateerde/*": [WIM, "Testman", "(geenWaarde)", "W.", "Wim", "19600701"]}),
        (4, [ZOE], {"inp.a-nummer": ["1010101021"], "inp.heeftAlsNationaliteit/gerelateerde/code": ["0001"]}),
        (5, [ZOE], {"geslachtsnaam": ["Vóórbeeld"]}),
        (6, [ZOE], {"historieMaterieel/verblijfsadres/aoa.huisnummer": ["1"], "verblijfsadres/aoa.huisnummer": ["88"]}),
        (
            7,
            [ZOE],
            {
                f"{PARTNER}/datumSluiting": ["19850601"],
                f"{PARTNER}/datumOntbinding": ["19950301"],
                "inp.burgerlijkeStaat": ["3"],
            },
        ),
        (
            8,
            [YARA],
            {"sub.typering": ["Ingezetene"], PARTNER: ["(geenWaarde)"], "sub.telefoonnummer": ["(nietOndersteund)"]},
        ),
        (9, [ZOE], {"geslachtsnaamAanschrijving": ["van Vóórbeeld"]}),
        (10, [WIM, ZOE], {"verblijfsadres/aoa.huisnummer": ["88"]}),
        (11, [YARA], {"geboortedatum": ["20000101"]}),
        (12, [ZOE], {"voornamen": ["Zoë"]}),
        (
            14,
            [ZOE],
            {"tijdvakGeldigheid/*": ["19850701", "(geenWaarde)"], "inp.heeftAlsKinderen/inOnderzoek": ["(geenWaarde)"]},
        ),
    ],
)
def test_real_requests(server, shared, number, persons, expected):
    response = send(server, shared, number)
    assert response.status_code == 200, response.text
    assert ("soap+xml" in response.headers["Content-Type"]) == (number == 2)
    answer = valid(xml.unwrap(xml.parse(response.content)))
    assert bsns(answer) == persons
    assert {path: values(objects(answer)[0], path) for path in expected} == expected
    asked = xml.unwrap(xml.parse(request_file(shared, number).read_bytes()))
    assert values(answer, "stuurgegevens/crossRefnummer") == values(asked, "stuurgegevens/referentienummer")
    assert values(answer, "stuurgegevens/ontvanger/applicatie") == values(asked, "stuurgegevens/zender/applicatie")


@pytest.mark.parametrize(("number", "code", "plek"), [(13, "StUF022", "client"), (15, "StUF025", "server")])
def test_real_requests_that_cannot_be_answered(server, shared, number, code, plek):
    response = send(server, shared, number)
    said = values(fo02(response), "body/*")
    assert (response.status_code, said[:2]) == (500, [code, plek])
    assert fault_of(response) == (plek.title(), said[2])


def test_r1613_an_answer_is_in_the_protocol(server):
    answer = xml.unwrap(xml.parse(server.post(vraag(YARA), ROUTE).content))
    (number,) = values(answer, "stuurgegevens/referentienummer")
    store = Store.open(server.db)
    with store.read() as db:
        rows = db.execute(protocol.protocol.select().where(protocol.protocol.c.referentienummer == number)).all()
    store.close()
    assert [(row.partij, row.soort_dienst) for row in rows] == [("999901", "Geef details persoon")]


def test_zeep_calls_through_our_wsdl(server):
    client = zeep.Client(f"{server.url}{ROUTE}?wsdl", transport=zeep.Transport(session=session()))

    def call(code, gelijk, **parameters):
        return client.service[f"nps{code}"](
            stuurgegevens={"berichtcode": code, "zender": {"applicatie": "Zaaksysteem"}, "entiteittype": "NPS"},
            parameters={"sortering": 0, "indicatorVervolgvraag": False, **parameters},
            gelijk={"entiteittype": "NPS", **gelijk},
            scope={"object": {"entiteittype": "NPS", "scope": "alles"}},
        )

    day = {"peiltijdstipMaterieel": "19800101"}
    for code, parameters, huisnummer in [
        ("Lv01", {}, "88"),
        ("Lv03", day, "1"),
        ("Lv05", day | {"peiltijdstipFormeel": "19800101"}, "1"),
        ("Lv07", {}, "88"),
        ("Lv09", {}, "88"),
    ]:
        (zoe,) = call(code, {"inp.bsn": ZOE}, **parameters).antwoord.object
        assert zoe.verblijfsadres["aoa.huisnummer"]._value_1 == huisnummer
    assert zoe.historieMaterieel[0].tijdvakGeldigheid.eindGeldigheid._value_1 == "19850701"
    assert len(call("Lv01", {"geslachtsnaam": {"_value_1": "voor", "exact": False}}).antwoord.object) == 2
    with pytest.raises(zeep.exceptions.Fault) as fault:
        call("Lv03", {"inp.bsn": ZOE})
    assert values(fault.value.detail, "Fo02Bericht/body/code") == ["StUF118"]


@pytest.mark.parametrize("official", [False, True])
def test_validate_finds_the_invalid_requests(shared, official):
    folders = [shared / "stuf" / name for name in ("verzoeken", "antwoorden")]
    lines = cli("validate", *folders, *(["--xsd", shared / "stuf"] * official), status=1).stdout.splitlines()
    assert {line.partition("verzoeken/")[2][:2] for line in lines[:-1]} == {"05", "12", "13", "14"}
    assert lines[-1].startswith("Files: 20, valid: 16")


def test_stuf_strict(tmp_path, shared, files):
    with serving(tmp_path, *files, stuf_strict=True) as strict:
        assert send(strict, shared, 1).status_code == 200
        for number, cause in ((5, "<geslachtsnaam>"), (12, "<voornamen>"), (14, "metagegeven")):
            code, _, _, details = values(fo02(send(strict, shared, number)), "body/*")
            assert code == "StUF055"
            assert cause in details


def test_replay_of_a_file_and_of_the_archive(tmp_path, server, shared, files):
    here = "--db", files[0], "--autorisatie", files[1]
    assert bsns(valid(cli("replay", request_file(shared, 5), *here).stdout.encode())) == [ZOE]
    (fault := tmp_path / "fault.xml").write_text(cli("replay", request_file(shared, 13), *here, status=1).stdout)
    assert "StUF022" in fault.read_text()
    cli("validate", fault, SAMPLES / "verzoeken/8-npsLv01.xml", SAMPLES / "verzoeken/8-npsLv01.antwoord.xml")
    (number,) = values(xml.unwrap(xml.parse(send(server, shared, 6).content)), "stuurgegevens/referentienummer")
    assert "1 same, 0 different" in cli("replay", number, *here).stdout


def test_the_archive_the_log_and_the_rate_limit_know_the_partij(tmp_path, files):
    unknown = vraag(YARA).replace(b"Zaaksysteem", b"Onbekend")
    with serving(tmp_path, *files, rate_limit=2) as server:
        answer = xml.unwrap(xml.parse(server.post(vraag(YARA), ROUTE).content))
        assert server.post(vraag(YARA).replace(b"Zaaksysteem", b"GWS"), ROUTE).status_code == 429
        assert server.post(details_request()).status_code == 429
        assert b"StUF013" in server.post(unknown, ROUTE).content
    assert [line.get("partij") for line in server.log() if "status" in line] == ["999901"] * 3 + [None]
    with closing(Store.open(server.db)) as store:
        (bericht,) = archief.find(store, *values(answer, "stuurgegevens/referentienummer"))
    assert (bericht.partij, bericht.operatie) == ("999901", "npsLv01")
