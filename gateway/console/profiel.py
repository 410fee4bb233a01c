"""The main facts of a person, each under its Dutch label. A fact that is not known is empty."""

from berichten.catalogus import PERSOON
from berichten.persoon import Persoonslijst, Voorkomen, Waarden, is_current
from gateway.console import display
from gateway.console.codes import Codes
from gateway.console.signalen import signalen


def profiel(persoon: Persoonslijst, codes: Codes) -> dict[str, str]:
    """List what an operator compares to tell whether two persoonslijsten are about one person."""
    geboorte = persoon.current("geboorte")
    ouders = persoon.find("kind", "familierechtelijkeBetrekking", "ouder", "persoon")
    return {
        "Naam": display.naam(persoon),
        "Geboren": display.dag(geboorte.get("datum")),
        "Geboorteplaats": _plaats(geboorte, codes),
        "Geslacht": persoon.current("geslachtsaanduiding").get("code", ""),
        "BSN": persoon.bsn or "",
        "A-nummer": persoon.anummer or "",
        "Andere nummers": _other_numbers(persoon),
        "Ouders": " en ".join(sorted({display.naam(ouder) for ouder in ouders})),
        "Adres": display.adres(persoon, codes.naam),
        "Let op": ". ".join(f"{naam}: {uitleg}" for naam, uitleg in signalen(persoon, codes)),
        "Laatst gewijzigd": display.tijd(persoon.laatste_wijziging),
    }


def personalia(persoon: Persoonslijst, codes: Codes) -> dict[str, str]:
    nationaliteiten = [row.waarden for row in persoon.rows("nationaliteit") if is_current(row.waarden)]
    return {
        "Geslacht": _meaning(persoon.current("geslachtsaanduiding"), codes, "geslachtsaanduiding", "code"),
        "Geboren": _event(persoon, codes, "geboorte"),
        "Overleden": _event(persoon, codes, "overlijden"),
        "Nationaliteit": ", ".join(
            _meaning(each, codes, "nationaliteit", "nationaliteitCode") for each in nationaliteiten
        ),
        "Naamgebruik": _meaning(persoon.current("naamgebruik"), codes, "naamgebruik", "code"),
        "Andere nummers": _other_numbers(persoon),
        "Laatst gewijzigd": display.tijd(persoon.laatste_wijziging),
    }


def verblijf(persoon: Persoonslijst, codes: Codes) -> dict[str, str]:
    adres, bijhouding = persoon.current("adres"), persoon.current("bijhouding")
    return {
        "Adres": display.adres(persoon, codes.naam),
        "Sinds": display.dag(adres.get("datumAanvangAdreshouding") or adres.get("datumAanvangGeldigheid")),
        "Gemeente": _meaning(adres, codes, "adres", "gemeenteCode"),
        "Ingeschreven als": _meaning(bijhouding, codes, "bijhouding", "bijhoudingsaardCode"),
        "Bijgehouden door": _meaning(bijhouding, codes, "bijhouding", "partijCode"),
    }


def _meaning(waarden: Waarden, codes: Codes, groep: str, tag: str) -> str:
    """Give what the code of an attribute means, or the code itself if no table has it."""
    code, lookup = waarden.get(tag, ""), codes.lookup(PERSOON.child[groep], tag)
    return (code and lookup and lookup(code)) or code


def _event(persoon: Voorkomen, codes: Codes, groep: str) -> str:
    """Tell the day and the place of a birth or a death."""
    waarden = persoon.current(groep)
    parts = (
        display.dag(waarden.get("datum")),
        _plaats(waarden, codes),
        _meaning(waarden, codes, groep, "landGebiedCode"),
    )
    return ", ".join(dict.fromkeys(filter(None, parts)))


def _plaats(waarden: Waarden, codes: Codes) -> str:
    gemeente = waarden.get("gemeenteCode", "")
    return (
        waarden.get("woonplaatsnaam")
        or waarden.get("buitenlandsePlaats")
        or codes.naam("gemeente", gemeente)
        or gemeente
    )


def _other_numbers(persoon: Persoonslijst) -> str:
    rows = (*persoon.rows("identificatienummers"), *persoon.rows("nummerverwijzing"))
    numbers = {value for row in rows for tag, value in row.waarden.items() if tag.endswith("nummer")}
    return ", ".join(sorted(numbers - {persoon.bsn, persoon.anummer}))
