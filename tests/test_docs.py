import re

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), ROOT / "samples" / "README.md"]
RULES = (ROOT / "docs" / "regels.md").read_text()
ROWS = re.findall(r"^\| (R[\dR, ]+) \|.*\]\(\.\./(\S+)\) \| .*\]\(\.\./(\S+)\) \|$", RULES, re.MULTILINE)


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


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    links = {(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text())}
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []
    assert {ROOT / link for page, link in links if page == PAGES[0]} >= set(PAGES[1:-1])
