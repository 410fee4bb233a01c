"""The verantwoording of a message is what its rows cite, and no more."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from berichten.base import limits
from berichten.catalogus import ACTIE, BRON, GEDEBLOKKEERDE_MELDING, HANDELING, Part
from berichten.persoon import ACTIE_REFERENCES, CONVERSIE, Packed, Voorkomen, blob, packed, r1804_verantwoording
from berichten.pipeline.filter import Filter
from berichten.pipeline.plan import Plan
from berichten.regels import Reason, Trace, Withheld, r2062_alias

_R1551 = Reason("R1551", "no row in the message cites this actie")
_R1552 = Reason("R1552", "no row in the message cites an actie of this handeling")
_R2015 = Reason("R2015", "no actie in the message cites this bron")
_R2051 = Reason("R2051", "this actie is not in the person's verantwoording")
_R2062 = Reason("R2062", "the leveringsautorisatie gives an alias in its place")
_R1980 = Reason("R1980", "a ! excludes all that it holds")
_RECHTSGROND = "rechtsgrondomschrijving"
_NOTHING: frozenset[str] = frozenset()


def r1545_by_law(persoonslijst: Voorkomen, plan: Plan) -> frozenset[str]:
    """The acties of each handeling with a rechtsgrondomschrijving: the law demands that these are delivered."""
    if not (plan.hides_references and blob.may_hold(persoonslijst, HANDELING.tag, _RECHTSGROND)):
        return _NOTHING
    if _RECHTSGROND in plan.of(BRON).hidden:
        return _NOTHING
    return frozenset(key for handeling in persoonslijst.rows(HANDELING.tag) for key in _with_rechtsgrond(handeling))


def _with_rechtsgrond(handeling: Voorkomen) -> Iterator[str]:
    """The acties that come by law. A conversion has a whole life in one handeling, so its acties count singly."""
    bronnen = {bron.waarden.get("communicatieID") for bron in handeling.rows(BRON.tag) if _RECHTSGROND in bron.waarden}
    for actie in handeling.rows(ACTIE.tag) if bronnen else ():
        cites_it = any(link.waarden["referentieID"] in bronnen for link in actie.rows("bron"))
        if cites_it or actie.waarden.get("soortNaam") != CONVERSIE:
            yield actie.waarden["objectSleutel"]


def cited_acties(beeld: Voorkomen) -> set[str]:
    return set(packed.values_in(chain.from_iterable(beeld.delen.values()), _references))


def _references(rows: Sequence[Voorkomen]) -> list[str]:
    found = []
    for row in Voorkomen({}, {"": rows}).flatten():
        for tag in ACTIE_REFERENCES:
            if tag in row.waarden:
                found.append(row.waarden[tag])
    return found


def only_citing(beeld: Voorkomen, acties: frozenset[str], reason: Reason, trace: Trace | None) -> Voorkomen:
    """Remove the references to other acties than these."""

    def change(part: Part, row: Voorkomen) -> Voorkomen:
        others = [tag for tag in ACTIE_REFERENCES if tag in row.waarden and row.waarden[tag] not in acties]
        if not others:
            return row
        if trace:
            for tag in others:
                trace(Withheld(part, row, reason, tag))
        return Voorkomen({tag: value for tag, value in row.waarden.items() if tag not in others}, row.delen)

    return beeld.rewrite(change)


def add_cited(beeld: Voorkomen, persoonslijst: Voorkomen, plan: Plan, filter_: Filter, *, alias: bool) -> Voorkomen:
    """Add the handelingen, acties and bronnen that are cited (R1552, R1551, R2015); drop dead references (R2051)."""
    trace = filter_.trace
    plan, kept = plan.children[HANDELING.tag], list[Voorkomen]()
    cited, found = cited_acties(beeld), set[str]()
    shows_all = not (plan.hidden or alias or trace)
    for handeling in persoonslijst.packed_rows(HANDELING.tag):
        if shows_all and isinstance(handeling, Packed) and (acties := _acties_if_all_is_cited(handeling, cited)):
            found.update(acties)
            kept.append(handeling)
            continue
        if delen := _cited_parts(handeling, plan, cited, found):
            waarden = filter_.attributes(plan, handeling) if plan.hidden else handeling.waarden
            kept.append(Voorkomen(r2062_alias(waarden) if alias else waarden, delen))
        if trace:
            _report(handeling, kept[-1] if delen else None, plan, trace)
    if found != cited:
        beeld = only_citing(beeld, frozenset(found), _R2051, trace)
    if plan.hides_below:
        kept = [_without_excluded(handeling, plan, filter_) for handeling in kept]
    if plan.hides_below or plan.sorts_again:
        kept = r1804_verantwoording(kept)
    return Voorkomen(beeld.waarden, {**beeld.delen, HANDELING.tag: kept}) if kept else beeld


def _without_excluded(handeling: Voorkomen, plan: Plan, filter_: Filter) -> Voorkomen:
    """Remove what a `!` takes below a handeling. An emptied bron goes with its links; a cited actie stays."""
    emptied = set()

    def change(part: Part, row: Voorkomen) -> Voorkomen | None:
        waarden = filter_.attributes(plan.of(part), row)
        if part.parent is ACTIE:
            stays = waarden["referentieID"] not in emptied
        else:
            stays = part is ACTIE or bool(row.delen) or not part.by_tag.keys().isdisjoint(waarden)
        if stays:
            return Voorkomen(waarden, row.delen)
        emptied.add(waarden.get("communicatieID"))
        if filter_.trace:
            filter_.trace(Withheld(part, Voorkomen(waarden), _R1980))
        return None

    return handeling.rewrite(change, HANDELING)


class _Keys(NamedTuple):
    """Takes the keys from the text of a packed handeling."""

    acties: packed.Pick
    bronnen: packed.Pick
    links: packed.Pick


@lru_cache(maxsize=limits.MAX_CACHED_SHAPES)
def _keys_in(shape: packed.Shape) -> _Keys | None:
    """Find the keys in handelingen of this shape. Gives None if those hold anything that no key can cite."""
    handeling = packed.stand_in(shape)
    bronnen = [bron.waarden for bron in handeling.rows(BRON.tag)]
    if handeling.delen.keys() - {ACTIE.tag, BRON.tag} or any("communicatieID" not in bron for bron in bronnen):
        return None
    return _Keys(
        acties=packed.picker(actie.waarden["objectSleutel"] for actie in handeling.rows(ACTIE.tag)),
        bronnen=packed.picker(bron["communicatieID"] for bron in bronnen),
        links=packed.picker(link.waarden["referentieID"] for link in handeling.find(ACTIE.tag, "bron")),
    )


def _acties_if_all_is_cited(handeling: Packed, cited: set[str]) -> Sequence[str]:
    """Give the keys of the acties of a packed handeling if `_cited_parts` would leave nothing out, and else none."""
    if not (keys := _keys_in(handeling.shape)) or not cited.issuperset(acties := keys.acties(handeling.text)):
        return ()
    bronnen = keys.bronnen(handeling.text)
    return acties if not bronnen or set(bronnen).issubset(keys.links(handeling.text)) else ()


def _cited_parts(handeling: Voorkomen, plan: Plan, cited: set[str], found: set[str]) -> dict[str, Sequence[Voorkomen]]:
    """Give the cited acties of a handeling with their bronnen, and add the keys of those acties to `found`.

    Plain loops are quickest here: the lists are very short.
    """
    stored = handeling.delen
    acties, bronnen, links = [], [], set()
    for actie in stored.get("actie", ()):
        if (key := actie.waarden["objectSleutel"]) in cited:
            found.add(key)
            acties.append(actie)
            for link in actie.delen.get("bron", ()):
                links.add(link.waarden["referentieID"])
    if not acties:
        return {}
    for bron in stored.get("bron", ()):
        if bron.waarden.get("communicatieID") in links:
            bronnen.append(bron)
    delen: dict[str, Sequence[Voorkomen]] = {}
    if GEDEBLOKKEERDE_MELDING.tag in stored and GEDEBLOKKEERDE_MELDING.tag in plan.filtered:
        delen[GEDEBLOKKEERDE_MELDING.tag] = stored[GEDEBLOKKEERDE_MELDING.tag]
    if bronnen:
        delen["bron"] = bronnen
    delen["actie"] = acties
    return delen


def _report(stored: Voorkomen, delivered: Voorkomen | None, plan: Plan, trace: Trace) -> None:
    if delivered is None:
        trace(Withheld(HANDELING, stored, _R1552))
        return
    r2529 = plan.children[GEDEBLOKKEERDE_MELDING.tag].absent
    for part, reason in ((GEDEBLOKKEERDE_MELDING, r2529), (BRON, _R2015), (ACTIE, _R1551)):
        for row in stored.rows(part.tag):
            if reason and row not in delivered.rows(part.tag):
                trace(Withheld(part, row, reason))
    if delivered.waarden.get("soortNaam") != stored.waarden.get("soortNaam"):
        trace(Withheld(HANDELING, stored, _R2062, "soortNaam"))
