from datetime import date, datetime

import pytest

from berichten import Historiefilter
from berichten.base.datum import NEDERLAND
from tests.persons import delivered, dossier, later, marry, move, sample
from tests.support import NOW, texts


def at(vorm=None, materieel=None, formeel=None):
    moment = formeel and datetime.fromisoformat(formeel).replace(tzinfo=NEDERLAND)
    return Historiefilter.of(NOW, vorm, materieel and date.fromisoformat(materieel), moment)


def rows(message):
    """The addresses by the letters of the specification's example."""
    found = []
    for adres in message.iterfind(".//{*}adres"):
        straat = adres.findtext("{*}naamOpenbareRuimte") + adres.findtext("{*}huisletter", "")
        ended = "'" * (adres.find("{*}datumEindeGeldigheid") is not None)
        found.append({"Neude": "A", "Spui": "B", "SpuiB": "C", "Bertram": "D"}[straat] + ended)
    return " ".join(sorted(found))


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        (("Geen",), "D"),
        (("Geen", "2008-03-17", "2016-01-21"), "A'"),
        (("Materieel",), "A' C' D"),
        (("Materieel", "2014-01-01", "2014-01-01"), "A' B"),
        (("MaterieelFormeel",), "A A' B C C' D"),
        (("MaterieelFormeel", "2012-03-01", "2014-06-01"), "A A' B"),
    ],
)
def test_r2224_r2225_r2226_the_six_examples(parameters, expected):
    assert rows(delivered(sample("adreshistorie"), at(*parameters))) == expected


@pytest.mark.parametrize(
    ("formeel", "materieel", "expected"),
    [([], [], "D"), (["*"], [], "A B C D"), ([], ["*"], "A' C' D"), (["*"], ["*"], "A A' B C C' D")],
)
def test_r1546_r1349_the_authorisation_table_also_bounds_a_wider_filter(formeel, materieel, expected):
    for historiefilter in (None, at("MaterieelFormeel")):
        assert (
            rows(delivered(sample("adreshistorie"), historiefilter, formeel=formeel, materieel=materieel)) == expected
        )


def test_r2609_without_parameters_there_is_no_filter_and_with_one_the_others_have_defaults():
    assert at() is None
    assert at(materieel="2001-01-01") == Historiefilter("Geen", date(2001, 1, 1), NOW)
    assert at(formeel="2001-01-01").materieel == date(2017, 7, 21)


@pytest.mark.parametrize(
    ("materieel", "formeel", "expected"),
    [
        ("2009-12-31", None, "A'"),
        ("2010-01-01", None, "C'"),
        ("2010-01-01", "2010-01-01 10:11:59.999", "A"),
        ("2010-01-01", "2010-01-01 10:12", "B"),
    ],
)
def test_r2129_a_period_holds_its_start_and_not_its_end(materieel, formeel, expected):
    assert rows(delivered(sample("adreshistorie"), at("Geen", materieel, formeel))) == expected


def test_a_row_is_not_rewound():
    message = delivered(sample("adreshistorie"), at("Geen", "2014-01-01", "2014-01-01"))
    assert texts(message, "//brp:adres/brp:nadereAanduidingVerval") == ["O"]
    assert texts(message, "//brp:adres/brp:tijdstipVerval") == ["2015-01-01T10:07:00.000Z"]


@pytest.mark.parametrize(("day", "expected"), [("2014-03-31", "A'"), ("2014-04-13", "A' B"), ("2014-04-30", "B")])
def test_r1273_what_may_be_valid_is_delivered(day, expected):
    person = dossier()
    move(person, "2014-06-01", "Spui", per="2014-04")
    assert rows(delivered(person, at(materieel=day))) == expected


def test_r2786_r2279_an_event_after_the_peilmoment_is_left_out_with_its_object():
    person = dossier()
    later(person, "2012-01-01")
    person.add("overlijden", datum="2011-06-01")
    marry(person, "2010-01-01")
    counts = [
        [len(texts(delivered(person, at(materieel=day)), f"//brp:{tag}")) for tag in ("huwelijk", "overlijden")]
        for day in ("2009-12-31", "2010-01-01", "2011-06-01")
    ]
    assert counts == [[0, 0], [1, 0], [1, 1]]
    assert texts(delivered(person, at(materieel="2009-12-31")), "//brp:geslachtsnaamstam") == ["Persoon"]
