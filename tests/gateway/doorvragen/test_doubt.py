"""A register that refuses, answers oddly, or knows better than the copy."""

import pytest

from berichten.adhoc import Antwoord, Resultaat, write_antwoord
from berichten.stuf import Fout
from gateway.doorvragen.client import RegisterError
from gateway.server import soap
from gateway.store import lo3
from tests.gateway.adhoc import vragen
from tests.gateway.adhoc.vragen import BSN, GESLACHTSNAAM, POSTCODE, bsn, person, store_of
from tests.gateway.doorvragen.standin import standing_in
from tests.gateway.doorvragen.test_passing_on import (
    ANNA,
    BRAM,
    CATO,
    ELSEWHERE,
    MAY_BE_BARRED,
    STAM,
    Proxy,
    medebewoners,
    zoek,
)
from tests.support import details_request


@pytest.fixture
def register(tmp_path):
    with standing_in(store_of(ANNA, BRAM, CATO), tmp_path) as register:
        yield register


def reply(*lijsten, result=None):
    antwoord = Antwoord(result or Resultaat.of("A0", len(lijsten)), lijsten)
    return soap.envelope(soap.SOAP11, write_antwoord(antwoord))


def assert_faults(proxy, cause, number=0):
    with pytest.raises(RegisterError, match=cause):
        proxy.brp(details_request(bsn(number)))
    with pytest.raises(RegisterError, match=cause):
        proxy.stuf_names(bsn(number))
    assert proxy.adhoc({BSN: bsn(number)}) == "X1"


@pytest.mark.parametrize(("result", "regel"), [("H35", "R1339"), ("R34", "R2343"), ("Z37", "R2343")])
def test_a_refusal_is_told_unless_it_would_tell_of_somebody_outside_a_population_or_confirm_a_guess(
    register, result, regel
):
    register.gives(result[0], int(result[1:]))
    proxy = Proxy(register)
    assert proxy.names(details_request(bsn(0))) == proxy.names(medebewoners(burgerservicenummer=bsn(0))) == [regel]
    assert proxy.adhoc({BSN: bsn(0)}) == proxy.adhoc({BSN: bsn(0), POSTCODE: "9999ZZ"}) == result
    with pytest.raises(Fout, match=f"StUF052: {regel}"):
        proxy.stuf_names(bsn(0))

    assert proxy.names(zoek({STAM: "Proef"})) == proxy.stuf_names({"geslachtsnaam": "Proef"}) == []
    assert proxy.adhoc({GESLACHTSNAAM: "Proef"}) == "G33"
    proxy = Proxy(register, autorisatie="populatiebeperking = 'KV 01.02.10'")
    assert (proxy.names(details_request(bsn(0))), proxy.stuf_names(bsn(0))) == (["R1403"], [])
    assert proxy.adhoc({BSN: bsn(0)}) == "G33"


def with_row(categorie):
    """A reply in which the stack of category 01 goes on with a row of this category, that has another name."""
    name = "<ns2:item><ns2:nummer>210</ns2:nummer><ns2:waarde>Ander</ns2:waarde></ns2:item>"
    row = f"<ns2:categorienummer>{categorie}</ns2:categorienummer><ns2:elementen>{name}</ns2:elementen>"
    end = b"</ns2:categorievoorkomens>"
    return reply(ANNA).replace(end, f"<ns2:item>{row}</ns2:item>".encode() + end, 1)


@pytest.mark.parametrize(
    ("says", "cause"),
    [
        (reply(BRAM), "somebody else"),
        (reply(ANNA, BRAM), "somebody else"),
        (reply(ANNA | {"c07": [{"e6810": "19940930"}]}), "07.70.10"),
        (reply({"c01": ANNA["c01"]}), "07.70.10"),
        (reply(ANNA, result=Resultaat.of("A0", 2)), "counts other persons"),
        (reply(ANNA, result=Resultaat("X", 0, "")), "result X0"),
        (reply(ANNA, {}), "cannot be used"),
        (with_row(1), "cannot be read"),
        (with_row(2), "cannot be read"),
        (with_row(52), "cannot be read"),
        (reply(ANNA).replace(b"nummer>240<", b"nummer>210<", 1), "cannot be read"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_an_odd_reply_is_a_fault_and_never_nobody(register, says, cause, caplog):
    register.says = says
    assert_faults(Proxy(register, partij=MAY_BE_BARRED), cause)
    assert cause in caplog.text  # The ad hoc service answers with a result, so the server logs no fault.


@pytest.mark.parametrize("element", ["e0110", "e0220", "e0310", "e0410", "e6110"])
def test_the_cause_of_a_fault_quotes_no_value(register, element):
    register.says = reply(ANNA | {"c01": [ANNA["c01"][0] | {element: "Geheimpje"}]})
    with pytest.raises(RegisterError) as raised:
        Proxy(register).brp(details_request(bsn(0)))
    assert "Geheimpje" not in str(raised.value) and bsn(0) not in str(raised.value)


def test_fellow_residents_are_those_of_the_address_that_the_register_has(register):
    proxy = Proxy(register, store_of(person(0, "Oud", c08=ELSEWHERE)))
    assert sorted(proxy.names(medebewoners(burgerservicenummer=bsn(0)))) == ["Anna", "Bram"]
    assert sorted(proxy.adhoc({BSN: bsn(0)}, adres=True)) == ["Anna", "Bram"]


def test_the_ad_hoc_service_asks_for_somebody_of_whom_the_copy_has_no_list(register):
    store = store_of(person(0, "Oud"))
    with store.write() as db:
        db.execute(lo3.lo3_lijst.delete())
    assert Proxy(register, store).adhoc({BSN: bsn(0)}) == ["Anna"]


def test_nobody_is_taken_for_a_stored_person_who_has_only_one_of_their_numbers(register):
    other = person(5, "Ander")
    other["c01"][0]["e0110"] = ANNA["c01"][0]["e0110"]
    proxy = Proxy(register, store_of(other))
    assert_faults(proxy, "stored person 1")
    with pytest.raises(RegisterError, match="stored person 1"):
        proxy.brp(zoek({STAM: "Proef"}))
    only_the_other = "populatiebeperking = 'Persoon.Geboorte.Datum E< 1976/01/01'"
    assert Proxy(register, proxy.store, autorisatie=only_the_other).names(details_request(bsn(0))) == ["R1403"]


def test_what_an_exclusion_or_a_missing_right_withholds_is_not_asked(register):
    def asked():
        return {each[3:] for each in register.vragen[-1].masker}

    Proxy(register).brp(details_request(bsn(0)))
    assert "86.10" in asked() and asked().isdisjoint({"81.20", "82.20"})
    Proxy(register, verantwoording=["*"], attributen=["*", "!Document.Aktenummer"]).brp(details_request(bsn(0)))
    assert "82.20" in asked() and "81.20" not in asked()
    message, granted = vragen.vraag({POSTCODE: "9999ZZ"}, historie=True), {"toegang": "doorvragen = true"}
    without_history = vragen.autorisatie(["*", "!58.*"], **granted)
    assert vragen.found(Proxy(register).store, message, without_history, client=register.client()) == "G33"
    assert "58.11.60" not in register.vragen[-1].masker
