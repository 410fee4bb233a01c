"""Who may be delivered at all. These rules look at the current data, whatever the peilmoment."""

import logging
from collections.abc import Iterable, Sequence

from berichten.autorisatie import Grant, Partij
from berichten.base import Cause
from berichten.expressies import Context, Expressie, ExpressieError
from berichten.persoon import Voorkomen, is_current
from berichten.regels.regel import Reason

log = logging.getLogger(__name__)

R1983 = Reason("R1983", "the person has a verstrekkingsbeperking for this partij")
RELEASED = "losgelaten"
"""A mark on a stored person for whom the register sends no more changes. Its value says since when."""
_R2059 = Reason("R2059", "the person is outside the totale populatiebeperking")


class Unmet(Reason):
    """The reason that a person does not meet some conditions. Which part fails is worked out only for explaining."""

    _conditions: Sequence[Expressie]
    _context: Context

    @classmethod
    def of(cls, reason: Reason, conditions: Sequence[Expressie], context: Context) -> Reason:
        unmet = cls(*reason)
        unmet._conditions, unmet._context = conditions, context
        return unmet

    def explained(self) -> str:
        part = next(filter(None, (each.failed_part(self._context) for each in self._conditions)), None)
        return Cause("unmet", "{text}: {part}", "{text}: {part}", text=self.text, part=part) if part else self.text


def is_released(persoonslijst: Voorkomen) -> bool:
    return RELEASED in persoonslijst.waarden


def r1538_r1539_exists(persoonslijst: Voorkomen) -> Reason | None:
    """Say why a person does not exist for a partner: they are no ingeschrevene, or their list has been withdrawn."""
    if persoonslijst.waarden.get("soortCode") == "P":
        return Reason("R1538", "a pseudo-persoon is not an ingeschrevene")
    if is_released(persoonslijst):
        return Reason("Av01", "the register no longer sends this person's changes")
    aard = persoonslijst.current("bijhouding").get("nadereBijhoudingsaardCode")
    return Reason("R1539", f"the nadere bijhoudingsaard is {aard}") if aard in ("F", "?", "W") else None


def r1341_has_beperking(persoonslijst: Voorkomen) -> bool:
    rows = (*persoonslijst.rows("volledigeVerstrekkingsbeperking"), *persoonslijst.rows("verstrekkingsbeperking"))
    return any(is_current(row.waarden) for row in rows) if rows else False


def r1342_is_barred(persoonslijst: Voorkomen, partij: Partij) -> bool:
    if not partij.verstrekkingsbeperking_mogelijk:
        return False
    return any(is_current(row.waarden) for row in persoonslijst.rows("volledigeVerstrekkingsbeperking")) or any(
        is_current(row.waarden) and row.waarden.get("partijCode") == partij.code
        for row in persoonslijst.rows("verstrekkingsbeperking")
    )


def all_waar(expressies: Iterable[Expressie], context: Context, grant: Grant) -> bool:
    """Tell whether each condition is WAAR. NULL (R1559, R1560), another value and an error put the person outside."""
    for expressie in expressies:
        try:
            value = expressie.evaluate(context)
        except ExpressieError as error:
            log.warning("dienst %s: an expression cannot be evaluated: %s", grant.dienst.id, error.cause)
            return False
        if value is None:
            log.info("dienst %s: an expression gives NULL", grant.dienst.id)
        if value is not True:
            return False
    return True


def r2059_outside(context: Context, grant: Grant) -> Reason | None:
    conditions = grant.populatiebeperking
    return None if all_waar(conditions, context, grant) else Unmet.of(_R2059, conditions, context)


def why_not(context: Context, grant: Grant) -> Reason | None:
    """Say why the person of `context` may not be delivered under this grant, or give None."""
    assert context.persoon
    reason = r1538_r1539_exists(context.persoon) or r2059_outside(context, grant)
    return reason or (R1983 if r1342_is_barred(context.persoon, grant.partij) else None)
