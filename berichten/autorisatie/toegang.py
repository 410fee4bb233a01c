"""Decides whether a request may use the dienst that it asks for (LV.1.AL)."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from berichten.autorisatie.grant import Autorisatie, Grant
from berichten.autorisatie.model import SoortDienst
from berichten.base import BrpError, Cause, causes

_NO_TOEGANG = Cause(
    "grant.none",
    "R2120: no toegang gives this partij, in this rol, the dienst it asks for",
    "Geen toegang geeft deze partij, in deze rol, de gevraagde dienst (R2120).",
)


class Identity(NamedTuple):
    """The OINs that a request has proved. Without any, the sender is taken at its word."""

    ondertekenaar: str | None = None
    transporteur: str | None = None


class NotAuthorised(BrpError):
    """The text is for the log. The partner hears R2343 alone, so that it learns nothing about the authorisation."""

    grant: Grant | None = None
    """A grant of the toegang that the request meant, if there is just one such toegang."""


def identity_fault(autorisatie: Autorisatie, grant: Grant, identity: Identity) -> str | None:
    """Say why a proved OIN is not that of the toegang's bewerker or, without one, of the partij (R2050)."""
    own = grant.partij
    for regel, role, code, proved, other in (
        ("R2121", "ondertekenaar", grant.toegang.ondertekenaar, identity.ondertekenaar, identity.transporteur),
        ("R2122", "transporteur", grant.toegang.transporteur, identity.transporteur, identity.ondertekenaar),
    ):
        expected = autorisatie.partijen[code] if code else own
        if proved is None and expected is own:
            continue
        # A bewerker's role that nothing proves directly passes only if that bewerker proved the other role.
        if expected.oin is None or expected.oin != (proved or other):
            return Cause(
                "grant.other_identity",
                "{regel}: the {role} is not the one of toegang {toegang}",
                "Het certificaat van de {role} hoort niet bij toegang {toegang} ({regel}).",
                regel=regel,
                role=role,
                toegang=grant.toegang.id,
            )
    return None


def first_usable(autorisatie: Autorisatie, grants: Sequence[Grant], identity: Identity, day: date) -> Grant:
    """Choose, of the grants that a request may mean, the first that fits its identity (R1257) and is in force."""
    faults = []
    for grant in grants:
        fault = identity_fault(autorisatie, grant, identity) or grant.obstacle(day)
        if fault is None:
            return grant
        faults.append(fault)
    refusal = NotAuthorised(causes.joined(faults) if faults else _NO_TOEGANG)
    refusal.grant = of_one_toegang(grants)
    raise refusal


def of_one_toegang(grants: Sequence[Grant]) -> Grant | None:
    """Give the first of these grants, provided that all belong to the same toegang."""
    return grants[0] if len({grant.toegang.id for grant in grants}) == 1 else None


def authorise(
    autorisatie: Autorisatie,
    identity: Identity,
    day: date,
    *,
    partij: str,
    soort: SoortDienst,
    leveringsautorisatie: int,
    dienst: int | None = None,
    rol: str | None = None,
) -> Grant:
    """Find the grant of a request (R2053, R2054, R2055, R2085, R2120, R2130).

    Only a bevraging names a dienst and a rol.
    """
    meant = [
        grant
        for grant in autorisatie.grants_of(partij, soort)
        if grant.leveringsautorisatie.id == leveringsautorisatie
        and dienst in (None, grant.dienst.id)
        and rol in (None, grant.toegang.rol)
    ]
    try:
        return first_usable(autorisatie, meant, identity, day)
    except NotAuthorised as refusal:
        if not meant:  # The operator looks for a request for the wrong dienst or rol among those of its application.
            own = (grant for each in SoortDienst for grant in autorisatie.grants_of(partij, each))
            named = [grant for grant in own if grant.leveringsautorisatie.id == leveringsautorisatie]
            refusal.grant = of_one_toegang(named)
        raise
