import pytest

from berichten.base import BrpError
from gateway.cli.commands.elementen import command
from tests.support import cli


def test_without_a_word_it_lists_attributes_and_groups():
    lines = [line.split() for line in cli("elementen").stdout.splitlines()]
    assert lines[0] == ["Element", "Rubrieken", "StUF"]
    assert ["Persoon.Adres.Standaard", "(group)"] in lines
    assert ["Persoon.Identificatienummers.Burgerservicenummer", "01.01.20"] in [line[:2] for line in lines]


@pytest.mark.parametrize("word", ["POSTCODE", "08.11.60", "081160", "81160", "58.11.60", "aoa.postcode"])
def test_a_word_finds_a_name_a_rubriek_or_a_stuf_element(word, capsys):
    command(word)
    _, line = capsys.readouterr().out.splitlines()
    assert line.split()[:2] == ["Persoon.Adres.Postcode", "08.11.60"]
    assert "verblijfsadres/aoa.postcode" in line


def test_a_word_that_finds_nothing_gets_a_suggestion():
    with pytest.raises(BrpError, match="did you mean 'Postcode'"):
        command("postkode")


@pytest.mark.parametrize(("name", "rubriek"), [("inp.indicatieGeheim", "07.70.10"), ("/soortVerbintenis", "05.15.10")])
def test_a_stuf_element_that_needs_no_right_is_found_too(name, rubriek, capsys):
    command(name)
    assert rubriek in capsys.readouterr().out
