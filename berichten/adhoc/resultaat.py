"""The result that each reply carries. The texts are the register's own (LO 5.3.8.5 and A.6.2.3)."""

from typing import NamedTuple, Self

OMSCHRIJVINGEN = {
    "A0": "Aantal: {}.",
    "G33": "Geen gegevens gevonden.",
    "H35": "Geen verstrekking vanwege indicatie geheim",
    "P32": "Te veel zoekresultaten",
    "P36": "Resultaat te groot, te veel personen op 1 adres",
    "R34": "Geen van de PL'en voldoet aan de voorwaardenregel",
    "T31": "Zoekproces afgebroken",
    "X1": "Technische fout",
    "X10": "Ongeldige combinatie gebruikersnaam/wachtwoord",
    "X11": "Service is niet geactiveerd voor dit account",
    "X12": "Wachtwoord verlopen",
    "X13": "Geen actuele autorisatietabelregel",
    "X14": "Niet geautoriseerd voor ad hoc vragen",
    "X15": "Niet adresvraagbevoegd",
    "X17": "Geen autorisatie voor rubriek: {}",
    "X18": "Niet toegestaan zoekcriterium gebruikt: {}",
    "X19": "Geen correcte persoonsidentificatie",
    "X20": "Geen correcte persoons- of adresidentificatie",
    "X21": "Ongeldige waarde voor parameter {}",
    "X22": "Numeriek zoekcriterium {} bevat geen numerieke waarde",
    "X23": "Zoekcriterium {} bevat ongeldig teken op positie {}",
    "X24": "Dubbel rubrieknummer in zoekcriteria niet toegestaan: {}",
    "X25": "Dubbel rubrieknummer in masker niet toegestaan: {}",
    "X26": "Onjuiste lengte voor rubriek: {}={}",
    "Z37": "Geen PL'en die aan de verstrekkingscondities voldoen",
    # The results of changePassword have no letter.
    "0": "Wachtwoord is met succes gewijzigd",
    "110": "Ongeldige combinatie gebruikersnaam/wachtwoord",
    "111": "Service is niet geactiveerd voor dit account",
    "112": "Termijn voor wijzigen wachtwoord is verstreken",
    "113": "Samenstelling nieuw wachtwoord onjuist",
    "114": "Nieuw wachtwoord is al eerder gebruikt",
}
"""The results that the gateway gives, by their letter and code."""


class Resultaat(NamedTuple):
    """How a request ended. Code 0 is success."""

    letter: str
    code: int
    omschrijving: str
    referentie: str = ""

    @classmethod
    def of(cls, name: str, *details: object, referentie: str = "") -> Self:
        """The result with a name like `X17`. The details fill the gaps in its text."""
        letter = name.rstrip("0123456789")
        return cls(letter, int(name.removeprefix(letter)), OMSCHRIJVINGEN[name].format(*details), referentie)

    @property
    def name(self) -> str:
        return f"{self.letter}{self.code}"


class Refused(Exception):
    """A request gets this result and no persons. The exception's own text quotes nothing from the request."""

    def __init__(self, name: str, *details: object) -> None:
        super().__init__(name)
        self.resultaat = Resultaat.of(name, *details)
