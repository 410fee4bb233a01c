"""BRP0200 requests: one module for each dienst."""

import logging
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from berichten.autorisatie import NotAuthorised
from berichten.base import Cause, InputError, cause_of, causes, local
from berichten.brp0200 import Melding, messages
from gateway.brp0200 import details, medebewoners, zoek_persoon
from gateway.brp0200.request import BrpRequest, Refusal
from gateway.diensten.outcomes import SearchEnded
from gateway.diensten.request import Operation, Reply

log = logging.getLogger(__name__)


class _Dienst(NamedTuple):
    run: Callable[[BrpRequest], bytes]
    writes: bool = False
    when_refused: Callable[[BrpRequest], bytes] = lambda request: b""


_QUESTIONS = {
    "lvg_bvgGeefDetailsPersoon": _Dienst(details.geef_details_persoon),
    "lvg_bvgZoekPersoon": _Dienst(zoek_persoon.zoek_persoon),
    "lvg_bvgZoekPersoonOpAdres": _Dienst(zoek_persoon.zoek_persoon_op_adres),
    "lvg_bvgGeefMedebewoners": _Dienst(medebewoners.geef_medebewoners),
}


def _following() -> dict[str, _Dienst]:
    """The diensten that cause a delivery. They import all of delivering, which a `replay` of a question can skip."""
    from gateway.brp0200 import following

    return {
        "lvg_synGeefSynchronisatiePersoon": _Dienst(following.geef_synchronisatie_persoon, writes=True),
        "lvg_synRegistreerAfnemerindicatie": _Dienst(
            following.registreer_afnemerindicatie, writes=True, when_refused=following.afnemerindicatie_handeling
        ),
    }


class Verzoek(BrpRequest):
    """A partner's request for a dienst. If it is refused it gets the normal reply, with meldingen and no content."""

    def read(self) -> Operation:
        self.accept()
        name = local(self.message)
        dienst = _QUESTIONS.get(name) or _following().get(name)
        if dienst is None:
            raise InputError(f"{name} is not a request that this gateway answers", line=self.message.sourceline)
        return Operation(partial(self._reply, dienst), dienst.writes)

    def _reply(self, dienst: _Dienst) -> bytes:
        try:
            content = dienst.run(self)
        except Refusal as refusal:
            content, self.meldingen = dienst.when_refused(self), list(refusal.meldingen)
        except SearchEnded as ended:
            content, self.meldingen = dienst.when_refused(self), [self.stuurgegevens.melding(ended.regel)]
        except NotAuthorised as error:
            log.warning("partij %s is not authorised: %s", self.partij, error)
            self.grant, self.refused = error.grant, cause_of(error)
            content, self.meldingen = dienst.when_refused(self), [self.stuurgegevens.melding("R2343")]
        self.regels = [melding.regel for melding in self.meldingen]
        self.refused = self.refused or _refusal_in(self.meldingen)
        cross = self.stuurgegevens.values["referentienummer"]
        head = messages.stuurgegevens(self.referentienummer, self.now, cross=cross)
        return messages.reply(local(self.message), head, self.meldingen, content)


def _refusal_in(meldingen: Iterable[Melding]) -> Cause | None:
    """The cause of a refusal, from the meldingen of a reply. The register words those in Dutch only."""
    errors = [
        Cause("melding", "{regel}: {tekst}", "{regel}: {tekst}", regel=each.regel, tekst=each.tekst)
        for each in meldingen
        if each.soort == "Fout"
    ]
    return causes.joined(errors) if errors else None


def answer(*arguments: Any, **options: Any) -> Reply:
    """Answer a BRP0200 request. The arguments are those of a `Request`."""
    return Verzoek(*arguments, **options).answer()
