from gateway.resources import SAMPLES
from tests.support import cli, texts

LO3 = SAMPLES / "lo3"


def test_deliver_shows_the_newest_change_by_default():
    files = "--personen", LO3 / "personen", "--personen", LO3 / "mutaties"
    said = cli("deliver", *files, "--autorisatie", SAMPLES / "autorisatie.toml", "--dienst", 13).stdout
    assert texts(said, "//brp:adres[@brp:verwerkingssoort='Toevoeging']/brp:naamOpenbareRuimte") == ["Sprookjeskade"]


def test_eval_takes_teletex():
    said = cli("eval", "--personen", LO3 / "personen" / "ag01.gba", input="Persoon.Adres.Huisnummer").stdout
    assert said == "{14}\n"
