"""Each StUF element that has a rubriek says what the list's own cell says, for each of RvIG's test persons."""

import gzip
import json
from contextlib import suppress
from datetime import UTC, datetime
from fnmatch import filter as matching
from functools import cache

import pytest
from lxml import etree

from berichten import lo3
from berichten.autorisatie import Historievorm, parse_autorisatie
from berichten.base import InputError
from berichten.pipeline import Pipeline
from berichten.regels import Historiefilter
from berichten.stuf import STUF, VORM, Beelden, Writer
from berichten.stuf.mapping import NPS
from berichten.stuf.namespaces import DECLARATIONS
from berichten.stuf.scope import read_scope
from tests.berichten.stuf import cells
from tests.berichten.stuf.cells import EMPTY, UNKNOWN, WITHHELD, has
from tests.berichten.stuf.test_mapping import mapped
from tests.support import ROOT, bundel_toml

NOW = datetime(2026, 1, 1, tzinfo=UTC)
SCOPE = read_scope(etree.Element("object", {STUF + "scope": "alles"}), NPS)
AFNEMERS = {
    "a gemeente's changes": ("510001", "e9540"),
    "a gemeente's questions": ("510001", "e9560"),
    "an insurer, with gezag but no parents": ("601101", "e9540"),
    "a pension fund, with history": ("800401", "e9560"),
}
"""Real rows of table 35: the afnemersindicatie, and the column with the rubrieken."""


def is_from_history(d):
    return d.answer in [cells.spelled(d.element, old[key]) for old in d.history if (key := cells.key(d.element)) in old]


def is_moved_up(d):
    first_line = {"13.30": d.row.get("e1340"), "13.40": EMPTY}
    return d.row.keys() & {"e1330", "e1340", "e1350"} == {"e1340"} and d.answer == first_line.get(d.element)


def has_no_place(d):
    if d.element == "11.40":
        return not d.cell.isalnum()
    return (d.element, d.cell) == ("67.20", "W") or (d.element == "32.10" and ("C" in d.cell or d.cell == "3D"))


FORESEEN_END = {"31.10": "e3130", "38.10": "e3820"}
TODAY = f"{NOW:%Y%m%d}"
EXCEPTIONS = {
    "the start of a dissolved marriage": lambda d: d.name.endswith("Sluiting") and not d.cell and is_from_history(d),
    "the start of a nationality": lambda d: d.name == "inp.datumVerkrijging" and d.cell and is_from_history(d),
    "a start date that the list lacks": lambda d: not d.cell and d.answer == "00010101 J" and d.element in STARTS,
    "a row that is not valid yet": lambda d: d.row.get("e1320", "") > TODAY and d.answer in (None, EMPTY, WITHHELD),
    "a kiesrecht that has run out": lambda d: d.row.get(FORESEEN_END.get(d.element), "9") < TODAY and d.answer == EMPTY,
    "a value that StUF has no place for": lambda d: d.answer == UNKNOWN and d.cell and has_no_place(d),
    "a line that is too long": lambda d: d.element == "13.30" and d.cell and d.answer == d.cell[:35].rstrip(),
    "a lone second line abroad": is_moved_up,
    "the kind of an address abroad": lambda d: d.element == "10.10" and has(d.row, "13") and d.answer == "W",
    "a briefadres without 08.10.10": lambda d: (
        "correspondentie" in d.path and not d.is_named("08.10.10") and d.answer == WITHHELD
    ),
    "the kind of a verbintenis": lambda d: (
        d.element == "15.10" and d.answer in (d.cell, "H") and not d.is_named("05.15.10")
    ),
    "a whole list without 01.61.10": lambda d: d.element == "61.10" and not d.cell and d.answer == "E",
    "a stillborn child": lambda d: d.row.get("e8910") == "L" and d.answer is None,
}
"""By its name in docs/reference/stuf.md, which gives the reason: whether a difference is of this kind."""
STARTS = ("13.20", "62.10", "85.10")
WITHOUT_A_CELL = {
    *("voorletters", "geslachtsnaamPartner", "voorvoegselGeslachtsnaamPartner", "inp.burgerlijkeStaat"),
    *("voornamenAanschrijving", "geslachtsnaamAanschrijving", "sub.typering", "typering", "ouderAanduiding"),
    *("gem.gemeenteNaam", "lnd.landnaam", "omschrijving", "beginRelatie", "eindRelatie"),
    *("datumEindeFamilierechtelijkeBetrekking", "inp.redenVerlies", "inp.datumVerlies"),
}
"""The elements that are made from several cells, from a table, or only from the history."""


@pytest.fixture(scope="module")
def lijsten(shared):
    berichten = lo3.parse_each(lo3.split(shared / "lo3/testset/personen.csv"))
    return [each.lijst for each in berichten if isinstance(each, lo3.Bericht)]


def rubrieken_of(shared, afnemer, column):
    with gzip.open(shared / "lo3/adhoc/gevallen/tabel35.jsonl.gz") as file:
        row = next(row for row in map(json.loads, file) if row["e9510"] == afnemer and column in row)
    return [f"{each[:2]}.{each[2:4]}.{each[4:]}" for each in row[column]]


def namer(rubrieken):
    """Whether a rubriek or a pattern is among these. The register always adds the opschorting."""
    return cache(lambda pattern: bool(matching([*rubrieken, "07.67.10", "07.67.20"], pattern)))


def cut(lijst, is_named):
    """The list as the register sends it to an afnemer: its rubrieken, with the onderzoeken on those (LO 3.3.9)."""

    def cut_row(categorie, row):
        kept = {key: value for key, value in row.items() if is_named(f"{categorie}.{key[1:3]}.{key[3:]}")}
        if cells.Comparison(lijst, is_named).is_investigated(categorie, row):
            kept |= {key: value for key, value in row.items() if key.startswith("e83")}
        history = [cut_row(f"{int(categorie) + 50}", old) for old in row.get("historie", ()) if "e8410" not in old]
        return kept | ({"historie": list(filter(None, history))} if any(history) else {})

    alive = {name: [row for row in rows if row.get("e8910") != "L"] for name, rows in lijst.items()}
    found = {name: list(filter(None, (cut_row(name[1:], row) for row in rows))) for name, rows in alive.items()}
    return {name: rows for name, rows in found.items() if rows}


def differences(lijsten, rubrieken=None):
    """For a partner with these rubrieken, or with everything. A list that is refused gives no answer to compare."""
    bundel = bundel_toml(attributen=[], materieel=[]) + f"rubrieken = {rubrieken}\n" if rubrieken else bundel_toml()
    today = Historiefilter(Historievorm.GEEN, NOW.date(), NOW, actueel=True)
    pipeline, found, count = Pipeline(parse_autorisatie(bundel).grant(1).rechten, VORM, today), [], 0
    is_named = namer(rubrieken) if rubrieken else lambda pattern: True
    for lijst in lijsten:
        with suppress(InputError):
            written = Writer(pipeline.plan, Beelden().of(lo3.convert(lijst, NOW), pipeline)).write(SCOPE, "1")
            (persoon,) = etree.fromstring(f"<all {DECLARATIONS}>{written}</all>")
            found += cells.Comparison(lijst, is_named).differences(persoon)
            count += 1
    assert count >= 660
    return found


def unexplained(found):
    return [(d.path, d.cell, d.answer) for d in found if not any(applies(d) for applies in EXCEPTIONS.values())]


def test_a_whole_list(lijsten):
    assert unexplained(differences(lijsten)) == []


@pytest.mark.parametrize("afnemer", AFNEMERS)
def test_a_list_that_the_register_has_cut_for_an_afnemer(shared, lijsten, afnemer):
    is_named = namer(rubrieken_of(shared, *AFNEMERS[afnemer]))
    assert unexplained(differences([cut(each, is_named) for each in lijsten])) == []


@pytest.mark.parametrize("afnemer", list(AFNEMERS)[2:])
def test_a_whole_list_for_a_bundel_with_the_rubrieken_of_an_afnemer(shared, lijsten, afnemer):
    assert unexplained(differences(lijsten, rubrieken_of(shared, *AFNEMERS[afnemer]))) == []


def test_each_element_with_a_cell_is_compared():
    tables = [
        *cells.OWN.values(),
        cells.HOME,
        cells.MAIL,
        cells.ABROAD,
        *(each for _, each in cells.RELATIONS.values()),
    ]
    compared = {path.rpartition("/")[2] for paths in tables for path in paths}
    assert {element.name for element, _ in mapped()} - compared == WITHOUT_A_CELL


def test_the_docs_give_the_reason_of_each_exception():
    page = (ROOT / "docs/reference/stuf.md").read_text("utf-8")
    assert [name for name in EXCEPTIONS if f"| {name} |" not in page] == []
