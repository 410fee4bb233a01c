import pytest

from berichten.autorisatie import parse_autorisatie
from berichten.pipeline.overview import overzicht
from gateway.resources import SAMPLES
from tests.support import cli

SOUND = """
[[partij]]
code = "000101"
naam = "Voorbeeldfonds"
verstrekkingsbeperking_mogelijk = false

[[leveringsautorisatie]]
id = 1
populatiebeperking = 'Adres.Postcode E=% "14*"'
toegang = [{ id = 2, partij = "000101", rol = "Afnemer", afleverpunt = "https://fonds.example/brp" }]

[[leveringsautorisatie.dienstbundel]]
naam = "Basis"
attributen = [
    "Persoon.Bijhouding.*", "Persoon.Adres.Postcode", "Persoon.Geboorte.*", "!Persoon.Geboorte.Datum",
    "Onderzoek.Datum*", "GegevenInOnderzoek.*",
]
materiele_historie = ["Persoon.Adres.Standaard"]
dienst = [{ id = 3, soort = "Mutatielevering op basis van doelbinding" }]
"""


def test_shows_what_a_partner_can_see(tmp_path):
    path = tmp_path / "autorisatie.toml"
    path.write_text(SOUND)
    lines = cli("check", path).stdout.splitlines()
    assert lines[:7] == [
        'Leveringsautorisatie 1, only if Adres.Postcode E=% "14*"',
        "  Toegang 2: 000101 Voorbeeldfonds as Afnemer",
        "  Bundel Basis",
        "    Dienst 3: Mutatielevering op basis van doelbinding",
        "          Persoon.Geboorte: all but Datum",
        "          Persoon.Bijhouding: all",
        "      M   Persoon.Adres: Postcode",
    ]
    assert lines[-1] == f"{path} is valid, with 0 warnings."


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ('"Onderzoek.Datum*"', '"Onderzoek.*"', "an afnemer gets bijhoudingsgegevens: Onderzoek.PartijCode"),
        ('"Onderzoek.Datum*"', '"Onderzoek.DatumAanvang"', "what is Verplicht: Onderzoek.DatumEinde"),
        ('"GegevenInOnderzoek.*"', '"!*", "Persoon.SoortCode"', "it delivers nothing"),
        ('"Afnemer"', '"Bijhoudingsorgaan College"', "a bijhouder gets no formele_historie, verantwoording"),
        ('naam = "Basis"', 'naam = "Basis"\nsoort = "Selectie"', "soort has no effect"),
        ('naam = "Basis"', 'naam = "Basis"\neffect_afnemerindicaties = "Plaatsing"', "effect_afnemerindicaties has no"),
        (', afleverpunt = "https://fonds.example/brp"', "", "dienst 3: it sends messages"),
        ("= false", "= true", "verstrekkingsbeperking_mogelijk: 000101"),
        (' E=% "14*"', "", "WAAR for nobody"),
        ('Adres.Postcode E=% "14*"', "Geboorte.Datum E< SELECTIE_DATUM()", "outside a selection"),
        ('"GegevenInOnderzoek.*"', '"Gegeven*", "*.Geboorte.Datum"', "a later entry gives it back"),
        ('"GegevenInOnderzoek.*"', '"Gegeven*", "!Persoon.ObjectSleutel"', "refer to each other by their keys"),
        ('"GegevenInOnderzoek.*"', '"Gegeven*", "!Persoon.Adres.ActieInhoud"', "that the law demands"),
        ('"GegevenInOnderzoek.*"', '"Gegeven*", "!Relatie.SoortCode"', "the name of the element tells it"),
        ('naam = "Basis"', 'naam = "Basis"\nverantwoording = ["*", "!Persoon.Adres.Identiteit"]', "group Standaard"),
        ("toegang = ", "# ", "it has no toegang"),
        ("dienst = ", "# ", "it has no dienst"),
    ],
)
def test_warning(old, new, warning):
    (summary,) = overzicht(parse_autorisatie(SOUND.replace(old, new)))
    (found,) = summary.warnings + summary.bundels[0].warnings
    assert warning in found


def test_a_repeated_warning_stands_once(tmp_path):
    path = tmp_path / "autorisatie.toml"
    path.write_text(SOUND + "".join(f"[[leveringsautorisatie]]\nid = {number}\n" for number in range(2, 8)))
    *_, warning, others, verdict = cli("check", path).stdout.splitlines()
    assert warning == "Warning: leveringsautorisatie 2: it has no toegang, so nobody can use it"
    assert others.startswith("  The same in 5 more places: leveringsautorisatie 3; ")
    assert verdict.endswith("with 6 warnings.")
    assert cli("check", path, "--each-warning").stdout.count("it has no toegang") == 6


def test_a_wrong_expression_is_refused_with_its_place(tmp_path):
    path = tmp_path / "autorisatie.toml"
    path.write_text(SOUND.replace("'Adres.Postcode", "'WAAR EN Adres.Postkode"))
    first, *rest = cli("check", path, status=1).stderr.splitlines()
    assert f"{path}, line 9" in first
    assert "did you mean 'Adres.Postcode'?" in first
    assert rest == ['  WAAR EN Adres.Postkode E=% "14*"', "          ^"]


def test_accepts_the_proeftuin(shared):
    output = cli("check", shared / "conformance/autorisaties/proeftuin.toml").stdout
    assert "Warning: leveringsautorisatie" in output
    assert "is valid" in output.splitlines()[-1]


def test_only_a_comparison_opens_the_store_of_the_settings(tmp_path):
    file, settings = SAMPLES / "autorisatie.toml", tmp_path / "settings.toml"
    settings.write_text('db = "store"')
    assert "is valid" in cli("check", file, "--settings", settings).stdout
    assert "no store at" in cli("check", file, "--settings", settings, "--against", file, status=1).stderr
    assert "no store at" in cli("check", file, "--db", tmp_path / "store", status=1).stderr
