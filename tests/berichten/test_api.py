import re

import pytest

import berichten
from berichten import BrpError, explain, volledigbericht
from tests.persons import grant, sample
from tests.support import NOW, ROOT

PAGE = (ROOT / "docs/reference/bibliotheek.md").read_text()


def test_the_documented_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], {})
    assert "Adres, Bertram 157: begins after peilmoment materieel 2008-03-17: R2224" in capsys.readouterr().out


def test_every_public_name_is_documented():
    assert [name for name in berichten.__all__ if f"`{name}" not in PAGE] == []


def test_explain_names_the_row_the_setting_and_the_rule():
    lines = list(map(str, explain(sample("adreshistorie"), grant(formeel=[], attributen=["*", "!*.Huisletter"]), NOW)))
    assert "Adres, Spui 43: lapsed, and bundel Basis has no formele_historie: R1546" in lines
    assert "Adres, Spui 43 B (huisletter): it is not in the attributen of bundel Basis: R1974" in lines


def test_a_blocked_grant_gives_no_message():
    with pytest.raises(BrpError, match="R2052"):
        volledigbericht(sample("adreshistorie"), grant(toegang="geblokkeerd = true"), NOW)
