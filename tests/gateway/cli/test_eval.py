import json

import pytest

from tests.support import ROOT, cli

ANNA = ROOT / "samples/personen/adreshistorie.xml"


def test_json_answers_every_line():
    lines = "BSN\n\nSELECTIE_DATUM() - ^1/?/?\nVANDAAG()\n1 +\n^1/0/0\n2000/01/01/12/00/00\nNULL\nAdressen\n"
    options = ["--personen", ANNA, "--now", "2017-07-21T23:30:00Z", "--selectiedatum", "2018-01-01", "--json"]
    assert [json.loads(line) for line in cli("eval", *options, input=lines).stdout.splitlines()] == [
        ["999990007"],
        {"fout": "the expression is empty"},
        {"datum": "2017/?/?"},
        {"datum": "2017/07/22"},
        {"fout": "the expression ends too soon"},
        {"periode": "^1/0/0"},
        {"datumtijd": "2000/01/01/12/00/00"},
        None,
        [{"element": "Persoon.Adres"}],
    ]


def test_handeling_gives_oud_and_nieuw():
    done = cli("eval", "--personen", ANNA, "--handeling", "10046", input="oud.Adres.Postcode\n\nnieuw.Adres.Postcode")
    assert done.stdout == '{"3512AE"}\n{"2511BL"}\n'


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_input_as_people_save_it(encoding, tmp_path):
    path = tmp_path / "expressies.txt"
    path.write_bytes('"Zoë"\r\n1 + 1\r\n'.encode(encoding))
    with path.open("rb") as file:
        assert cli("eval", "--json", stdin=file).stdout == '"Zo\\u00eb"\n2\n'


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--handeling", "1"], "needs --personen"),
        (["--personen", ANNA, "--handeling", "1"], "it has 10001"),
        (["--personen", ANNA.parent], "one person; this is a folder"),
    ],
)
def test_wrong_options(options, cause):
    assert cause in cli("eval", *options, input="WAAR", status=1).stderr
