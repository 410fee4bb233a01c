"""Questions that go on to the register: who is found, what is asked, and what is kept."""

import re

import pytest

from berichten.autorisatie import Identity, parse_autorisatie
from berichten.base import xml
from berichten.regels.leverbaar import RELEASED
from berichten.stuf import STUF
from gateway import brp0200, erasing, inzage, stuf
from gateway.adhoc.request import DIENSTEN
from gateway.doorvragen.client import RegisterError
from gateway.schemas import Schemas
from gateway.store import Store, personen, protocol
from gateway.stuf import schema as stuf_schema
from tests.berichten.lo3 import lijsten
from tests.berichten.stuf import vragen as stuf_vragen
from tests.gateway.adhoc import official, vragen
from tests.gateway.adhoc.vragen import BSN, GESLACHTSNAAM, POSTCODE, bsn, person, store_of
from tests.gateway.console.client import Visitor, make_app
from tests.gateway.doorvragen.standin import standing_in
from tests.support import NOW, bundel_toml, details_request, elements, request, texts

HOUSE = lijsten.address("19800506", e1180="0344010000000001", e1190="0344200000000001", e1170="Utrecht")
ELSEWHERE = HOUSE | {"e1120": "2", "e1180": "0344010000000002", "e1190": "0344200000000002"}
BARRED, WITHDRAWN = {"e6810": "19940930", "e7010": "7"}, {"e6710": "20100101", "e6720": "F", "e7010": "0"}
ANNA = person(0, "Anna", c08=lijsten.with_history(HOUSE, lijsten.address("19700101", e1160="9999ZZ")))
BRAM, CATO = person(1, "Bram", "Ånder", c08=HOUSE), person(2, "Cato", c08=ELSEWHERE, c07=BARRED)
STAM, NAMES = (
    "Persoon.SamengesteldeNaam.Geslachtsnaamstam",
    "//brp:personen/brp:persoon/brp:samengesteldeNaam/brp:voornamen",
)
ONLY_NAMES = {"attributen": ["Persoon.SamengesteldeNaam.Voornamen"], "materieel": (), "formeel": ()}
MAY_BE_BARRED = "verstrekkingsbeperking_mogelijk = true"


@pytest.fixture(scope="module")
def upstream():
    return store_of(ANNA, BRAM, CATO)


@pytest.fixture
def register(upstream, tmp_path):
    with standing_in(upstream, tmp_path) as register:
        yield register


class Proxy:
    """A gateway whose one toegang has `doorvragen`, asked in each protocol."""

    def __init__(self, register, store=None, client=None, doorvragen="true", koppelvlak="BRP0200", **bundel):
        toegang = f'doorvragen = {doorvragen}\nadhoc_gebruiker = "proef"\n{stuf_vragen.ZENDER}'
        toegang += f'\nkoppelvlak = "{koppelvlak}"\nafleverpunt = "https://applicatie.example/"'
        text = bundel_toml(*DIENSTEN, toegang=toegang, **{"verantwoording": ()} | bundel)
        self.store, self.client = store or Store.throwaway(), client or register.client()
        self.granted, self.in_rubrieken = parse_autorisatie(text), parse_autorisatie(f'{text}rubrieken = ["*"]')

    def brp(self, message):
        reply = brp0200.answer(xml.parse(message), self.store, self.granted, NOW, Identity(), client=self.client)
        Schemas().check(xml.parse(reply.xml))
        return reply

    def names(self, message):
        reply = self.brp(message)
        return [each for each in reply.regels if each != "R1340"] or texts(reply.xml, NAMES)

    def stuf(self, message):
        reply = stuf.answer(xml.parse(message), self.store, self.granted, NOW, Identity(), client=self.client)
        stuf_schema.check(root := xml.parse(reply.xml))
        return root

    def stuf_names(self, *arguments, **options):
        found = self.stuf(stuf_vragen.vraag(*arguments, **options))
        return [each.text for each in found.iterfind("{*}antwoord/{*}object/{*}voornamen")]

    def adhoc(self, criteria, **options):
        return vragen.found(self.store, vragen.vraag(criteria, **options), self.in_rubrieken, client=self.client)


def bevraging(root, dienst, body, **parameters):
    ids = {"rolNaam": "Afnemer", "leveringsautorisatieIdentificatie": 1, "dienstIdentificatie": dienst}
    return request(root, elements(**ids | parameters), body)


def zoek(criteria, optie="Exact", *, adres=False, **parameters):
    each = '<brp:zoekcriterium brp:objecttype="Zoekcriterium" brp:communicatieID="z{}">{}</brp:zoekcriterium>'
    found = (
        each.format(n, elements(elementNaam=k, waarde=v, optie=optie)) for n, (k, v) in enumerate(criteria.items())
    )
    root = "lvg_bvgZoekPersoonOpAdres" if adres else "lvg_bvgZoekPersoon"
    return bevraging(root, 2 + adres, f"<brp:zoekcriteria>{''.join(found)}</brp:zoekcriteria>", **parameters)


def medebewoners(parameters=(), **criteria):
    body = f'<brp:identificatiecriteria brp:communicatieID="i">{elements(**criteria)}</brp:identificatiecriteria>'
    return bevraging("lvg_bvgGeefMedebewoners", 4, body, **dict(parameters))


def test_an_empty_store_answers_in_each_protocol_with_valid_questions(register, shared, tmp_path):
    proxy = Proxy(register)
    assert proxy.names(details_request(bsn(0))) == proxy.stuf_names(bsn(0)) == proxy.adhoc({BSN: bsn(0)}) == ["Anna"]
    assert proxy.names(details_request(bsn(9))) == ["R1403"]
    assert (proxy.stuf_names(bsn(9)), proxy.adhoc({BSN: bsn(9)})) == ([], "G33")
    assert sorted(proxy.names(medebewoners(burgerservicenummer=bsn(0)))) == ["Anna", "Bram"]
    assert sorted(proxy.adhoc({BSN: bsn(1)}, adres=True)) == ["Anna", "Bram"]
    schema = official.schema(shared, tmp_path)
    for message in register.heard:
        schema.assertValid(message)
    with proxy.store.read() as db:
        assert personen.last_id(db) == 0


def test_a_toegang_without_doorvragen_never_reaches_the_register(register):
    proxy = Proxy(register, doorvragen="false")
    assert proxy.names(details_request(bsn(0))) == ["R1403"]
    assert (proxy.names(zoek({STAM: "Proef"})), register.heard) == ([], [])


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        (zoek({STAM: "Proef"}), ["Anna", "Cato"]),
        (zoek({STAM: "proef"}), []),
        (zoek({STAM: "and"}, "Vanaf klein"), ["Bram"]),
        (zoek({"Persoon.Geboorte.Datum": "1979-05-06"}), ["Bram"]),
        (zoek({"Persoon.Geboorte.Datum": "1978"}, "Vanaf exact"), ["Cato"]),
        (zoek({STAM: "Proef", "Persoon.Geslachtsaanduiding.Code": "V", "Persoon.Adres.Huisnummer": "2"}), ["Cato"]),
        (zoek({STAM: "Proef", "Persoon.Nationaliteit.NationaliteitCode": "0052"}), []),
        (zoek({STAM: "Proef", "Persoon.Adres.Postcode": "9999ZZ"}), []),
        (zoek({STAM: "Proef", "Persoon.Adres.Postcode": "9999ZZ"}, zoekbereik="Materiele periode"), ["Anna"]),
        (zoek({"Persoon.Adres.Postcode": "1234AB", "Persoon.Adres.Huisnummer": "1"}, adres=True), ["Anna", "Bram"]),
        (zoek({"Persoon.Adres.Postcode": "123"}, adres=True), []),
        (zoek({"Persoon.Adres.IdentificatiecodeNummeraanduiding": ELSEWHERE["e1190"]}, adres=True), ["Cato"]),
        (zoek({"Persoon.SamengesteldeNaam.Voornamen": "Anna"}), ["R2284"]),
        (medebewoners(huisnummer="2", postcode="1234AB"), ["Cato"]),
        (medebewoners({"peilmomentMaterieel": "2000-01-01"}, burgerservicenummer=bsn(0)), ["R2284"]),
    ],
    ids=lambda each: "" if isinstance(each, bytes) else " ".join(each),
)
def test_searches_in_brp0200(register, message, expected):
    assert sorted(Proxy(register).names(message)) == expected


def test_searches_in_stuf_and_ad_hoc(register):
    proxy = Proxy(register)
    assert proxy.stuf_names({"verblijfsadres/aoa.postcode": "1234AB", "verblijfsadres/aoa.huisnummer": "2"}) == ["Cato"]
    assert set(register.vragen[-1].parameters) == {(POSTCODE, "1234AB"), ("08.11.20", "2")}
    assert proxy.stuf_names(vanaf={"geboortedatum": "19790101"}, tot={"geboortedatum": "19791231"}) == ["Bram"]
    street = {"wpl.woonplaatsNaam": "Utrecht", "gor.straatnaam": "Proeflaan", "aoa.huisnummer": "2"}
    assert proxy.stuf_names({f"verblijfsadres/{tag}": value for tag, value in street.items()}) == ["Cato"]
    assert sorted(proxy.adhoc({GESLACHTSNAAM: "p*f"})) == ["Anna", "Cato"]
    assert proxy.adhoc({POSTCODE: "9999ZZ"}, historie=True) == ["Anna"]
    assert proxy.adhoc({POSTCODE: "1234AB", "08.11.20": "2"}, adres=True) == ["Cato"]
    register.gives("P", 32)
    assert (proxy.names(zoek({STAM: "Proef"})), proxy.adhoc({POSTCODE: "1234AB"})) == (["R2289"], "P32")


def test_a_number_is_answered_from_the_copy_and_a_search_from_the_register_alone(register):
    proxy = Proxy(register, store_of(person(0, "Oud"), person(5, "Alleen in de kopie")))
    assert proxy.names(details_request(bsn(0))) == proxy.adhoc({BSN: bsn(0)}) == ["Oud"]
    assert not register.heard
    assert sorted(proxy.adhoc({GESLACHTSNAAM: "Proef"})) == ["Anna", "Cato"]
    reply = proxy.brp(zoek({STAM: "Proef"}))
    assert texts(reply.xml, NAMES) == ["Anna", "Cato"]
    assert [each.persoon_id > 0 for each in reply.aantekeningen] == [True, False]


def erased(*, released=False):
    store = store_of(ANNA)
    with store.write() as db:
        if released:
            (stored,) = personen.find(db, "id", 1)
            stored.persoonslijst.waarden[RELEASED] = "2017-01-01"
            personen.save_version(db, stored)
        erasing.erase_person(db, 1)
    return store


def sharing_a_number():
    store = store_of(ANNA, person(7))
    with store.write() as db:
        db.execute(personen.persoon.update().values(bsn=bsn(0)))
    return store


@pytest.mark.parametrize(
    "copy",
    [lambda: store_of(person(0, c07=BARRED)), lambda: store_of(person(0, c07=WITHDRAWN)), erased, sharing_a_number],
    ids=["barred", "withdrawn", "erased", "shared"],
)
def test_whom_the_copy_withholds_does_not_come_through_the_register(register, copy):
    proxy = Proxy(register, copy(), partij=MAY_BE_BARRED)
    assert proxy.names(details_request(bsn(0))) in (["R1403"], ["R1339"])
    assert not register.heard
    assert proxy.names(zoek({STAM: "Proef"})) == proxy.stuf_names(bsn(0)) == []
    assert proxy.names(medebewoners(burgerservicenummer=bsn(1))) == proxy.adhoc({POSTCODE: "1234AB"}) == ["Bram"]


def test_somebody_whom_we_only_stopped_following_is_asked_for_again(register):
    assert Proxy(register, erased(released=True)).names(details_request(bsn(0))) == ["Anna"]


def test_only_what_the_partner_may_see_and_the_rules_need_is_asked(register):
    population = "populatiebeperking = 'Persoon.Geboorte.Datum E< 1980/01/01'"
    proxy = Proxy(register, autorisatie=population, partij=MAY_BE_BARRED, **ONLY_NAMES)
    assert [proxy.names(details_request(bsn(each))) for each in range(3)] == [["R1403"], ["Bram"], ["R1339"]]
    rules = {"01.01.10", "01.01.20", "01.03.10", "07.67.10", "07.67.20", "07.70.10"}
    assert set(register.vragen[0].masker) == {"01.02.10", *rules}


@pytest.mark.parametrize("lacking", ["07.70.10", "01.01.10", "04.05.10"])
def test_without_the_right_to_what_the_rules_need_nobody_is_delivered(register, lacking):
    ours = sorted({"01.01.10", "01.01.20", "01.02.10", "04.05.10", "07.70.10"} - {lacking})
    register.granted, client = vragen.autorisatie(ours), register.client(register_rubrieken=tuple(ours))
    proxy = Proxy(register, client=client, autorisatie="populatiebeperking = 'KNV 04.05.10'")
    with pytest.raises(RegisterError, match=f"X17, no right to rubriek {lacking.replace('.', '')}"):
        proxy.brp(details_request(bsn(0)))


def test_what_the_register_does_not_grant_us_is_left_out(register):
    ours = ("01.01.10", "01.01.20", "01.02.10", "01.02.40", "07.70.10")
    register.granted = vragen.autorisatie(ours)
    reply = Proxy(register, client=register.client(register_rubrieken=ours)).brp(details_request(bsn(0)))
    assert (texts(reply.xml, NAMES), b"1234AB" in reply.xml) == (["Anna"], False)


def test_a_masked_key_leads_back_to_the_person(register):
    without_bsn = person(3, "Dirk", "Zonder")
    without_bsn["c01"][0] |= {"e0110": "9010101025"}
    del without_bsn["c01"][0]["e0120"]
    register.store = store_of(ANNA, CATO, without_bsn)
    proxy = Proxy(register)
    for name, expected in (("Zonder", "Dirk"), ("Proef", "Anna")):
        key = re.search(b'objectSleutel="([^"]+)"', proxy.brp(zoek({STAM: name})).xml)[1].decode()
        assert proxy.names(details_request(criteria={"objectSleutel": key})) == [expected]
        assert proxy.names(details_request(criteria={"objectSleutel": key[::-1]})) == ["R1833"]


@pytest.mark.parametrize("koppelvlak", ["BRP0200", "StUF"])
def test_stuf_pages_by_either_kind_of_key(register, koppelvlak):
    proxy, pages, key = Proxy(register, koppelvlak=koppelvlak), [], None
    for _ in range(2):
        reply = proxy.stuf(stuf_vragen.vraag({"geslachtsnaam": "Proef"}, start=key, maximumAantal=1))
        (found,) = reply.iterfind("{*}antwoord/{*}object")
        pages.append(found.findtext("{*}voornamen"))
        key = found.get(STUF + "sleutelVerzendend")
    assert sorted(pages) == ["Anna", "Cato"]


def test_the_citizen_sees_the_delivery_before_and_after_being_stored(register, db_url, tmp_path):
    store = Store.open(db_url)
    proxy = Proxy(register, store)
    for _ in range(2):
        reply = proxy.brp(details_request(bsn(0)))
        with store.write() as db:
            protocol.record(db, reply.aantekeningen)

    def overview():
        with store.read() as db:
            (id_,) = protocol.holders_of(db, bsn(0))
            assert not protocol.holders_of(db, bsn(1))
            return id_, len(inzage.verstrekkingen(db, [id_]))

    id_, count = overview()
    operator = Visitor(make_app(store, tmp_path)).logged_in()
    assert (id_ < 0, count) == (True, 2)
    assert "bij het register opgevraagd" in operator.post("/personen", zoek=bsn(0)).text
    assert "2 keer" in operator.get(f"/personen/{id_}/overzicht").text
    for page in ("", "/gegevens", "/tijdlijn", "/journaal", "/protocollering"):
        assert "bij het register opgevraagd" in operator.get(f"/personen/{id_}{page}").text
    assert "Overzicht voor de burger bekeken" in operator.get("/logboek", persoon=id_).text
    store_of(ANNA, store=store)
    assert overview() == (1, 2)


def test_the_replies_of_the_real_service(register, shared):
    proxy, folder = Proxy(register), shared / "lo3/adhoc/antwoorden"
    register.says = (folder / "999995005.xml").read_bytes()
    assert proxy.adhoc({BSN: "999995005"}) == "G33"
    register.says = re.sub(b"<persoonslijsten[^>]*/>", b"", register.says)
    assert proxy.adhoc({BSN: "999995005"}) == "G33"
    register.says = (folder / "1_technical_error.xml").read_bytes()
    assert proxy.adhoc({BSN: "999995005"}) == "X1"
    register.says = (folder / "999995571.xml").read_bytes()
    assert proxy.adhoc({BSN: "999995571"}) == "X1"  # It lacks the numbers that we ask for, so it could be anybody.
    number = b"<ns2:item><ns2:nummer>120</ns2:nummer><ns2:waarde>999995571</ns2:waarde></ns2:item>"
    register.says = register.says.replace(b"<ns2:elementen>", b"<ns2:elementen>" + number)
    no_bar = "<ns2:item><ns2:nummer>7010</ns2:nummer><ns2:waarde>0</ns2:waarde></ns2:item>"
    row = f"<ns2:item><ns2:categorienummer>7</ns2:categorienummer><ns2:elementen>{no_bar}</ns2:elementen></ns2:item>"
    stack, end = (
        f"<ns2:item><ns2:categorievoorkomens>{row}</ns2:categorievoorkomens></ns2:item>",
        "</ns2:categoriestapels>",
    )
    register.says = register.says.replace(end.encode(), (stack + end).encode())
    assert proxy.adhoc({BSN: "999995571"}) == proxy.names(details_request("999995571")) == ["Naomi"]
