"""Who a `vraag` finds (LO 5.3.8 and 5.1.4), and why it is refused."""

import pytest

from berichten.autorisatie import Identity, SoortDienst
from berichten.base import InputError, xml
from gateway import brp0200
from gateway.limits import Limits
from gateway.store import Store
from tests.berichten.lo3.lijsten import abroad, address, dated, marriage, relative, with_history
from tests.gateway.adhoc.vragen import (
    ANUMMER,
    BSN,
    GESLACHTSNAAM,
    POSTCODE,
    VOORNAMEN,
    answer,
    ask,
    autorisatie,
    bsn,
    found,
    person,
    store_of,
    vraag,
)
from tests.support import ANNA, NOW, elements, request, texts

UNKNOWN_ID = "0" * 16
SECRET = {"e6810": "19940930", "e7010": "7"}
DECEASED = {"e6810": "19940930", "e6710": "20100101", "e6720": "O"}
MAY_BE_BARRED = "verstrekkingsbeperking_mogelijk = true"


def home(verblijfplaats="0344010000000001", **elements):
    return address("20000101", e1180=verblijfplaats, **elements)


@pytest.fixture(scope="module")
def named():
    names = [
        "Hèlen Janse",
        "Hendrik Jansen",
        "Hendrik-Jan Jansen",
        "Hendrik-jan Janson",
        "Hèndrik Johansen",
        "Ørjan Ster*",
    ]
    return store_of(*(person(number, *name.split()) for number, name in enumerate(names)))


@pytest.mark.parametrize(
    ("geslachtsnaam", "voornamen", "expected"),
    [
        ("Janse*", "He*", ["Hèlen", "Hendrik", "Hendrik-Jan"]),
        ("j*", "Hè*", ["Hèlen", "Hèndrik"]),
        ("Jan*", "Hendrik-jan", ["Hendrik-jan"]),
        ("Jan*", "hendrik-jan", ["Hendrik-Jan", "Hendrik-jan"]),
        ("Jan*", "\\hendrik-jan", "G33"),
        ("J*nsen", "Hendrik", ["Hendrik", "Hèndrik"]),
        ("*nsen", "\\Hendrik", ["Hendrik"]),
        ("j**n", "h*J*", "G33"),
        ("J*", "H*J*", ["Hendrik-Jan"]),
        ("\\Ster*", "Orjan", ["Ørjan"]),
        ("*", "H*", "G33"),
        ("Jans?n", "[H]*", "G33"),
    ],
)
def test_slim_zoeken(named, geslachtsnaam, voornamen, expected):
    assert found(named, vraag({GESLACHTSNAAM: geslachtsnaam, VOORNAMEN: voornamen})) == expected


@pytest.mark.parametrize(
    ("criteria", "expected"),
    [
        ({"01.03.10": "1979*"}, ["Hendrik"]),
        ({"01.03.10": "197905*"}, ["Hendrik"]),
        ({"01.03.10": "1979"}, "G33"),
        ({BSN: bsn(1)[:8] + "*", GESLACHTSNAAM: "jansen"}, ["Hendrik"]),
        ({ANUMMER: "1010100001", POSTCODE: "1234ab", "08.09.10": "0344"}, ["Hendrik"]),
        ({BSN: bsn(1), "08.11.10": "*laan"}, "G33"),
        ({BSN: bsn(1), "01.02.30": "", "06.08.10": ""}, ["Hendrik"]),
        ({BSN: bsn(1), "04.05.10": ""}, "G33"),
        ({VOORNAMEN: "Hendrik"}, "X19"),
        ({BSN: "", VOORNAMEN: "Hendrik"}, "X19"),
        ({BSN: bsn(1), "51.02.10": "Hendrik"}, "X18"),
        ({BSN: bsn(1), "01.84.10": "O"}, "X18"),
        ({"16.11.60": "1234AB"}, "X18"),
        ({BSN: "99999000x"}, "X22"),
        ({GESLACHTSNAAM: "Jan\tsen"}, "X23"),
        ([(BSN, bsn(1)), (BSN, bsn(1))], "X24"),
        ({BSN: "12345678"}, "X26"),
        ({"01.03.10": "19790*"}, "X26"),
    ],
)
def test_criteria(named, criteria, expected):
    assert found(named, vraag(criteria)) == expected


def test_other_faults_of_a_question(named):
    assert found(named, vraag({VOORNAMEN: "Hendrik"}, adres=True)) == "X20"
    assert found(named, vraag({BSN: ANNA}, [VOORNAMEN, VOORNAMEN])) == "X25"
    assert found(named, vraag({BSN: ANNA}, [])) == "X21"
    assert found(named, vraag({BSN: ANNA}).replace(b"Adresvraag>0", b"Adresvraag>2")) == "X21"
    for number in (b"-5", b"999999", b"1400000", b"10299"):
        assert found(named, vraag({BSN: ANNA}).replace(b"10210", number)) == "X17"
    assert found(named, vraag({BSN: ANNA}, [VOORNAMEN, "16.11.60"])) == ["Hèlen"]


def test_what_a_toolkit_leaves_out_is_mended_but_an_unknown_element_is_not(named):
    whole = vraag({BSN: ANNA, "01.02.30": ""})
    sloppy = whole.replace(b"<indicatieAdresvraag>0</indicatieAdresvraag>", b"").replace(b"Historie>0<", b"Historie><")
    sloppy = sloppy.replace(b"<zoekwaarde></zoekwaarde>", b"")
    assert found(named, sloppy) == ["Hèlen"]
    with pytest.raises(InputError, match="indicatieAdresvraag"):
        answer(named, sloppy, strict=True)
    with pytest.raises(InputError, match="zoekWaarde"):
        answer(named, whole.replace(b"zoekwaarde", b"zoekWaarde"))


@pytest.mark.parametrize(
    ("criteria", "adres", "dienst", "without"),
    [
        ({BSN: ANNA}, False, SoortDienst.DETAILS, "X14"),
        ({GESLACHTSNAAM: "Janse"}, False, SoortDienst.ZOEK_PERSOON, "X14"),
        ({POSTCODE: "1234AB"}, True, SoortDienst.ZOEK_OP_ADRES, "X15"),
        ({BSN: ANNA}, True, SoortDienst.MEDEBEWONERS, "X15"),
    ],
)
def test_each_kind_of_question_has_its_dienst(named, criteria, adres, dienst, without):
    question = vraag(criteria, adres=adres)
    assert {each.soort_dienst for each in answer(named, question).aantekeningen} == {dienst}
    assert "Hèlen" in found(named, question, autorisatie(diensten=[dienst]))
    other = SoortDienst.MEDEBEWONERS if dienst is SoortDienst.DETAILS else SoortDienst.DETAILS
    assert found(named, question, autorisatie(diensten=[other])) == without


def test_without_rubrieken_or_without_a_list_there_is_nothing(named, store):
    assert found(named, vraag({BSN: ANNA}), autorisatie([], attributen=["*"])) == "X14"
    told = []
    assert found(store, vraag({BSN: ANNA}), trace=told.append) == "G33"
    assert "came as BRP0200" in told[0].reason.text
    assert found(store, vraag({GESLACHTSNAAM: "Voorbeeld"})) == "G33"


def test_population_and_bars_hold_and_a_bar_is_told_only_to_who_has_the_number():
    store = store_of(person(0, "Geheim", c07=SECRET), person(1, "Open"), person(2, "Buiten"))
    granted = autorisatie(
        partij=MAY_BE_BARRED, autorisatie="populatiebeperking = 'Persoon.Geboorte.Datum E> 1979/01/01'"
    )
    assert found(store, vraag({GESLACHTSNAAM: "Proef"})) == ["Geheim", "Open", "Buiten"]
    for adres in (False, True):
        assert found(store, vraag({GESLACHTSNAAM: "Proef"}, adres=adres), granted) == ["Open"]
        assert found(store, vraag({POSTCODE: "1234AB"}, adres=adres), granted) == ["Open"]
        assert found(store, vraag({GESLACHTSNAAM: "Proef", VOORNAMEN: "Geheim"}, adres=adres), granted) == "G33"
        assert found(store, vraag({BSN: bsn(2)}, adres=adres, historie=True), granted) == "G33"
        for postcode in ("1234AB", "9999ZZ"):
            assert found(store, vraag({BSN: bsn(0), POSTCODE: postcode}, adres=adres), granted) == "H35"


def test_a_withdrawn_list_is_nobody():
    store = store_of(person(0, c07=DECEASED | {"e6720": "F"}))
    assert found(store, vraag({BSN: ANNA}, historie=True)) == found(store, vraag({POSTCODE: "1234AB"})) == "G33"


def test_history_is_searched_when_asked_but_never_what_is_onjuist_or_excluded(db_url):
    moved = with_history(
        address("20100101"), address("20050101", e1160="2222BB", e8410="O"), address("20000101", e1160="3333CC")
    )
    lijst = person(0, c08=moved)
    lijst["c01"] = [with_history(lijst["c01"][0] | dated("20000101"), lijst["c01"][0] | {"e0120": bsn(9)})]
    store, current_only = store_of(lijst, store=Store.open(db_url)), autorisatie(["01.*", "08.*"])
    for criteria in ({POSTCODE: "3333CC"}, {BSN: bsn(9)}):
        assert found(store, vraag(criteria), current_only) == "G33"
        assert found(store, vraag(criteria, historie=True), current_only) == ["Test"]
        assert found(store, vraag(criteria, historie=True), autorisatie(["*", "!51.*", "!58.*"])) == "G33"
    assert found(store, vraag({BSN: ANNA, POSTCODE: "2222BB"}, historie=True)) == "G33"
    assert found(store, vraag({POSTCODE: "3333CC"}, adres=True, historie=True)) == "G33"
    store.close()


def test_the_criteria_of_a_category_hold_in_one_row_and_never_for_a_stillborn_child():
    stillborn = relative("Stil", "20060606", "20060606", e8910="L")
    store = store_of(person(0, c05=[marriage("Pim"), marriage("Kim", "20120101")], c09=stillborn))
    assert found(store, vraag({BSN: ANNA, "05.02.10": "Kim", "05.06.10": "20120101"})) == ["Test"]
    assert found(store, vraag({BSN: ANNA, "05.02.10": "Pim", "05.06.10": "20120101"})) == "G33"
    assert found(store, vraag({BSN: ANNA, "09.02.10": "Stil"})) == "G33"
    assert found(store, vraag({BSN: ANNA, "09.02.10": ""})) == ["Test"]


def test_who_lives_at_an_address():
    elsewhere = {"e8310": "089999", "e8320": "20150101"}
    store = store_of(
        person(0, "Vraag", c08=home()),
        person(1, "Huisgenoot", c08=home()),
        person(2, "Buur", c08=home("0344010000000002")),
        person(3, "Overleden", c08=home(), c07=DECEASED),
        person(4, "Vertrokken", c08=home(**elsewhere)),
        person(5, "Terug", c08=home(**elsewhere, e8330="20160101")),
        person(6, "Vroeger", c08=with_history(abroad("20100101"), home())),
    )
    assert found(store, vraag({BSN: ANNA}, adres=True)) == ["Vraag", "Huisgenoot", "Terug"]
    assert found(store, vraag({POSTCODE: "1234AB"}, adres=True)) == ["Vraag", "Huisgenoot", "Buur", "Terug"]
    assert found(store, vraag({BSN: bsn(6)}, adres=True)) == ["Vroeger"]
    assert [found(store, vraag({BSN: bsn(number)}, adres=True)) for number in (3, 4)] == ["Z37", "Z37"]


def test_an_unknown_bag_id_joins_only_those_with_the_same_house_number_also_in_brp0200():
    homes = [{}, {}, {"e1120": "2"}, {"e1130": "A"}, {"e1160": "9999ZZ"}]
    store = store_of(
        *(person(n, f"Nr{n}", c08=home(UNKNOWN_ID, e1190=UNKNOWN_ID, **more)) for n, more in enumerate(homes))
    )
    assert found(store, vraag({BSN: ANNA}, adres=True)) == ["Nr0", "Nr1"]
    parameters = elements(rolNaam="Afnemer", leveringsautorisatieIdentificatie=1, dienstIdentificatie=4)
    who = elements(burgerservicenummer=ANNA)
    criteria = f'<brp:identificatiecriteria brp:communicatieID="i">{who}</brp:identificatiecriteria>'
    asked = xml.parse(request("lvg_bvgGeefMedebewoners", parameters, criteria))
    reply = brp0200.answer(asked, store, autorisatie(), NOW, Identity())
    assert texts(reply.xml, "//brp:personen/brp:persoon/brp:samengesteldeNaam/brp:voornamen") == ["Nr0", "Nr1"]


def test_too_many_persons_and_too_wide_a_search():
    store = store_of(*(person(number, c08=home()) for number in range(11)))
    assert found(store, vraag({POSTCODE: "1234AB"})) == found(store, vraag({POSTCODE: "1234AB"}, adres=True)) == "P32"
    assert found(store, vraag({BSN: ANNA}, adres=True)) == "P36"
    roomy = autorisatie(diensten=['soort = "Zoek persoon", max_zoekresultaten = 11'])
    assert len(ask(store, vraag({POSTCODE: "1234AB"}), roomy).lijsten) == 11
    for limits in (Limits(candidates=5), Limits(seconds=-1), Limits(concurrent=0)):
        assert found(store, vraag({POSTCODE: "1234AB"}), limits=limits) == "T31"
