"""Which persons answer a StUF question, in which order, and what the protocollering says of it."""

from collections.abc import Container, Iterable, Iterator
from itertools import product
from typing import NamedTuple

from berichten.autorisatie import Grant, Historievorm, SoortDienst
from berichten.base import datum
from berichten.brp0200 import Melding
from berichten.catalogus import PERSOON
from berichten.pipeline import Pipeline
from berichten.regels import Historiefilter, precedes_brp
from berichten.stuf import (
    NUMMERS,
    VORM,
    ZOEKVORM,
    Beelden,
    Criterium,
    Fout,
    Result,
    View,
    Vraag,
    Writer,
    as_listed,
    attributes,
    is_hidden,
    parts_told,
    sort_key,
    sources_of,
)
from gateway.diensten.finder import most_results, searchable, searching
from gateway.diensten.outcomes import RefusedByRegister, SearchEnded, SearchTooWide, Unidentified
from gateway.doorvragen import masker
from gateway.levering.stuf import beelden_for
from gateway.store import index, protocol
from gateway.store.personen import Stored
from gateway.stuf import following
from gateway.stuf.request import StufRequest

_ENDED = {"R2284": "StUF960", "R2285": "StUF052", "R2289": "StUF052", "R2340": "StUF049"}
_HISTORIE = {"Lv07": Historievorm.MATERIEEL, "Lv09": Historievorm.MATERIEEL_FORMEEL}


class Match(NamedTuple):
    stored: Stored
    view: View
    """The person as it is today, after the pipeline."""


def beantwoord(request: StufRequest, vraag: Vraag) -> Result:
    number = next((c for c in vraag.criteria if c.element.name in NUMMERS and c.is_equality and c.low), None)
    is_search = not (number or vraag.sleutel)
    grant = request.authorise(SoortDienst.ZOEK_PERSOON if is_search else SoortDienst.DETAILS)
    today = Historiefilter(Historievorm.GEEN, request.today, request.now, actueel=True)
    vorm = ZOEKVORM if is_search else VORM
    pipeline = Pipeline(grant.rechten, vorm, today)
    criteria = [each for each in vraag.criteria if each is not number]
    _r2290_may_see(pipeline, criteria, vraag, is_search=is_search)
    tested = (part.element_naam(tag) for each in criteria for part, tag in attributes(each.element.sources, (PERSOON,)))
    request.may_pass_on(grant, lambda: masker.for_message(grant, vorm, history=vraag.code != "Lv01", tested=tested))
    if is_search:
        matches = _search(request, grant, vraag, pipeline)
    else:
        found = _identified(request, grant, vraag, number)
        matches = list(_matching(beelden_for(request.db, grant, request.trace), found, pipeline, criteria))
    matches.sort(key=lambda match: (sort_key(vraag.sortering, match.view), match.stored.id))
    return _page(request, grant, vraag, pipeline, matches)


def _r2290_may_see(pipeline: Pipeline, criteria: list[Criterium], vraag: Vraag, *, is_search: bool) -> None:
    """Refuse a hidden criterium or first sort key. A later key that is hidden is empty for all, and has no effect."""
    used = [each.element for each in criteria] + (vraag.sortering[:1] if is_search else [])
    if hidden := [element.name for element in used if is_hidden(element, pipeline.plan)]:
        raise _refusal("R2290", ", ".join(dict.fromkeys(hidden)))


def _refusal(regel: str, more: str = "", code: str = "StUF052") -> Fout:
    return Fout(code, f"{regel}: {Melding(regel, '').tekst} {more}".strip(), why=regel)


def _identified(request: StufRequest, grant: Grant, vraag: Vraag, number: Criterium | None) -> list[Stored]:
    """LV.1.CPI: the one person inside the authorisation (R1403), if not barred (R1339). Otherwise nobody."""
    try:
        if number:
            found = request.by_number(NUMMERS[number.element.name], number.low)
        else:
            found = request.by_sleutel(vraag.sleutel or "")
        return [request.only_one(found, grant)]
    except RefusedByRegister as refused:
        raise _refusal(refused.regel, "The register refuses to give this person.") from None
    except Unidentified:
        return []


def _matching(
    beelden: Beelden, found: Iterable[Stored], pipeline: Pipeline, criteria: list[Criterium]
) -> Iterator[Match]:
    for stored in found:
        if (view := beelden.of(stored.persoonslijst, pipeline)) and all(each.holds(view) for each in criteria):
            yield Match(stored, view)


def _search(request: StufRequest, grant: Grant, vraag: Vraag, pipeline: Pipeline) -> list[Match]:
    """Find the matches. R2289 counts all and not one page, so that paging reaches no further than one search."""
    if vraag.code != "Lv01":
        raise Fout("StUF052", "a search gives current data only; ask for a peilmoment or history by BSN or A-nummer")
    maximum, matches = most_results(grant), []
    try:
        with searching(request, grant) as finder:
            candidates = finder.candidates(*_alternatives(vraag.criteria, searchable(request)))
            allowed = (each for each in candidates if not request.why_not(each, grant))
            for match in _matching(beelden_for(request.db, grant, request.trace), allowed, pipeline, vraag.criteria):
                matches.append(match)
                if len(matches) > maximum:
                    raise _refusal("R2289")
    except SearchTooWide:
        raise _refusal("R2285") from None
    except SearchEnded as ended:
        raise _refusal(ended.regel, code=_ENDED[ended.regel]) from None
    return matches


def _alternatives(criteria: list[Criterium], known: Container[str]) -> list[list[index.Condition]]:
    """Work out what to ask the index.

    A straatnaam can be in either of two attributes, and each gives an alternative.
    """
    choices = [bounds for each in criteria if (bounds := each.indexable())]
    choices = [bounds for bounds in choices if all(naam in known for naam, _, _ in bounds)]
    if not choices:
        raise _refusal("R2284", "Give a number, geslachtsnaam, geboortedatum, postcode, woonplaats or straat.")
    return [
        list({naam: index.Condition(naam, [(low, high)]) for naam, low, high in choice}.values())
        for choice in product(*choices)
    ]


def _page(request: StufRequest, grant: Grant, vraag: Vraag, pipeline: Pipeline, matches: list[Match]) -> Result:
    rest = matches[_after_start(request, vraag, matches) :]
    asked = _historiefilter(request, vraag)
    page = [(each.stored, _writer(request, grant, pipeline, asked, each)) for each in rest[: vraag.maximum]]
    written = [(stored, writer) for stored, writer in page if writer]
    objects = [writer.write(vraag.scope, request.sleutel_of(stored)) for stored, writer in written]
    warnings = [
        Melding("R1340", f"object {place}") for place, (_, writer) in enumerate(written, 1) if writer.view.geheim
    ]
    # An answer that only counts tells of its matches too.
    told = [stored for stored, _ in written] if vraag.maximum else [each.stored for each in matches]
    sources = sources_of(vraag.scope, (PERSOON,)) if vraag.names_elements else ()
    scope = {part.element_naam(tag) for part, tag in sources if pipeline.plan.shows(part, tag)}
    periode = protocol.Periode.of(asked or pipeline.historiefilter, request.now)
    request.record(grant, told, periode, scope, map(parts_told, objects) if vraag.maximum else [()] * len(told))
    meldingen = [f"{each.regel}: {each.tekst} ({each.referentie})" for each in warnings]
    request.regels += [each.regel for each in warnings]
    plaatsing = following.plaatsing_for(request, grant) if vraag.follows else None
    return Result(
        objects,
        meldingen,
        count=len(matches) - len(page) + len(written),
        has_more=len(rest) > vraag.maximum,
        is_followed=plaatsing is not None and following.follow_all(request, plaatsing, [each for each, _ in written]),
    )


def _after_start(request: StufRequest, vraag: Vraag, matches: list[Match]) -> int:
    if vraag.start is None:
        return 0
    try:
        last = [each.id for each in request.by_sleutel(vraag.start)]
    except Unidentified:
        last = []
    for place, match in enumerate(matches, 1):
        if match.stored.id in last:
            return place
    raise Fout("StUF106", "the key has expired, or its person has changed or is no match; ask from the start")


def _historiefilter(request: StufRequest, vraag: Vraag) -> Historiefilter | None:
    materieel = vraag.materieel and datum.systeemdatum(vraag.materieel)
    return Historiefilter.of(request.now, _HISTORIE.get(vraag.code), materieel, vraag.formeel)


def _writer(
    request: StufRequest, grant: Grant, today: Pipeline, asked: Historiefilter | None, match: Match
) -> Writer | None:
    """Give the writer of one match, or None if nothing of the person was known, or valid, at the peilmomenten."""
    # A relative is only a copy on this persoonslijst, so it has no key that an application could keep.
    sleutel = None if request.has_lasting_keys else request.masker.gerelateerde
    if asked is None:
        return Writer(today.plan, match.view, sleutel)
    persoonslijst = match.stored.persoonslijst
    if precedes_brp(asked.formeel, persoonslijst):
        raise _refusal("R2300")
    formeel = None
    if asked.vorm is Historievorm.MATERIEEL_FORMEEL:
        formeel = Pipeline(today.rechten, VORM, asked).apply(persoonslijst, request.trace)
        formeel = formeel and as_listed(formeel, today.plan)
        asked = Historiefilter(Historievorm.MATERIEEL, asked.materieel, asked.formeel)
    view = beelden_for(request.db, grant, request.trace).of(persoonslijst, Pipeline(today.rechten, VORM, asked))
    return view and Writer(today.plan, view, sleutel, asked.vorm is Historievorm.MATERIEEL, formeel)
