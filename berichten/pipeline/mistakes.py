"""The warnings of `check` and the console: what is valid in an authorisation file, but probably a mistake."""

from collections.abc import Iterator, Sequence
from functools import cache

from berichten.autorisatie import (
    Dienstbundel,
    Grant,
    Leveringsautorisatie,
    Rol,
    SoortDienst,
    Vorm,
    idle_exclusions,
    rubrieken,
)
from berichten.base import Cause
from berichten.catalogus import BRON, ELEMENTEN, PERSOON, Autorisatiesoort
from berichten.expressies import Usage, compile_expressie
from berichten.pipeline.plan import plan_for

HISTORY = ("materiele_historie", "formele_historie", "verantwoording")
_DELIVERING = {
    SoortDienst.DOELBINDING,
    SoortDienst.AFNEMERINDICATIE,
    SoortDienst.ATTENDERING,
    SoortDienst.PLAATSING,
    SoortDienst.SYNCHRONISATIE,
}
ASKING = {SoortDienst.DETAILS, SoortDienst.ZOEK_PERSOON, SoortDienst.ZOEK_OP_ADRES, SoortDienst.MEDEBEWONERS}
_WITHOUT_PERSONS = {
    SoortDienst.VERWIJDERING,
    SoortDienst.SYNCHRONISATIE_STAMGEGEVEN,
    SoortDienst.MUTATIELEVERING_STAMGEGEVEN,
}

_LISTED_ENDS = {kind.child["lo3Relatie"].element_naam("datumEinde") for kind in PERSOON.child["partner"].children}
"""The facts that tell whether a verbintenis of an LO3 list is dissolved."""

_TEXTS = {
    "dienst": ("dienst {id}: {warning}", "Dienst {id}: {warning}"),
    "in_condition": ("in the {key}, {warning}", "In {key}: {warning}"),
    "of_toegang": ("{key} of toegang {id}", "{key} van toegang {id}"),
    "no_toegang": (
        "it has no toegang, so nobody can use it",
        "Er is geen toegang, dus niemand kan deze autorisatie gebruiken.",
    ),
    "no_dienst": ("it has no dienst", "De bundel heeft geen dienst."),
    "no_boolean": (
        "the {key} gives no boolean, so it is WAAR for nobody",
        "{key} geeft geen WAAR of ONWAAR, en geldt dus voor niemand.",
    ),
    "key_of_a_dienst": (
        "{key} has no effect on a bundel; it belongs on a dienst",
        "{key} hoort bij een dienst, niet bij een bundel.",
    ),
    "delivers_nothing": (
        "it delivers nothing: no group of a person is in its attributen",
        "De bundel levert niets: zijn attributen noemen geen groep van een persoon.",
    ),
    "bijhoudingsgegevens": (
        "an afnemer gets bijhoudingsgegevens: {namen}",
        "Een afnemer krijgt bijhoudingsgegevens: {namen}.",
    ),
    "verplicht": ("it leaves out what is Verplicht: {namen}", "De bundel mist wat verplicht is: {namen}."),
    "bijhouder": (
        "a bijhouder gets no {keys}: the bundel decides, whatever the rol",
        "Een bijhouder krijgt geen {keys}: de bundel beslist, ongeacht de rol.",
    ),
    "rechtsgrond": (
        "a ! also withholds the verantwoording that the law demands for data with a rechtsgrond (R1545)",
        "Een ! houdt ook de verantwoording achter die de wet eist bij gegevens met een rechtsgrond (R1545).",
    ),
    "briefadres": (
        "without Persoon.Adres.SoortCode, StUF shows a briefadres as the place where a person lives",
        "Zonder Persoon.Adres.SoortCode toont StUF een briefadres als de plaats waar iemand woont.",
    ),
    "ontbonden": (
        "without the DatumEinde of each kind of verbintenis, stuf_zonder_ontbonden_relaties leaves out all",
        "Zonder de DatumEinde van elke soort verbintenis laat stuf_zonder_ontbonden_relaties alle relaties weg.",
    ),
    "ontbonden_brp0200": (
        "stuf_zonder_ontbonden_relaties shows no verbintenis of a person who came as BRP0200: its end is hidden",
        "stuf_zonder_ontbonden_relaties toont geen verbintenis van wie als BRP0200 kwam: het einde is verborgen.",
    ),
    "adhoc_without_rubrieken": (
        "it has no rubrieken, so it gives nothing in the ad hoc service",
        "De bundel heeft geen rubrieken, en geeft dus niets in de ad-hocdienst.",
    ),
    "no_afleverpunt": (
        "it sends messages, but no toegang has an afleverpunt",
        "De dienst stuurt berichten, maar geen toegang heeft een afleverpunt.",
    ),
    "second_toegang": (
        "toegang {id} hears of no changes while toegang {first} is in force (R2060)",
        "Toegang {id} hoort niet van wijzigingen zolang toegang {first} geldt (R2060).",
    ),
    "doelbinding": (
        "doelbinding goes to a partij with verstrekkingsbeperking_mogelijk: {codes}",
        "Doelbinding gaat naar een partij waarvoor een verstrekkingsbeperking mogelijk is: {codes}.",
    ),
    "selectiedatum": (
        "SELECTIE_DATUM() is an error outside a selection, which puts the person outside",
        "SELECTIE_DATUM() geeft buiten een selectie een fout, waardoor de persoon erbuiten valt.",
    ),
}
"""Each warning by its code, in English and in Dutch."""

Shown = set[tuple[str, str]]
"""The attributes that a bundel shows, each after the name of its group."""


def _warning(code: str, **arguments: object) -> Cause:
    return Cause(f"check.{code}", *_TEXTS[code], **arguments)


@cache
def _of_soort(soort: Autorisatiesoort) -> list[str]:
    return [naam for naam, element in ELEMENTEN.items() if element.attribuut and element.attribuut.autorisatie is soort]


def _of_rights(grants: Sequence[Grant], shown: Shown) -> Iterator[Cause]:
    rechten, rollen = grants[0].rechten, {grant.toegang.rol for grant in grants}
    if all(grant.dienst.soort in _WITHOUT_PERSONS for grant in grants):
        return
    groups = {groep for groep, _ in shown}
    if groups <= {PERSOON.naam}:
        yield _warning("delivers_nothing")
        return
    namen = {f"{groep}.{naam}" for groep, naam in shown}
    if Rol.AFNEMER in rollen and (found := [naam for naam in _of_soort(Autorisatiesoort.BIJHOUDING) if naam in namen]):
        yield _warning("bijhoudingsgegevens", namen=", ".join(found))
    if found := [naam for naam in _of_soort(Autorisatiesoort.VERPLICHT) if naam not in rechten.attributen]:
        yield _warning("verplicht", namen=", ".join(found))
    if rollen != {Rol.AFNEMER} and (found := [key for key in HISTORY if not getattr(rechten, key)]):
        yield _warning("bijhouder", keys=", ".join(found))
    if rechten.excludes(BRON, "rechtsgrondomschrijving") or any(
        f"{groep}.ActieInhoud" in rechten.excluded for groep in groups
    ):
        yield _warning("rechtsgrond")


def _of_koppelvlak(grants: Sequence[Grant]) -> Iterator[Cause]:
    toegangen = [grant.toegang for grant in grants if grant.dienst.soort not in _WITHOUT_PERSONS]
    plan, adres = plan_for(grants[0].rechten, Vorm()), PERSOON.child["adres"]
    hides_soort = adres.tag in plan.filtered and not plan.shows(adres, "soortCode")
    if hides_soort and any(toegang.stuf_zender for toegang in toegangen):
        yield _warning("briefadres")
    if plan.hides_end_of_verbintenis() and any(toegang.stuf_zonder_ontbonden_relaties for toegang in toegangen):
        yield _warning("ontbonden_brp0200" if grants[0].rechten.attributen >= _LISTED_ENDS else "ontbonden")
    if any(
        each.toegang.adhoc_gebruiker and each.dienst.soort in ASKING and not each.bundel.rubrieken for each in grants
    ):
        yield _warning("adhoc_without_rubrieken")


def _of_dienst(grants: Sequence[Grant]) -> Iterator[Cause]:
    """Give the warnings for one dienst, from its grant to each toegang."""
    dienst = grants[0].dienst
    if dienst.soort in _DELIVERING and not any(grant.toegang.afleverpunt for grant in grants):
        yield _warning("no_afleverpunt")
    first: dict[str, int] = {}
    for toegang in (grant.toegang for grant in grants if dienst.soort in _DELIVERING and grant.toegang.afleverpunt):
        if first.setdefault(toegang.partij, toegang.id) != toegang.id and toegang.koppelvlak == "StUF":
            yield _warning("second_toegang", id=toegang.id, first=first[toegang.partij])
    barred = dict.fromkeys(grant.partij.code for grant in grants if grant.partij.verstrekkingsbeperking_mogelijk)
    if dienst.soort is SoortDienst.DOELBINDING and barred:
        yield _warning("doelbinding", codes=", ".join(barred))
    texts = [each.translation or each.text for grant in grants for each in grant.conditions]
    if dienst.soort is not SoortDienst.SELECTIE and any("SELECTIE_DATUM" in text for text in texts):
        yield _warning("selectiedatum")
    yield from _of_condition("selectiecriterium", dienst.selectiecriterium)
    yield from _of_condition("attenderingscriterium", dienst.attenderingscriterium, Usage.ATTENDERING)


def _of_condition(key: str, text: str | None, usage: Usage = Usage.BEPERKING) -> Iterator[Cause]:
    if text is not None:
        expressie = compile_expressie(text, usage)
        if not expressie.is_condition:
            yield _warning("no_boolean", key=key)
        yield from (_warning("in_condition", key=key, warning=warning) for warning in expressie.warnings)


def of_bundel(bundel: Dienstbundel, grants: Sequence[Grant], shown: Shown) -> Iterator[str]:
    """Give the warnings for a bundel and its diensten."""
    for key in ("soort", "effect_afnemerindicaties"):
        if getattr(bundel, key):
            yield _warning("key_of_a_dienst", key=key)
    yield from _of_condition("nadere_populatiebeperking", bundel.nadere_populatiebeperking)
    yield from idle_exclusions(bundel)
    yield from rubrieken.granted(bundel.rubrieken, bundel.attributen).warnings
    if not bundel.dienst:
        yield _warning("no_dienst")
    if grants:
        yield from _of_rights(grants, shown)
        yield from _of_koppelvlak(grants)
        for dienst in bundel.dienst:
            for warning in _of_dienst([grant for grant in grants if grant.dienst is dienst]):
                yield _warning("dienst", id=dienst.id, warning=warning)


def of_leveringsautorisatie(la: Leveringsautorisatie) -> Iterator[str]:
    """Give the warnings for a leveringsautorisatie and its toegangen, without those of its bundels."""
    if not la.toegang:
        yield _warning("no_toegang")
    yield from _of_condition("populatiebeperking", la.populatiebeperking)
    for toegang in la.toegang:
        key = _warning("of_toegang", key="nadere_populatiebeperking", id=toegang.id)
        yield from _of_condition(key, toegang.nadere_populatiebeperking)
