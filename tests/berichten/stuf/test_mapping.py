import pytest
from lxml import etree

from berichten.catalogus import PERSOON
from berichten.stuf import times
from berichten.stuf.mapping import NPS
from berichten.stuf.model import attributes, parts_of
from berichten.stuf.xsd import bg0310_xsd
from gateway.resources import XSD
from tests.support import ROOT

XS = "{http://www.w3.org/2001/XMLSchema}"


def mapped(element=NPS, parts=(PERSOON,)):
    for child in element.children:
        if child.sources or child.derive:
            yield child, parts
        yield from mapped(child, parts_of(child, parts))


def test_the_schema_is_that_of_the_mapping():
    assert (XSD / "stuf-bg0310.xsd").read_text("utf-8") == bg0310_xsd(), "run the command at the top of that file"


def test_each_source_is_in_the_catalogue():
    sources = {source for element, _ in mapped() for source in element.sources}
    found = {source for element, parts in mapped() for source in element.sources if attributes([source], parts)}
    assert found == sources


def test_the_docs_name_each_element_that_has_a_source():
    page = (ROOT / "docs/reference/stuf.md").read_text("utf-8")
    assert [element.name for element, _ in mapped() if f"`{element.name}`" not in page] == []


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("", "NPS-antwoord"),
        ("verblijfsadres", "VerblijfsadresGrp-antwoord"),
        ("sub.correspondentieAdres", "CorrespondentieAdresGrp-antwoord"),
        ("inp.verblijftIn", "NPSTGO-antwoord"),
        ("inp.verblijftIn/gerelateerde", "TGO-gerelateerdeAntwoord"),
        ("inp.verblijftIn/gerelateerde/adresAanduidingGrp", "AdrGrp-antwoord"),
        ("inp.heeftAlsEchtgenootPartner", "NPSNPSHUW-antwoord"),
        ("inp.heeftAlsKinderen", "NPSNPSKND-antwoord"),
        ("inp.heeftAlsOuders", "NPSNPSOUD-antwoord"),
        ("inp.heeftAlsOuders/gerelateerde", "NPS-gerelateerdeVraagScope"),
        ("inp.heeftAlsNationaliteit", "NPSNAT-antwoord"),
    ],
)
def test_the_elements_and_their_order_are_the_official_ones(shared, path, name):
    files = (shared / "stuf/xsd/bg0310").glob("*/bg0310_ent_[bv]*.xsd")
    (official,) = [each for file in files for each in etree.parse(file).iterfind(f"{XS}complexType[@name='{name}']")]
    element = NPS
    for step in filter(None, path.split("/")):
        element = element.child[step]
    theirs = [each.get("name") or each.get("ref") for each in official.iter(XS + "element")]
    assert [child.tag for child in element.children if child.tag in theirs or child.tag != "authentiek"] == theirs


@pytest.mark.parametrize(
    ("stored", "digits", "indicator"),
    [
        ("1960-07-04", "19600704", "V"),
        ("1960-07", "19600701", "D"),
        ("1960", "19600101", "M"),
        ("0000", "00010101", "J"),
    ],
)
def test_a_partly_unknown_date_is_a_real_day_with_an_indicator(stored, digits, indicator):
    assert times.write_datum(stored) == (digits, indicator)
    assert times.read_datum(digits, indicator) == stored


def test_zeros_are_unknown_parts_too():
    assert [times.read_datum(digits, "V") for digits in ("19600700", "19600000", "00000000")] == [
        "1960-07",
        "1960",
        "0000",
    ]
