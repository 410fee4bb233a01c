"""What an operator compares to tell whether two persoonslijsten are about one person."""

from berichten.persoon import Persoonslijst, Voorkomen
from gateway.console import display
from gateway.console.codes import Codes
from gateway.console.signalen import signalen


def profiel(persoon: Persoonslijst, codes: Codes) -> dict[str, str]:
    geboorte = persoon.current("geboorte")
    plaats = geboorte.get("woonplaatsnaam") or geboorte.get("buitenlandsePlaats") or ""
    gemeente = geboorte.get("gemeenteCode", "")
    ouders = persoon.find("kind", "familierechtelijkeBetrekking", "ouder", "persoon")
    return {
        "Naam": display.naam(persoon),
        "Geboren": display.dag(geboorte.get("datum")),
        "Geboorteplaats": plaats or codes.naam("gemeente", gemeente) or gemeente,
        "Geslacht": persoon.current("geslachtsaanduiding").get("code", ""),
        "BSN": persoon.bsn or "",
        "A-nummer": persoon.anummer or "",
        "Andere nummers": ", ".join(sorted(_numbers(persoon) - {persoon.bsn, persoon.anummer})),
        "Ouders": " en ".join(sorted({display.naam(ouder) for ouder in ouders})),
        "Adres": display.adres(persoon, codes.naam),
        "Let op": ". ".join(f"{naam}: {uitleg}" for naam, uitleg in signalen(persoon, codes)),
        "Laatst gewijzigd": display.tijd(persoon.laatste_wijziging),
    }


def _numbers(persoon: Voorkomen) -> set[str]:
    rows = (*persoon.rows("identificatienummers"), *persoon.rows("nummerverwijzing"))
    return {value for row in rows for tag, value in row.waarden.items() if tag.endswith("nummer")}
