"""Reading a request of the ad hoc service: who its user is, and whether it is valid."""

from collections.abc import Sequence
from datetime import timedelta
from functools import lru_cache

from berichten.adhoc import OMSCHRIJVINGEN, Refused, Resultaat
from berichten.autorisatie import Autorisatie, Grant, SoortDienst, identity_fault
from berichten.base import Cause, Node, causes
from gateway.adhoc import schema
from gateway.diensten.request import Request, Sender
from gateway.store import wachtwoorden

_ADRESVRAGEN = (SoortDienst.ZOEK_OP_ADRES, SoortDienst.MEDEBEWONERS)
DIENSTEN = (SoortDienst.DETAILS, SoortDienst.ZOEK_PERSOON, *_ADRESVRAGEN)
"""The diensten that allow some kind of `vraag`."""

_WITHOUT_RUBRIEKEN = Cause(
    "adhoc.no_rubrieken",
    "the bundel has no rubrieken, so it gives nothing in the ad hoc service",
    "De dienstbundel heeft geen rubrieken, en geeft dus niets in de ad hoc webservice.",
)
_NO_PASSWORD = Cause(
    "adhoc.no_password",
    "no password has been set for this user",
    "Voor deze gebruiker is geen wachtwoord ingesteld.",
)


@lru_cache(maxsize=2)
def grants_by_gebruiker(autorisatie: Autorisatie) -> dict[str, list[Grant]]:
    """The grants of each toegang that has an `adhoc_gebruiker`."""
    found: dict[str, list[Grant]] = {}
    for grant in autorisatie.grants:
        if gebruiker := grant.toegang.adhoc_gebruiker:
            found.setdefault(gebruiker, []).append(grant)
    return found


class AdhocRequest(Request):
    """A request whose sender is known by its login alone. A step that refuses it raises Refused."""

    grants: Sequence[Grant] = ()
    """The grants that the user can use, once it has been admitted."""
    _why: str | None = None
    """What the operator should know about a refusal, beyond the result that the partner gets."""

    def _named(self) -> list[Grant]:
        return grants_by_gebruiker(self.autorisatie).get(self.login.gebruiker, [])

    def sender(self) -> Sender:
        return Sender(next((grant.partij.code for grant in self._named()), ""))

    def validate(self, message: Node) -> None:
        schema.check(message)

    def admit(self, oldest: timedelta) -> None:
        """Check the certificate, the password and that the toegang is in force. `oldest` is a password's highest age.

        An unknown user, another's certificate and a wrong password get the same result.
        """
        named = self._named()
        if not named:
            raise Refused("X10")
        self.grant = named[0]  # All are of one toegang, so the certificate fits all of them or none.
        if fault := identity_fault(self.autorisatie, self.grant, self.identity):
            raise self._refusal("X10", fault)
        if not self.login.is_vouched_for:
            self._require_password(oldest)
        obstacles = {grant: obstacle for grant in named if (obstacle := grant.obstacle(self.today))}
        self.grants = [grant for grant in named if grant not in obstacles]
        if not self.grants:
            raise self._refusal("X11" if named[0].toegang.geblokkeerd else "X13", causes.joined(obstacles.values()))
        self.partij = named[0].partij.code

    def _require_password(self, oldest: timedelta) -> None:
        stored = wachtwoorden.find(self.db, self.login.gebruiker)
        if stored is None or not stored.is_right(self.login.wachtwoord):
            raise self._refusal("X10", None if stored else _NO_PASSWORD)
        if self.now - stored.ingesteld > oldest:
            raise Refused("X12")

    def authorise(self, soort: SoortDienst) -> Grant:
        """The first grant of this dienst whose bundel has rubrieken."""
        if self.has(soort):
            self.grant = next(grant for grant in self.grants if grant.dienst.soort is soort and grant.bundel.rubrieken)
            return self.grant
        result = "X15" if soort in _ADRESVRAGEN and any(map(self.has, DIENSTEN)) else "X14"
        is_in_a_bundel = any(grant.dienst.soort is soort for grant in self.grants)
        missing = Cause("grant.no_dienst", "no dienst '{soort}'", "De toegang heeft geen dienst {soort}.", soort=soort)
        raise self._refusal(result, _WITHOUT_RUBRIEKEN if is_in_a_bundel else missing)

    def has(self, soort: SoortDienst) -> bool:
        return any(grant.dienst.soort is soort and grant.bundel.rubrieken for grant in self.grants)

    def _refusal(self, result: str, why: str | None) -> Refused:
        self._why = why
        return Refused(result)

    def refuse(self, resultaat: Resultaat) -> Resultaat:
        """Note a refusal for the log and the archive, and give its result the number of the reply."""
        name = resultaat.name
        text = OMSCHRIJVINGEN[name].replace("{}", "…")  # What fills the gaps may quote the request.
        said = Cause("adhoc.result", "{name}: {text}", "{name}: {text}", name=name, text=text)
        self.refused = causes.joined([said, self._why]) if self._why else said
        self.regels.append(name)
        return resultaat._replace(referentie=self.referentienummer)
