"""Seeded chance, and the made-up names and addresses that it draws from."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

from berichten.persoon import Waarden
from gateway.tryout.generator.life import NEDERLAND

T = TypeVar("T")


def _words(text: str) -> list[str]:
    return text.split()


def _compounds(heads: str, tails: str) -> list[str]:
    return [head + tail for head in _words(heads) for tail in _words(tails)]


_VOORNAMEN = {
    "V": _words("""Anna Bo Cato Daphne Els Fenna Greet Hanna Ilse Jet Kaat Lotte Mila Noor Olga Pien Roos Saar Tess Vera
        Willemijn Yara Amira Fatima Mei Priya Zoë Renée Hélène Ayşe Małgorzata Françoise Søs Anne-Marie"""),
    "M": _words("""Abel Bram Cas Dirk Evert Frits Gijs Hugo Ivo Joost Koen Lars Mees Niek Otto Pim Ruud Sem Teun Victor
        Wout Youssef Karim Chen Ravi Daniël André Joël Çağlar Łukasz Jürgen Đorđe N'Golo Jan-Willem"""),
}
_STAMMEN = _compounds(
    """Proef Test Fabel Verzin Droom Nep Schijn Fantasie Sprook Fop Model Monster Oefen Schets Klad Demo Fictie Mythe
    Sage Legende Spook Waan Luchtkasteel Bedenk Verdicht Toneel Masker Decor Sjabloon Voorbeeld Namaak Kunst Papier
    Karton Roman Verhaal Figurant Alias Schaduw Spiegel Illusie Raadsel Fröbel Poëzie Façade Scène Naïef D'Exemple
    Şablon Dummy""",
    """berg bos brink broek burg dal dam dijk donk dorp gaard graaf haven heide hoek hoeve hof holt horst hout huis
    huizen kamp kerk laan land loo man mans meer molen mond oord poel poort rade rijk schoten sloot sma stede stein
    stra veen veld ven vliet voort water weide werf wijk winkel woud zand zicht ée ström oğlu -&-Zonen""",
)
_VOORVOEGSELS = ("van", "de", "van der", "van den", "ter", "in 't", "van 't")
_WOONPLAATSEN = _compounds(
    "Proef Test Fabel Verzin Droom Schijn Oefen 's-Nergens Utopië Model",
    "dam dorp stad veen wijk hoven burg meer zijl loo",
)
_STRATEN = _compounds(
    "Voorbeeld Proef Fabel Sprookjes Schets Klad Fictie Mythe Decor Sjabloon Poëzie Kat-&-Muis Dromer's Raadsel",
    "straat laan weg plein gracht singel kade pad hof dreef",
)
_GEMEENTEN = _words("""
    0003 0009 0015 0022 0034 0047 0056 0060 0072 0080 0086 0093 0109 0119 0147 0153 0163 0171 0177 0184
    0196 0202 0213 0222 0228 0233 0244 0262 0269 0275 0281 0293 0297 0302 0308 0313 0327 0339 0344 0345
    0353 0361 0363 0373 0377 0385 0393 0398 0402 0415 0420 0437 0448 0451 0473 0484 0501 0505 0518 0523
    0534 0545 0553 0575 0584 0589 0599 0606 0613 0620 0627 0637 0654 0678 0703 0716 0733 0738 0753 0757
    0765 0772 0784 0788 0798 0820 0826 0845 0851 0858 0866 0873 0880 0888 0899 0935 0946 0962 0981 0986""")
_LETTERS = _compounds("A B C D E G H J K L", "A B C D E G H J K L")
_POSTCODE_NUMBERS = 90  # For each gemeente.
_HOUSES_A_POSTCODE = 200
_HOUSES = _POSTCODE_NUMBERS * len(_LETTERS) * _HOUSES_A_POSTCODE
# The code of a country, that of its nationality, and a town.
BUITENLAND = (
    ("5010", "0052", "Verzinnegem"),
    ("9089", "0055", "Märchenhausen"),
    ("5002", "0057", "Sainte-Chimère"),
    ("7028", "0072", "Zmyślonów"),
    ("6043", "0339", "Hayalköy"),
    ("5001", "0204", "Make & Believe Bay"),
)


def adres(huis: int) -> Waarden:
    """Give the address of a house. Its number decides all of it, so strangers who share a house agree about it."""
    place, local = divmod(huis, _HOUSES)
    postcode, huisnummer = divmod(local, _HOUSES_A_POSTCODE)
    number, letters = divmod(postcode, len(_LETTERS))
    gemeente, straat = _GEMEENTEN[place], _STRATEN[postcode % len(_STRATEN)]
    waarden = {
        "identificatiecodeAdresseerbaarObject": f"{gemeente}01{local:010}",
        "identificatiecodeNummeraanduiding": f"{gemeente}20{local:010}",
        "gemeenteCode": gemeente,
        "naamOpenbareRuimte": straat,
        "afgekorteNaamOpenbareRuimte": straat,
        "huisnummer": str(huisnummer + 1),
        "postcode": f"{1000 + place * _POSTCODE_NUMBERS + number}{_LETTERS[letters]}",
        "woonplaatsnaam": _WOONPLAATSEN[place],
        "landGebiedCode": NEDERLAND,
    }
    if local % 13 == 0:
        waarden["huisletter"] = "ABC"[local % 3]
    elif local % 29 == 0:
        waarden["huisnummertoevoeging"] = "bis"
    return waarden


class Chance:
    """A source of draws. It uses only `Random.random`, the one method that Python keeps the same in every version."""

    def __init__(self, seed: str) -> None:
        self._random = Random(seed).random

    def chance(self, probability: float) -> bool:
        return self._random() < probability

    def between(self, low: int, high: int) -> int:
        """Draw a number from `low` up to, but without, `high`."""
        return low + int(self._random() * (high - low))

    def pick(self, options: Sequence[T]) -> T:
        return options[int(self._random() * len(options))]

    def voornamen(self, geslacht: str) -> str:
        return " ".join(dict.fromkeys(self.pick(_VOORNAMEN[geslacht]) for _ in range(self.pick((1, 1, 1, 2, 2, 3)))))

    def geslachtsnaam(self) -> tuple[str, str]:
        """Draw a stam and its voorvoegsel, if it has one."""
        return self.pick(_STAMMEN), self.pick(_VOORVOEGSELS) if self.chance(0.25) else ""

    def huis(self, near: int | None = None) -> int:
        """Draw a house anywhere, or in the gemeente of the house `near`."""
        place = self.between(0, len(_GEMEENTEN)) if near is None else near // _HOUSES
        return place * _HOUSES + self.between(0, _HOUSES)
