import re

import pytest

from gateway.resources import SAMPLES
from tests.support import cli, details_request

COMMON = ("--autorisatie", SAMPLES / "autorisatie.toml", "--now", "2017-07-21T12:00:00")


def without_referentienummer(text):
    return re.sub("[0-9a-f-]{36}", "", text)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (
            ("replay", "--personen", SAMPLES / "personen", "verzoek.xml"),
            "Withheld of Anna Voorbeeld 999990007:\n"
            ".*  Adres, Spui 43: lapsed, and bundel Basis has no formele_historie: R1546",
        ),
        (
            ("deliver", "--personen", SAMPLES / "mutaties", "--dienst", 13, "--handeling", 10064),
            "Adres, Bertram 157: ended, .* R1349",
        ),
        (
            ("select", "--personen", SAMPLES / "personen", "--dienst", 12, "--out", "uit"),
            "Persoon, Frits Schuilnaam 999990056: the person has a verstrekkingsbeperking for this partij: R1983",
        ),
    ],
    ids=["replay", "deliver", "select"],
)
def test_explain_goes_to_standard_error_and_changes_nothing(tmp_path, arguments, expected):
    done = {}
    for flags in ((), ("--explain",)):
        folder = tmp_path / str(len(flags))
        folder.mkdir()
        (folder / "verzoek.xml").write_bytes(details_request(partij="500001", autorisatie=2, dienst=11))
        said = cli(*arguments, *COMMON, *flags, cwd=folder)
        files = [file.read_text() for file in sorted(folder.glob("uit/*/*.xml"))]
        done[flags] = said.stderr, list(map(without_referentienummer, files or [said.stdout]))
    (silence, plain), (explanation, explained) = done.values()
    assert (silence, plain) == ("", explained)
    assert re.search(expected, explanation, re.DOTALL)


@pytest.mark.parametrize(
    ("scope", "expected"),
    [
        ((), "Geboorte, 1970-03-15 Antwerpen: bundel Basis has no attribute of this group"),
        (
            ("Persoon.Adres.Postcode",),
            "Anna Voorbeeld: bundel Basis, within the request's scope, has no attribute of this group",
        ),
    ],
)
def test_the_scope_is_named_only_if_the_request_has_one(tmp_path, scope, expected):
    (tmp_path / "verzoek.xml").write_bytes(details_request(partij="500001", autorisatie=2, dienst=11, scope=scope))
    said = cli("replay", "--personen", SAMPLES / "personen", "verzoek.xml", *COMMON, "--explain", cwd=tmp_path)
    assert expected in said.stderr
