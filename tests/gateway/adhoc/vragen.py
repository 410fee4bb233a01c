"""Asking the ad hoc service about fictitious lists."""

import json
import tempfile
from pathlib import Path

from berichten.adhoc import Parameter, Vraag, read_antwoord, write_vraag
from berichten.autorisatie import Identity, parse_autorisatie
from berichten.base import is_bsn, xml
from gateway import adhoc, loading
from gateway.adhoc import schema
from gateway.adhoc.request import DIENSTEN
from gateway.diensten.request import Login
from gateway.store import Store
from tests.berichten.lo3 import lijsten
from tests.support import NOW, bundel_toml

ROUTE = "/gba-v/online/lo3services/adhoc"
GEBRUIKER, WACHTWOORD = "proef", "Zee-van-tijd-7"
BSN, ANUMMER, VOORNAMEN, GESLACHTSNAAM, POSTCODE = "01.01.20", "01.01.10", "01.02.10", "01.02.40", "08.11.60"
_BSNS = [str(number) for number in range(999990007, 999991000) if is_bsn(str(number))]


def person(number, voornamen="Test", geslachtsnaam="Proef", **categories):
    """A list with numbers and a date of birth of its own. Person 0 has the BSN of the sample Anna."""
    lijst = lijsten.lijst(**categories)
    own = {"e0110": f"10101{number:05}", "e0120": bsn(number), "e0210": voornamen, "e0240": geslachtsnaam}
    lijst["c01"][0] |= own | {"e0310": f"{1980 - number}0506"}
    return lijst


def bsn(number):
    return _BSNS[number]


def store_of(*lists, store=None):
    store = store or Store.throwaway()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "lijsten.jsonl")
        file.write_text("".join(json.dumps({"berichtType": "La01", "plData": each}) + "\n" for each in lists))
        assert loading.load_files(store, [file], now=NOW)[loading.Outcome.NEW] == len(lists)
    return store


def autorisatie_toml(rubrieken=("*",), diensten=DIENSTEN, *, toegang="", **more):
    lists = {"attributen": (), "materieel": (), "formeel": (), "verantwoording": ()} | more
    text = bundel_toml(*diensten, toegang=f'adhoc_gebruiker = "{GEBRUIKER}"\n{toegang}', **lists)
    return f"{text}rubrieken = {list(rubrieken)}\n"


def autorisatie(*arguments, **options):
    return parse_autorisatie(autorisatie_toml(*arguments, **options))


def vraag(criteria, masker=(VOORNAMEN,), *, adres=False, historie=False):
    pairs = criteria.items() if isinstance(criteria, dict) else criteria
    return write_vraag(Vraag(tuple(masker), tuple(Parameter(*pair) for pair in pairs), adres, historie))


def answer(store, message, granted=None, *, login=None, now=NOW, identity=None, **options):
    """The reply, which must be valid. By default the operator vouches for the user."""
    login = login or Login(GEBRUIKER, is_vouched_for=True)
    arguments = xml.parse(message), store, granted or autorisatie(), now, identity or Identity()
    reply = adhoc.answer(*arguments, login=login, **options)
    schema.check(xml.parse(reply.xml))
    return reply


def ask(*arguments, **options):
    return read_antwoord(xml.parse(answer(*arguments, **options).xml))


def found(*arguments, **options):
    """The first names of the persons in the reply, or else the name of its result."""
    antwoord = ask(*arguments, **options)
    if antwoord.resultaat.code:
        assert not antwoord.lijsten
        return antwoord.resultaat.name
    assert antwoord.resultaat.omschrijving == f"Aantal: {len(antwoord.lijsten)}."
    return [lijst["c01"][0]["e0210"] for lijst in antwoord.lijsten]
