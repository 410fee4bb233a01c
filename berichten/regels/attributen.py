"""The authorisation filter for attributes. Each rule gives its reason to withhold an attribute of a part, if any."""

from berichten.autorisatie import Rechten, Vorm
from berichten.catalogus import Attribuut, Autorisatiesoort, Part
from berichten.persoon import ACTIE_REFERENCES
from berichten.regels.regel import Reason


def r1974_attribuut(part: Part, attribuut: Attribuut, rechten: Rechten, vorm: Vorm) -> Reason | None:
    if attribuut.autorisatie is Autorisatiesoort.VIA_GROEP or part.element_naam(attribuut.tag) in rechten.attributen:
        return None
    return Reason("R1974", f"it is not in the attributen of bundel {rechten.bundel}")


def excluded(part: Part, attribuut: Attribuut, rechten: Rechten, vorm: Vorm) -> Reason | None:
    """Withhold what a `!` takes.

    That goes before every rule that lets an attribute come without an entry, R1545 included.
    """
    if rechten.excludes(part, attribuut.tag):
        return Reason("R1974", f"a ! in bundel {rechten.bundel} excludes it")
    return None


def r2217_scope(part: Part, attribuut: Attribuut, rechten: Rechten, vorm: Vorm) -> Reason | None:
    if vorm.scope is None or attribuut.autorisatie in (Autorisatiesoort.VIA_GROEP, Autorisatiesoort.VERPLICHT):
        return None
    return None if part.element_naam(attribuut.tag) in vorm.scope else Reason("R2217", "it is not in the scope")


def r1547_einde_geldigheid(part: Part, attribuut: Attribuut, rechten: Rechten, vorm: Vorm) -> Reason | None:
    if attribuut.tag == "datumEindeGeldigheid" and part.groep not in rechten.materiele_historie:
        return Reason("R1547", f"bundel {rechten.bundel} has no materiele_historie")
    return None


def r1548_tijdstippen(part: Part, attribuut: Attribuut, rechten: Rechten, vorm: Vorm) -> Reason | None:
    is_formal = part.groep and attribuut.tag in ("tijdstipRegistratie", "tijdstipVerval")
    if is_formal and part.groep not in rechten.formele_historie:
        return Reason("R1548", f"bundel {rechten.bundel} has no formele_historie")
    return None


def r1549_acties(part: Part, attribuut: Attribuut, rechten: Rechten, vorm: Vorm) -> Reason | None:
    """Withhold a reference to an actie without the right to verantwoording.

    The filter lifts this rule for the references that R1545 demands.
    """
    if attribuut.tag not in ACTIE_REFERENCES:
        return None
    if part.groep not in rechten.verantwoording:
        return Reason("R1549", f"bundel {rechten.bundel} has no verantwoording")
    return None if vorm.verantwoording else Reason("R2274", "this message is without verantwoording")


ATTRIBUTE_RULES = (r1974_attribuut, r2217_scope, r1547_einde_geldigheid, r1548_tijdstippen, r1549_acties, excluded)
