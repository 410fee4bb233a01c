import re
import tomllib
from typing import get_args, get_type_hints

import pytest

from berichten.adhoc import OMSCHRIJVINGEN
from berichten.brp0200 import meldingen
from berichten.stuf import faults
from gateway.server.endpoint import Fault
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), ROOT / "samples" / "README.md"]
RULES = (ROOT / "docs/reference/regels.md").read_text()
ROWS = re.findall(r"^\| (R[\dR, ]+) \|.*\]\([./]+(\S+)\) \| .*\]\([./]+(\S+)\) \|$", RULES, re.MULTILINE)


def test_each_rule_is_named_by_its_code_and_its_test():
    missing = [
        (rule, file)
        for rules, *files in ROWS
        for rule in rules.split(", ")
        for file in files
        if rule not in (ROOT / file).read_text().upper()
    ]
    assert ROWS
    assert missing == []


def test_every_core_rule_is_listed(shared):
    core = {line[:5] for line in (shared / "spec" / "kernregels.txt").read_text().splitlines()}
    assert len(core) == 68
    assert core - {rule for rules, *_ in ROWS for rule in rules.split(", ")} == set()


def prose(page):
    return re.sub(r"(?ms)^```.*?^```$", "", page.read_text())


def links(page):
    """The file and the anchor of each link that stays in the project."""
    for file, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose(page)):
        yield (page.parent / file).resolve() if file else page, anchor


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_and_file_names_lead_somewhere(page):
    assert [file for file, _ in links(page) if not file.exists()] == []
    assert [(file.name, anchor) for file, anchor in links(page) if anchor and anchor not in anchors(file)] == []
    named = re.findall(r"`((?:berichten|gateway|benchmarks|tests|samples|xsd)/[\w./-]*)`", prose(page))
    assert [name for name in named if not (ROOT / name).exists()] == []


def test_the_index_lists_every_page_once():
    index = ROOT / "docs/README.md"
    assert sorted([index, *(file for file, _ in links(index))]) == sorted(ROOT.glob("docs/**/*.md"))


@pytest.mark.parametrize("package", ["berichten", "gateway"])
def test_the_picture_of_the_layout_has_the_layers_that_are_enforced(package):
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    (layers,) = [contract["layers"] for contract in contracts if contract.get("containers") == [package]]
    depth = {name: place for place, layer in enumerate(layers) for name in layer.split(" | ") if name != "__main__"}
    picture = re.search(rf"(?m)^{package}/\n((?:  .*\n)+)", (ROOT / "docs/explanation/architectuur.md").read_text())[1]
    drawn = [name for names in re.findall(r"(?m)^((?:  \w+)+)", picture) for name in names.split()]
    assert sorted(drawn) == sorted(depth)
    assert drawn == sorted(drawn, key=depth.get)


def codes_under(heading):
    """The cells of each row of the table in a section of the page with codes."""
    section = re.search(rf"(?ms)^#+ {heading}\n(.*?)(?=^#|\Z)", (ROOT / "docs/reference/codes.md").read_text())[1]
    return [[cell.strip() for cell in row.split("|")] for row in re.findall(r"(?m)^\| (.*)\|$", section)[1:]]


def names_under(heading):
    return sorted(name for row in codes_under(heading) for name in row[0].split(", "))


def test_each_melding_is_listed():
    assert names_under("Errors") == sorted(meldingen.FOUTEN)
    assert names_under("Warnings") == sorted(meldingen.WAARSCHUWINGEN)


def test_each_stuf_fault_is_listed_with_its_plek():
    known = [[code, faults.Fout(code).plek] for code in sorted(faults._SERVER | faults._CLIENT)]
    assert sorted([code, row[1]] for row in codes_under("StUF faults") for code in row[0].split(", ")) == known


def test_each_ad_hoc_result_is_listed():
    assert sorted([*names_under("Ad hoc results"), "A0", "0"]) == sorted(OMSCHRIJVINGEN)


def test_each_soap_fault_is_listed():
    rows = codes_under("SOAP faults")
    assert {row[0].split()[0] for row in rows} == set(get_args(get_type_hints(Fault.__init__)["code"]))
    source = "".join(file.read_text() for file in (ROOT / "gateway" / "server").rglob("*.py"))
    statuses = set(re.findall(r"(?:refusal|Fault)\(.*\b([45]\d\d)\)", source))
    assert {row[1].split()[0] for row in rows} == statuses | {"500"}
