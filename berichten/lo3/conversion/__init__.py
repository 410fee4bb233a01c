"""Converts an LO3 list to a persoonslijst. `docs/explanation/lo3.md` describes the rules."""

from contextlib import suppress
from datetime import datetime
from itertools import chain

from berichten.base import InputError
from berichten.catalogus import HANDELING, LO3_GEHEIM, PERSOON
from berichten.lo3.conversion import facts, onderzoek, persoon, relaties, rubriekwaarden, verblijfplaats
from berichten.lo3.conversion.builder import Builder
from berichten.lo3.elementen import CATEGORIEEN
from berichten.lo3.model import HISTORIE, Lijst
from berichten.persoon import RUBRIEKWAARDEN, NewKey, Persoonslijst, Voorkomen, ordered, random_keys


def convert(lijst: Lijst, received: datetime, *, keys: NewKey | None = None) -> Persoonslijst:
    """Convert a list to the person as we know them from `received` on, under one handeling.

    Only the keys differ from call to call.

    Raises InputError with rubriek and cause, but without a place or a value, for what no message could hold.
    """
    _require_one_person(lijst)
    builder = Builder(lijst, received, keys or random_keys())
    delen: dict[str, list[Voorkomen]] = {}
    for tag, rows in chain(
        persoon.persoon(builder, relaties.naamgever(builder)),
        persoon.nationaliteiten(builder),
        persoon.inschrijving(builder),
        persoon.other_categories(builder),
        verblijfplaats.verblijfplaats(builder),
        relaties.ouders(builder),
        relaties.kinderen(builder),
        relaties.partners(builder),
        facts.facts(builder),
        onderzoek.onderzoeken(builder),
    ):
        if rows:
            delen.setdefault(tag, []).extend(rows)
    delen["afgeleidAdministratief"][0].waarden[RUBRIEKWAARDEN] = rubriekwaarden.mark(lijst)
    delen[HANDELING.tag] = [builder.handeling()]
    waarden = {"objectSleutel": builder.new_key(), "soortCode": "I"}
    made = ordered(Voorkomen(waarden, {tag: delen[tag] for tag in PERSOON.child if tag in delen}))
    return Persoonslijst(made.waarden, made.delen)


def _require_one_person(lijst: Lijst) -> None:
    for categorie, kind in CATEGORIEEN.items():
        if not kind.repeats and len(lijst.get(categorie, ())) > 1:
            raise InputError(f"category {categorie[1:]} may stand only once")
    if not any(rij.keys() & {"e0110", "e0120"} for rij in lijst.get("c01", ())):
        raise InputError("rubriek 01.01.10 and 01.01.20 are both missing, so nothing tells who this person is")


def stillborn(lijst: Lijst, received: datetime) -> list[Voorkomen]:
    """Convert the children that `convert` leaves out, so that one who was stored as a living child can be erased."""
    found = []
    for stack in filter(relaties.is_stillborn, lijst.get("c09", ())):
        for rij in (stack, *stack.get(HISTORIE, ())):
            alive = {element: value for element, value in rij.items() if element[1:3] in ("01", "02", "03")}
            with suppress(InputError):
                builder = Builder({"c09": [alive]}, received, random_keys())
                found += [role for _, roles in relaties.kinderen(builder) for role in roles]
    return found


def silent_about(lijst: Lijst) -> frozenset[str]:
    """Give the parts that `merge` must keep: a list without 07.70.10 does not lift a verstrekkingsbeperking."""
    if any("e7010" in rij for rij in lijst.get("c07", ())):
        return frozenset()
    return frozenset({"volledigeVerstrekkingsbeperking", "verstrekkingsbeperking", LO3_GEHEIM.tag})
