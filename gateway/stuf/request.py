"""Reading a StUF message: who its zender is, and whether it is valid."""

from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache

from berichten.autorisatie import Autorisatie, Grant, NotAuthorised, SoortDienst, first_usable, of_one_toegang
from berichten.base import Cause, Node, cause_of, causes
from berichten.stuf import Fout, Kop, mending, require_version
from gateway.diensten.request import Request, Sender
from gateway.store import doorgevraagd, personen
from gateway.store.personen import Stored
from gateway.stuf import schema

_NOT_STORED = -1
"""The id in the lasting key of a person from the register. The kenmerk is then their number."""


@lru_cache(maxsize=2)
def _by_zender(autorisatie: Autorisatie) -> dict[tuple[str, str | None], list[Grant]]:
    found: dict[tuple[str, str | None], list[Grant]] = {}
    for grant in autorisatie.grants:
        if zender := grant.toegang.stuf_zender:
            found.setdefault((zender.applicatie, zender.organisatie), []).append(grant)
    return found


def _grants_of_zender(autorisatie: Autorisatie, zender: Mapping[str, str]) -> list[Grant]:
    """Find the grants of a zender. A toegang that names the organisatie hides one without."""
    known, applicatie = _by_zender(autorisatie), zender.get("applicatie", "")
    return known.get((applicatie, zender.get("organisatie") or None)) or known.get((applicatie, None), [])


class StufRequest(Request):
    """A subclass reads one kind of message: it calls `admit`, checks `kop`, and calls `accept`. Faults are a Fout."""

    grants: Sequence[Grant] = ()
    """The grants that the zender can use, once it has been admitted."""
    has_lasting_keys = False
    """Whether the toegang gets kennisgevingen, so that its application stores keys. Known once it is authorised."""

    @cached_property
    def kop(self) -> Kop:
        return Kop.of(self.message)

    def sender(self) -> Sender:
        """Give the partij of the zender's toegangen, if they leave no doubt. The message itself names none."""
        named = _grants_of_zender(self.autorisatie, self.kop.zender)
        partijen = {grant.partij.code for grant in named}
        if len(partijen) > 1:
            partijen = {grant.partij.code for grant in named if not self._obstacle(grant)}
        return Sender(partijen.pop() if len(partijen) == 1 else "", self.kop.referentienummer)

    def admit(self) -> None:
        require_version(self.message)
        named = _grants_of_zender(self.autorisatie, self.kop.zender)
        self.grant = of_one_toegang(named)
        if not named:
            raise Fout("StUF013")
        obstacles = {grant: self._obstacle(grant) for grant in named}
        self.grants = [grant for grant, obstacle in obstacles.items() if not obstacle]
        if not self.grants:
            raise Fout("StUF052", why=causes.joined(obstacles.values()))

    def _obstacle(self, grant: Grant) -> str:
        """Say why a grant does not fit the identity (R1257) or is not in force. Empty if it can be used."""
        try:
            first_usable(self.autorisatie, [grant], self.identity, self.today)
        except NotAuthorised as error:
            return cause_of(error)
        return ""

    def accept(self) -> None:
        if not self.strict:
            self.message = mending.mended(self.message)
        self.validate(self.message)

    def validate(self, message: Node) -> None:
        schema.check(message)

    def authorise(self, soort: SoortDienst) -> Grant:
        """Find the grant for a message, or refuse it.

        A message names no leveringsautorisatie, so a choice between toegangen would be a guess.
        """
        grants = [grant for grant in self.grants if grant.dienst.soort is soort]
        toegangen = sorted({grant.toegang.id for grant in grants})
        if not grants:
            raise Fout(
                "StUF052",
                why=Cause(
                    "grant.no_dienst",
                    "R2130: no dienst '{soort}'",
                    "De toegang heeft geen dienst {soort} (R2130).",
                    soort=soort,
                ),
            )
        if len(toegangen) > 1:
            raise Fout(
                "StUF052",
                why=Cause(
                    "grant.same_zender",
                    "toegangen {ids} have the same stuf_zender",
                    "De toegangen {ids} hebben dezelfde stuf_zender.",
                    ids=toegangen,
                ),
            )
        if self.partij not in ("", grants[0].partij.code):
            raise Fout("StUF052", why="the diensten of one message belong to two partijen")
        self.partij, self.has_lasting_keys = grants[0].partij.code, grants[0].toegang.koppelvlak == "StUF"
        self.grant = grants[0]
        return self.grant

    def sleutel_of(self, stored: Stored) -> str:
        if self.has_lasting_keys:
            return self.masker.lasting(max(stored.id, _NOT_STORED), stored.kenmerk)
        return self.sleutels(stored).persoon

    def by_sleutel(self, sleutel: str, *, for_update: bool = False) -> list[Stored]:
        lasting = self.masker.unmask_lasting(sleutel) if self.has_lasting_keys else None
        if lasting is None:
            return super().by_sleutel(sleutel, for_update=for_update)
        persoon_id, kenmerk = lasting
        if persoon_id == _NOT_STORED:
            return self.by_number(*doorgevraagd.number_of(kenmerk), for_update=for_update)
        found = personen.find(self.db, "id", persoon_id, for_update=for_update)
        return [each for each in found if each.kenmerk == kenmerk]
