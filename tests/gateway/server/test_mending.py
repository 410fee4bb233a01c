"""What toolkits really send is mended, unless `strict` is set. Mending never widens a question."""

import base64
from binascii import b2a_qp

import pytest
from lxml import etree

from berichten.autorisatie import Identity, load_autorisatie
from berichten.base import InputError, mtom, xml
from berichten.brp0200 import mending
from berichten.stuf import mending as stuf_mending
from gateway import brp0200
from gateway.resources import SAMPLES
from gateway.schemas import Schemas
from gateway.server import soap
from gateway.store import Store, archief
from gateway.validatie import validate
from tests.berichten.stuf import vragen
from tests.berichten.stuf.vragen import NIL, ROUTE, bsns, values, vraag
from tests.gateway.server import running
from tests.gateway.server.running import BEVRAGING, fault_of
from tests.support import ANNA, NOW, cli, details_request

GRANTED = load_autorisatie(SAMPLES / "autorisatie.toml")
BRP_NIL = b'xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"'
SENT = etree.fromstring(details_request()).findtext(".//{*}tijdstipVerzending").encode()
MTOM = 'multipart/related; type="application/xop+xml"; start="<root@x>"; boundary="uuid:b"'


def with_parameter(element):
    return details_request().replace(b"</brp:parameters>", element + b"</brp:parameters>")


def package(*parts):
    return b"".join(b"\r\n--uuid:b\r\nContent-ID: <%b>\r\n\r\n%b" % part for part in parts) + b"\r\n--uuid:b--\r\n"


# Each with what `validate` says of it.
HABITS = {
    "whole seconds": (details_request().replace(SENT, b"2017-07-21T12:00:00+02:00"), "3 decimals, and has 0"),
    "seven decimals": (details_request().replace(SENT, b"2017-07-21T10:00:00.1234567Z"), "3 decimals, and has 7"),
    "no zone": (details_request().replace(SENT, b"2017-07-21T10:00:00.123"), "this one has no zone"),
    "no prefix": (details_request().replace(b"brp:communicatieID", b"communicatieID"), "write brp:communicatieID"),
    "nil": (with_parameter(b"<brp:historievorm %b/>" % BRP_NIL), "<historievorm>: it may not be nil"),
    "StUF, microseconds": (
        vraag(ANNA, "Lv03", peiltijdstipMaterieel="20170101120000123456"),
        "<peiltijdstipMaterieel>",
    ),
    "StUF, no prefix": (vraag(ANNA).replace(b" StUF:scope", b" scope"), "write StUF:scope"),
    "StUF, nil criteria": (
        vraag({"inp.bsn": ANNA, "geslachtsnaam": NIL, "verblijfsadres/aoa.postcode": NIL}),
        "<geslachtsnaam>: a nil criterium needs StUF:noValue",
    ),
    "StUF, nil beside a scope": (
        vraag(ANNA, scope=f'<object StUF:entiteittype="NPS" StUF:scope="alles"><voornamen {NIL}</voornamen></object>'),
        "<object>: beside StUF:scope",
    ),
    "StUF, nil parameter": (vraag(ANNA, maximumAantal=NIL), "<maximumAantal>: it may not be nil"),
}


@pytest.fixture(scope="module")
def servers(tmp_path_factory):
    with (
        running.serving(tmp_path_factory.mktemp("lenient")) as lenient,
        running.serving(tmp_path_factory.mktemp("strict"), strict=True) as strict,
    ):
        yield lenient, strict


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    store = Store.open(running.sample_store(str(tmp_path_factory.mktemp("store") / "store.sqlite")))
    yield store
    store.close()


@pytest.mark.parametrize("habit", HABITS)
def test_a_habit_is_mended_refused_when_strict_and_explained(servers, tmp_path, habit):
    message, cause = HABITS[habit]
    lenient, strict = (each.post(message, ROUTE if "StUF" in habit else BEVRAGING) for each in servers)
    assert ">Voorbeeld<" in lenient.text
    assert (strict.status_code, fault_of(strict)[0]) == (500, "Client")
    (file := tmp_path / "request.xml").write_bytes(message)
    assert cause in str(next(validate(file, Schemas())))


@pytest.mark.parametrize(("message", "route"), [(details_request(), BEVRAGING), (vraag(ANNA), ROUTE)])
def test_mtom(servers, tmp_path, message, route):
    data = package((b"other", b"\x00"), (b"root@x", soap.envelope(soap.SOAP11, message)))
    lenient, strict = (each.send(data, route, {"Content-Type": MTOM}) for each in servers)
    assert ">Voorbeeld<" in lenient.text
    assert "MTOM" in fault_of(strict)[1]
    (file := tmp_path / "request.xml").write_bytes(data)
    assert "MTOM" in str(next(validate(file, Schemas())))


def test_replay_mends_as_the_server_does(servers, tmp_path):
    here = "--db", servers[0].db, "--autorisatie", SAMPLES / "autorisatie.toml"
    packed = package((b"root", soap.envelope(soap.SOAP11, details_request()))).replace(b"\r\n", b"\n")
    for data, cause in (HABITS["whole seconds"], (b"\xef\xbb\xbf" + packed.lstrip(), "MTOM")):
        (file := tmp_path / "request.xml").write_bytes(data)
        assert ">Voorbeeld<" in cli("replay", file, *here).stdout
        assert cause in cli("replay", file, *here, "--strict", status=1).stderr


def test_the_archive_keeps_the_request_as_it_came(servers):
    message = HABITS["no prefix"][0]
    number = etree.fromstring(servers[0].post(message).content).findtext(".//{*}referentienummer")
    store = Store.open(servers[0].db)
    assert message in archief.unpack(archief.find(store, number)[0].verzoek)
    store.close()


@pytest.mark.parametrize(
    "message",
    [
        with_parameter(b'<brp:historievorm %b i:type="brp:Historievorm"/>' % BRP_NIL),
        details_request().replace(b"<brp:rolNaam>", b"<brp:rolNaam %b>" % BRP_NIL.replace(b"true", b"false")),
    ],
    ids=["nil with a type", "not nil"],
)
def test_other_forms_of_nil(samples, message):
    assert b">Voorbeeld<" in brp0200.answer(xml.parse(message), samples, GRANTED, NOW, Identity()).xml


@pytest.mark.parametrize("name", ["tijdstipBericht", "tijdstipRegistratie", "beginGeldigheid", "eindRelatie"])
@pytest.mark.parametrize("text", ["20170721120000.123456789", "201707211200001234567"])
def test_each_stuf_time_is_cut(name, text):
    message = vraag({"inp.bsn": ANNA, f"StUF:{name}": text})
    assert stuf_mending.mended(xml.parse(message)).findtext(f".//{{*}}{name}") == "20170721120000123"


def test_a_peilmoment_is_cut_and_never_given_a_zone():
    def mended(text):
        element = b"<brp:peilmomentFormeelResultaat>%b</brp:peilmomentFormeelResultaat>" % text
        return mending.mended(xml.parse(with_parameter(element))).findtext(".//{*}peilmomentFormeelResultaat")

    assert mended(b"2016-12-31T23:59:59.9999+01:00") == "2016-12-31T23:59:59.999+01:00"
    assert mended(b"2016-12-31 23:59:59.5Z") == "2016-12-31T23:59:59.500Z"
    assert mended(b"2016-12-31T23:59:59,123456789+0100") == "2016-12-31T23:59:59.123+01:00"
    assert mended(b"2016-12-31T23:59-03") == "2016-12-31T23:59:00.000-03:00"
    assert mended(b"2016-12-31T23:59:59") == "2016-12-31T23:59:59"


@pytest.mark.parametrize(
    "message",
    [
        details_request(scope=["x"]).replace(b">x</brp:elementNaam>", b" %b/>" % BRP_NIL),
        details_request().replace(b'brp:communicatieID="i"', b'brp:communicatieID="i" communicatieID="j"'),
        details_request().replace(b"<brp:burgerservicenummer>", b"<brp:burgerservicenummer %b>" % BRP_NIL),
    ],
    ids=["a scope of nil", "two values", "nil with a value"],
)
def test_what_could_mean_more_is_refused(samples, message):
    with pytest.raises(InputError):
        brp0200.answer(xml.parse(message), samples, GRANTED, NOW, Identity())


def test_a_stuf_question_is_never_widened(samples):
    def code(message):
        return vragen.fault(samples, message, GRANTED)[0]

    def found(gelijk):
        return bsns(vragen.ask(samples, vraag(gelijk), GRANTED))

    assert code(vraag({"inp.bsn": NIL, "geslachtsnaam": NIL})) == "StUF055"
    assert code(vraag({"inp.bsn": "", "geslachtsnaam": "Voorbeeld"})) == "StUF055"
    assert code(vraag(ANNA, vanaf={"geboortedatum": "19000101"}, tot={"geboortedatum": NIL})) == "StUF076"
    assert code(vraag({"geslachtsnaam": 'StUF:exact="true" exact="false">Voor'})) == "StUF055"
    assert found({"inp.bsn": ANNA, "voornamen": f'noValue="geenWaarde" {NIL}'}) == []
    named = vragen.ask(samples, vraag(ANNA, scope=vragen.wanted("voornamen")), GRANTED)
    assert values(named, "antwoord/object/*") == ["Anna"]


def test_a_fault_offers_only_what_is_answered(servers):
    text = fault_of(servers[0].post(details_request(), ROUTE))[1]
    assert "takes npsLv01, npsLv03, npsLv05, npsLv07, npsLv09 in" in text


def test_bg_0204_hears_that_its_version_is_not_supported(servers):
    message = b"""<vraagBericht xmlns="http://www.egem.nl/StUF/sector/bg/0204">
    <stuurgegevens xmlns="http://www.egem.nl/StUF/StUF0204"><berichtsoort>Lv01</berichtsoort></stuurgegevens>
    </vraagBericht>"""
    response = servers[0].post(message, ROUTE)
    assert fault_of(response)[1] == "Versie sectormodel niet ondersteund"
    assert values(etree.fromstring(response.content), "Body/Fault/detail/Fo02Bericht/body/details") == ["0310"]


INCLUDE = b'<b><Include xmlns="http://www.w3.org/2004/08/xop/include" href="cid:part%40x"/></b>'


def test_an_included_part_comes_back_as_base64():
    root = mtom.parse(package((b"root@x", b"<a>%b</a>" % INCLUDE), (b"part@x", b"\r\n\xff")), content_type=MTOM)
    assert base64.b64decode(root[0].text) == b"\r\n\xff"


def coded(coding, content):
    return package((b"root@x", content)).replace(b">\r\n", b">\r\nContent-Transfer-Encoding: %b\r\n" % coding, 1)


@pytest.mark.parametrize(("coding", "encode"), [(b"BASE64", base64.encodebytes), (b"quoted-printable", b2a_qp)])
def test_a_part_may_have_a_transfer_encoding(coding, encode):
    text = "é=" * 100
    assert mtom.parse(coded(coding, encode(f"<a>{text}</a>".encode())), content_type=MTOM).text == text


def test_without_a_start_the_root_is_the_first_part_that_can_be():
    data = package((b"other", b"\x00"), (b"root", b"<a/>"), (b"later", b"<b/>"))
    data = data.replace(b"<other>", b"<other>\r\nContent-Type: application/octet-stream")
    assert mtom.parse(data, content_type='multipart/related; boundary="uuid:b"').tag == "a"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (coded(b"base64", b"<a/>"), "not the base64"),
        (coded(b"x-uuencode", b"<a/>"), "Content-Transfer-Encoding"),
        (b"<a/>", "must end with its boundary"),
        (package((b"root@x", b"<a/>"))[:-12], "must end with its boundary"),
        (package(*((b"%d" % number, b"<a/>") for number in range(17))), "at most 16 parts"),
        (package((b"other", b"<a/>")), "names as start"),
        (package((b"root@x", b"<a/>"), (b"root@x", b"<b/>")), "the same Content-ID"),
        (package((b"root@x", b"<a>%b</a>" % (INCLUDE * 2)), (b"part@x", b"x")), "a part of its own"),
        (package((b"root@x", b'<!DOCTYPE a [<!ENTITY b "c">]><a/>')), "DOCTYPE"),
    ],
)
def test_a_broken_package(data, cause):
    with pytest.raises(InputError, match=cause):
        mtom.parse(data, content_type=MTOM)
