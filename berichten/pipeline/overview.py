"""What an authorisation file lets its partners see, and what in it is probably a mistake."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from berichten.autorisatie import (
    Autorisatie,
    Dienstbundel,
    Grant,
    Leveringsautorisatie,
    Partij,
    Rol,
    SoortDienst,
    Vorm,
    idle_exclusions,
    rubrieken,
)
from berichten.catalogus import BRON, ELEMENTEN, PERSOON, Autorisatiesoort, Part
from berichten.expressies import Usage, compile_expressie
from berichten.pipeline.plan import Plan, plan_for

_HISTORY = ("materiele_historie", "formele_historie", "verantwoording")
_SHOWN_BY = dict(zip(_HISTORY, ("datumEindeGeldigheid", "tijdstipRegistratie", "actieInhoud"), strict=True))
_DELIVERING = {
    SoortDienst.DOELBINDING,
    SoortDienst.AFNEMERINDICATIE,
    SoortDienst.ATTENDERING,
    SoortDienst.PLAATSING,
    SoortDienst.SYNCHRONISATIE,
}
_WITHOUT_PERSONS = {
    SoortDienst.VERWIJDERING,
    SoortDienst.SYNCHRONISATIE_STAMGEGEVEN,
    SoortDienst.MUTATIELEVERING_STAMGEGEVEN,
}


class Visible(NamedTuple):
    """One group or object of which a partner sees something. Attributes go by the last part of their name."""

    naam: str
    attributen: tuple[str, ...]
    withheld: tuple[str, ...]
    historie: tuple[str, ...]
    """Which of materiele_historie, formele_historie and verantwoording it shows."""


class BundelOverzicht(NamedTuple):
    """Every dienst of a bundel shows at most `visible`, to every toegang of the leveringsautorisatie."""

    bundel: Dienstbundel
    visible: tuple[Visible, ...]
    warnings: tuple[str, ...]


class Overzicht(NamedTuple):
    leveringsautorisatie: Leveringsautorisatie
    partijen: tuple[Partij, ...]
    """The partij of each toegang."""
    bundels: tuple[BundelOverzicht, ...]
    warnings: tuple[str, ...]


@lru_cache(maxsize=256)
def _visible(plan: Plan) -> tuple[Visible, ...]:
    """Most bundels of a large file have the same rights as others."""
    return tuple(_visible_parts(plan))


def _visible_parts(plan: Plan) -> Iterator[Visible]:
    def short(part: Part, tags: list[str]) -> tuple[str, ...]:
        return tuple(part.element_naam(tag).rpartition(".")[2] for tag in tags)

    for part in PERSOON.walk():
        own = part.own_tags
        shown = [tag for tag in own if plan.shows(part, tag)]
        historie = tuple(key for key, tag in _SHOWN_BY.items() if part.groep and plan.shows(part, tag))
        if shown:
            withheld = [tag for tag in own if tag not in shown]
            yield Visible(part.naam.removesuffix(".Standaard"), short(part, shown), short(part, withheld), historie)


@cache
def _of_soort(soort: Autorisatiesoort) -> list[str]:
    return [naam for naam, element in ELEMENTEN.items() if element.attribuut and element.attribuut.autorisatie is soort]


def _rights_warnings(grants: Sequence[Grant], visible: Sequence[Visible]) -> Iterator[str]:
    rechten, rollen = grants[0].rechten, {grant.toegang.rol for grant in grants}
    if all(grant.dienst.soort in _WITHOUT_PERSONS for grant in grants):
        return
    if all(each.naam == PERSOON.naam for each in visible):
        yield "it delivers nothing: no group of a person is in its attributen"
        return
    shown = {f"{each.naam}.{naam}" for each in visible for naam in each.attributen}
    if Rol.AFNEMER in rollen and (found := [naam for naam in _of_soort(Autorisatiesoort.BIJHOUDING) if naam in shown]):
        yield f"an afnemer gets bijhoudingsgegevens: {', '.join(found)}"
    if found := [naam for naam in _of_soort(Autorisatiesoort.VERPLICHT) if naam not in rechten.attributen]:
        yield f"it leaves out what is Verplicht: {', '.join(found)}"
    if rollen != {Rol.AFNEMER} and (found := [key for key in _HISTORY if not getattr(rechten, key)]):
        yield f"a bijhouder gets no {', '.join(found)}: the bundel decides, whatever the rol"
    if rechten.excludes(BRON, "rechtsgrondomschrijving") or any(
        f"{each.naam}.ActieInhoud" in rechten.excluded for each in visible
    ):
        yield "a ! also withholds the verantwoording that the law demands for data with a rechtsgrond (R1545)"


def _stuf_warnings(grants: Sequence[Grant]) -> Iterator[str]:
    toegangen = [grant.toegang for grant in grants if grant.dienst.soort not in _WITHOUT_PERSONS]
    plan, adres = plan_for(grants[0].rechten, Vorm()), PERSOON.child["adres"]
    hides_soort = adres.tag in plan.filtered and not plan.shows(adres, "soortCode")
    if hides_soort and any(toegang.stuf_zender for toegang in toegangen):
        yield "without Persoon.Adres.SoortCode, StUF shows a briefadres as the place where a person lives"
    if plan.hides_end_of_verbintenis() and any(toegang.stuf_zonder_ontbonden_relaties for toegang in toegangen):
        yield "without the DatumEinde of each kind of verbintenis, stuf_zonder_ontbonden_relaties leaves out all"


def _dienst_warnings(grants: Sequence[Grant]) -> Iterator[str]:
    """`grants` are those of one dienst."""
    dienst = grants[0].dienst
    if dienst.soort in _DELIVERING and not any(grant.toegang.afleverpunt for grant in grants):
        yield "it sends messages, but no toegang has an afleverpunt"
    first: dict[str, int] = {}
    for toegang in (grant.toegang for grant in grants if dienst.soort in _DELIVERING and grant.toegang.afleverpunt):
        if first.setdefault(toegang.partij, toegang.id) != toegang.id and toegang.koppelvlak == "StUF":
            yield f"toegang {toegang.id} hears of no changes while toegang {first[toegang.partij]} is in force (R2060)"
    barred = dict.fromkeys(grant.partij.code for grant in grants if grant.partij.verstrekkingsbeperking_mogelijk)
    if dienst.soort is SoortDienst.DOELBINDING and barred:
        yield f"doelbinding goes to a partij with verstrekkingsbeperking_mogelijk: {', '.join(barred)}"
    texts = [expressie.text for grant in grants for expressie in grant.populatiebeperking]
    texts.append(dienst.attenderingscriterium or "")
    if dienst.soort is not SoortDienst.SELECTIE and any("SELECTIE_DATUM" in text for text in texts):
        yield "SELECTIE_DATUM() is an error outside a selection, which puts the person outside"
    yield from _never_waar("selectiecriterium", dienst.selectiecriterium)
    yield from _never_waar("attenderingscriterium", dienst.attenderingscriterium, Usage.ATTENDERING)


def _never_waar(key: str, text: str | None, usage: Usage = Usage.BEPERKING) -> Iterator[str]:
    if text is not None and not compile_expressie(text, usage).is_condition:
        yield f"the {key} gives no boolean, so it is WAAR for nobody"


def _bundel_warnings(bundel: Dienstbundel, grants: Sequence[Grant], visible: Sequence[Visible]) -> Iterator[str]:
    for key in ("soort", "effect_afnemerindicaties"):
        if getattr(bundel, key):
            yield f"{key} has no effect on a bundel; it belongs on a dienst"
    yield from _never_waar("nadere_populatiebeperking", bundel.nadere_populatiebeperking)
    yield from idle_exclusions(bundel)
    yield from rubrieken.granted(bundel.rubrieken, bundel.attributen).warnings
    if not bundel.dienst:
        yield "it has no dienst"
    if grants:
        yield from _rights_warnings(grants, visible)
        yield from _stuf_warnings(grants)
        for dienst in bundel.dienst:
            for warning in _dienst_warnings([grant for grant in grants if grant.dienst is dienst]):
                yield f"dienst {dienst.id}: {warning}"


def _bundel(bundel: Dienstbundel, grants: Sequence[Grant]) -> BundelOverzicht:
    visible = _visible(plan_for(grants[0].rechten, Vorm())) if grants else ()
    return BundelOverzicht(bundel, visible, tuple(_bundel_warnings(bundel, grants, visible)))


def _own_warnings(la: Leveringsautorisatie) -> Iterator[str]:
    if not la.toegang:
        yield "it has no toegang, so nobody can use it"
    yield from _never_waar("populatiebeperking", la.populatiebeperking)
    for toegang in la.toegang:
        yield from _never_waar(f"nadere_populatiebeperking of toegang {toegang.id}", toegang.nadere_populatiebeperking)


def overzicht(autorisatie: Autorisatie) -> list[Overzicht]:
    """One for each leveringsautorisatie, in the order of the file."""
    grants: dict[int, list[Grant]] = {}
    for grant in autorisatie.grants:
        grants.setdefault(id(grant.bundel), []).append(grant)
    return [
        Overzicht(
            la,
            tuple(autorisatie.partijen[toegang.partij] for toegang in la.toegang),
            tuple(_bundel(bundel, grants.get(id(bundel), [])) for bundel in la.dienstbundel),
            tuple(_own_warnings(la)),
        )
        for la in autorisatie.document.leveringsautorisatie
    ]
