import pickle
import re
from datetime import date

import pytest

from berichten import InputError, load_autorisatie
from berichten.autorisatie import Identity, NotAuthorised, SoortDienst, authorise, parse_autorisatie
from berichten.base import limits
from tests.persons import grant
from tests.support import bundel_toml

GOOD = bundel_toml()
OWN, BEWERKER, STRANGER = ("0000009900000000000" + digit for digit in "123")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("attributen =", "atributen =", "unknown key; did you mean 'attributen'"),
        ("attributen = ['*']", "attributen = ['Persoon.Adres.Postkode']", "did you mean 'Persoon.Adres.Postcode'"),
        ("attributen = ['*']", "attributen = ['*', '!Persoon.Adres']", "did you mean 'Persoon.Adres.*'"),
        ("formele_historie = ['*']", "formele_historie = ['Persoon.Adress.*']", "names no groep"),
        ('"Afnemer"', '"Afnemers"', "did you mean 'Afnemer'"),
        ('partij = "999901"', 'partij = "999902"', "no [[partij]] has the code"),
        ('partij = "999901"', "partij = 999901", "Expected `str`, got `int`"),
        ('naam = "Basis"', 'nadere_populatiebeperking = "WAAR EN"\nnaam = "B"', "^"),
        ('naam = "Basis"', "naam = Basis", "not valid TOML"),
        ("attributen = ['*']", "attributen = ['Persoon.*,  # all\n  'Huwelijk.*',\n  'Onderzoek.*']", "not closed"),
        ("attributen = ['*']", 'attributen = ["*", "!Huwelijk.*,\n  "Relatie.*",\n  "Onderzoek.*"]', "not closed"),
        ('naam = "Basis"', 'naam =\xa0"Basis"', "no-break space"),
        ('persoon" }', 'persoon", selectiecriterium = "ONWAAR" }', "only a dienst of soort 'Selectie'"),
        ('persoon" }', 'persoon" }, { id = 1, soort = "Selectie" }', "another dienst has 1 too"),
    ],
)
def test_a_mistake_is_refused_with_its_line(old, new, cause):
    line = GOOD[: GOOD.index(old)].count("\n") + 1
    with pytest.raises(InputError, match=f"(?s)^a.toml, line {line}: .*{re.escape(cause)}"):
        parse_autorisatie(GOOD.replace(old, new), "a.toml")


def test_all_mistakes_are_told_at_once_and_none_causes_another():
    text = GOOD
    mistakes = {
        'code = "999901"': "code = 999901",
        '"Afnemer"': '"Afnemr"',
        'naam = "Basis"': 'Naam = "Basis"\nnadere_populatiebeperking = "WAAR EN"',
        "attributen = ['*']": "attributen = ['Persoon.BSN',\n'Postcode',\n'Postcode']",
        "formele_historie": "formele_histori",
        'soort = "Geef details persoon"': 'soort = "Selecte", selectiecriterium = "WAAR"',
    }
    for old, new in mistakes.items():
        text = text.replace(old, new)
    with pytest.raises(InputError) as raised:
        parse_autorisatie(text, "a.toml")
    told = re.findall(r"^a.toml, line (\d+): (\w+)", str(raised.value), re.MULTILINE)
    assert [(int(line), key) for line, key in told] == [
        (3, "code"),
        (12, "rol"),
        (16, "nadere_populatiebeperking"),
        (17, "attributen"),
        (18, "attributen"),
        (21, "formele_histori"),
        (23, "soort"),
    ]
    assert "The same at line 19." in str(raised.value)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_the_list_of_mistakes_has_an_end():
    keys = "".join(f"key{number} = 1\n" for number in range(2 * limits.MAX_TOML_MISTAKES))
    with pytest.raises(InputError, match="the check stops at 500 different mistakes"):
        parse_autorisatie(keys + GOOD)


def test_a_tijdstip_in_the_file_can_go_to_another_process():
    dienst = grant('soort = "Selectie", selectie_peilmoment_formeel = 2017-01-01T00:00:00+01:00').dienst
    assert pickle.loads(pickle.dumps(dienst)).selectie_peilmoment_formeel.isoformat() == "2017-01-01T00:00:00+01:00"


@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [
        ("attributen", "Persoon.BSN", "Persoon.Identificatienummers.Burgerservicenummer"),
        ("attributen", "!A-nummer", "Persoon.Identificatienummers.Administratienummer"),
        ("attributen", "Persoon.Geboortedatum", "Persoon.Geboorte.Datum"),
        ("attributen", "achternaam", "Persoon.SamengesteldeNaam.Geslachtsnaamstam"),
        ("attributen", "Persoon.Woonplaats", "Persoon.Adres.Woonplaatsnaam"),
        ("attributen", "Persoon.Geboorte.Plaats", "Persoon.Geboorte.Woonplaatsnaam"),
        ("attributen", "Persoon.Adres.Standaard.Postcode", "Persoon.Adres.Postcode"),
        ("attributen", "Ouder.Geboortedatum", "GerelateerdeOuder.Persoon.Geboorte.Datum"),
        ("attributen", "Adress.*", "Persoon.Adres.*"),
        ("attributen", "xyzzy", None),
        ("materieel", "Persoon.Adres", "Persoon.Adres.Standaard"),
        ("materieel", "Persoon.Adres.Postcode", "Persoon.Adres.Standaard"),
        ("formeel", "Persoon.Geboorte.*", "Persoon.Geboorte"),
    ],
)
def test_a_suggestion_is_what_the_operator_meant(key, typed, meant):
    with pytest.raises(InputError) as raised:
        grant(**{key: [typed]})
    assert re.findall("did you mean '(.*)'", str(raised.value)) == ([meant] if meant else [])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_file_as_people_save_it(tmp_path, encoding):
    text = GOOD.replace("Voorbeeldstad", "Fryslân")
    (tmp_path / "a.toml").write_bytes(text.replace("\n", "\r\n").replace("Afnemer", "AFNEMER").encode(encoding))
    assert load_autorisatie(tmp_path / "a.toml").document == parse_autorisatie(text).document


def test_a_stray_byte_or_an_empty_file_is_refused_and_a_guess_is_told(tmp_path, caplog):
    file, text = tmp_path / "a.toml", GOOD.replace("Voorbeeldstad", "Fryslân")
    for data, cause in ((text.encode() + b"# caf\xe9", f"line {text.count(chr(10)) + 1}: this line"), (b"", "empty")):
        file.write_bytes(data)
        with pytest.raises(InputError, match=cause):
            load_autorisatie(file)
    file.write_bytes(text.encode("cp1252"))
    load_autorisatie(file)
    assert "line 4: this is not UTF-8" in caplog.text


def test_later_entries_win():
    names = grant(attributen=["Persoon.Adres.Huis*", "!Persoon.Adres.Huisnummer*", "*.Huisnummer"]).rechten.attributen
    assert names == {"Persoon.Adres.Huisletter", "Persoon.Adres.Huisnummer"}


def ask(identity=(), request=(), **extra):
    extra["partij"] = f'oin = "{OWN}"\n{extra.get("partij", "")}\n[[partij]]\ncode = "999903"\noin = "{BEWERKER}"'
    asked = {"partij": "999901", "soort": SoortDienst.DETAILS, "leveringsautorisatie": 1, "dienst": 1, "rol": "Afnemer"}
    autorisatie = parse_autorisatie(bundel_toml(**extra))
    try:
        authorise(autorisatie, Identity(*identity), date(2017, 7, 21), **asked | dict(request))
    except NotAuthorised as error:
        return str(error)[:5]
    return "ok"


@pytest.mark.parametrize(
    "wrong",
    [
        {"partij": "999903"},
        {"soort": SoortDienst.ZOEK_PERSOON},
        {"leveringsautorisatie": 2},
        {"dienst": 2},
        {"rol": "Bijhoudingsorgaan College"},
    ],
)
def test_r2120_the_request_must_name_a_grant_of_its_sender(wrong):
    assert (ask(), ask(request=wrong)) == ("ok", "R2120")


def test_r2057_r2129_each_level_must_be_in_force():
    assert ask(autorisatie="datum_ingang = 2017-07-21\ndatum_einde = 2017-07-22") == "ok"
    assert ask(autorisatie="datum_ingang = 2017-07-22") == "R1261"
    assert ask(toegang="datum_einde = 2017-07-21") == "R1258"
    assert ask(toegang="geblokkeerd = true") == "R2052"
    assert ask(partij="datum_einde = 2017-01-01") == "R2242"


@pytest.mark.parametrize(
    ("toegang", "identity", "expected"),
    [
        ("", (OWN, OWN), "ok"),
        ("", (None, OWN), "ok"),
        ("", (None, BEWERKER), "R2122"),
        ("", (STRANGER, OWN), "R2121"),
        ('transporteur = "999903"', (None, BEWERKER), "ok"),
        ('transporteur = "999903"', (OWN, BEWERKER), "ok"),
        ('transporteur = "999903"', (None, OWN), "R2122"),
        ('transporteur = "999903"', (), "R2122"),
        ('transporteur = "999903"\nondertekenaar = "999903"', (None, BEWERKER), "ok"),
        ('ondertekenaar = "999903"', (None, OWN), "R2121"),
    ],
)
def test_r2050_the_proved_oins_must_be_those_of_the_toegang(toegang, identity, expected):
    assert ask(identity, toegang=toegang) == expected
