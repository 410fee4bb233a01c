"""Hides the name of a handeling that tells too much, like an adoption behind a change of name (R2062)."""

from berichten.autorisatie import Rechten
from berichten.catalogus import HANDELING
from berichten.persoon import Waarden

_SOORTEN = {
    "Geboorte": (
        "Geboorte in Nederland",
        "Geboorte in Nederland met erkenning na geboortedatum",
        "Geboorte in Nederland met erkenning op geboortedatum",
    ),
    "Actualisering afstamming": (
        "Erkenning",
        "Vernietiging erkenning",
        "Vaststelling ouderschap",
        "Ontkenning ouderschap",
    ),
    "Actualisering persoon en afstamming": ("Adoptie", "Omzetting adoptie"),
    "Actualisering persoon": (
        "Wijziging kindgegevens",
        "Wijziging naam",
        "Wijziging geslachtsaanduiding",
        "Wijziging naamgebruik",
        "Wijziging oudergegevens",
    ),
    "Corrigeren afstamming": ("Correctie afstamming", "Verwijdering kindgegevens na adoptie"),
    "Correctie persoon": (
        "Correctie naam",
        "Correctie geslachtsaanduiding",
        "Correctie naamgebruik",
        "Verwijdering gegevens na adoptie",
        "Overschrijving geslacht en naam na geslachtswijziging",
    ),
    "Actualisering partner": ("Overschrijving partnergegevens na geslachtswijziging",),
    "Actualisering kind": ("Overschrijving kindgegevens na geslachtswijziging",),
    "Actualisering ouder": ("Overschrijving oudergegevens na geslachtswijziging",),
}
ALIAS = {soort: alias for alias, soorten in _SOORTEN.items() for soort in soorten}


def r2062_alias(handeling: Waarden) -> Waarden:
    alias = ALIAS.get(handeling.get("soortNaam", ""))
    return handeling | {"soortNaam": alias} if alias else handeling


def head_for(handeling: Waarden, rechten: Rechten, now: str) -> Waarden:
    """Give the handeling above a delivery.

    The XSD demands four of its values, so one that a `!` excludes has a stand-in.
    """
    stand_ins = {"soortNaam": "Onbekend", "categorieNaam": "Alias", "partijCode": "199903", "tijdstipRegistratie": now}
    head = r2062_alias(handeling) if rechten.alias else handeling
    return head | {tag: value for tag, value in stand_ins.items() if rechten.excludes(HANDELING, tag)}
