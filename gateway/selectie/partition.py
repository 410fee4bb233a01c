"""The work on one partition of the register: who is selected, and as what XML. Every kind of worker runs this."""

from base64 import urlsafe_b64decode
from collections.abc import Sequence
from datetime import datetime

import msgspec
import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Document, Grant, SoortSelectie
from berichten.base import Cause, causes, datum
from berichten.brp0200 import messages
from berichten.catalogus import PERSOON
from berichten.expressies import Context, compile_expressie
from berichten.persoon import Persoonslijst, blob
from berichten.pipeline import Pipeline
from berichten.regels import Historiefilter, Reason, Trace, Withheld, leverbaar, precedes_brp
from gateway.selectie.columns import Columns, Row
from gateway.sleutels import Masker
from gateway.store import gegevenssoorten, personen
from gateway.store.personen import Stored
from gateway.store.taken import Taak

_R2540 = Reason("R2540", "the person does not meet the selectiecriterium")
_R2631 = Reason("R2631", "the person is not on the selectielijst")
_R2723 = "Opgegeven peildatum formeel resultaat ligt voor de overgang naar BRP systematiek"
_FIXED_WIDTH = 10**29  # So that the size of a person, and with it the split into sets, is the same in every run.
_ID = personen.persoon.c.id
_BETWEEN = personen.SELECT.where(_ID.between(sa.bindparam("first"), sa.bindparam("last"))).order_by(_ID)
_AMONG = personen.SELECT.where(_ID.in_(sa.bindparam("ids", expanding=True))).order_by(_ID)


class Opdracht(msgspec.Struct):
    """All that a worker needs to know of a run. Each task comes with the numbers of its selectielijst."""

    document: Document
    taken: list[tuple[Taak, frozenset[str] | None]]
    now: datetime


class Gekozen(msgspec.Struct, array_like=True, gc=False):
    id: int
    bsn: str | None
    laatste_wijziging: str | None
    xml: memoryview
    gegevens: str = ""
    """The kinds of data in the XML, for the protocollering."""
    row: Row = []
    """The person's values for the table, if the dienst asks for one."""


class Deel(msgspec.Struct):
    """What one partition gives for one task."""

    personen: list[Gekozen] = []
    afgebroken: str | None = None
    """Why the task cannot go on, as a stored cause."""
    afgewezen: list[tuple[int, str]] = []
    """The persons on the selectielijst that a rule kept out, each with that rule."""


class Selector:
    """One task, made ready to be applied to each person."""

    def __init__(self, taak: Taak, nummers: frozenset[str] | None, grant: Grant, secret: bytes, now: datetime) -> None:
        self.taak, self.nummers, self.grant, self.now = taak, nummers, grant, now
        dienst = grant.dienst
        self.is_standaard = dienst.soort_selectie is SoortSelectie.STANDAARD
        self.removes = dienst.soort_selectie is SoortSelectie.VERWIJDERING
        criterium = dienst.selectiecriterium or "WAAR"
        self.criterium = [] if criterium == "WAAR" else [compile_expressie(criterium)]
        self.today = datum.systeemdatum(now)
        asked = Historiefilter.of(now, dienst.historievorm, taak.peilmoment_materieel, taak.peilmoment_formeel)
        self.historiefilter = asked if self.is_standaard else None
        self._pipeline = Pipeline(grant.rechten, historiefilter=self.historiefilter)
        self.columns = Columns(grant.rechten, self.historiefilter) if dienst.resultaat_tabel else None
        self._masker = Masker(secret, grant.partij.code, now)

    def context(self, persoonslijst: Persoonslijst | None = None) -> Context:
        return Context(self.now, persoonslijst, selectiedatum=self.today, selectielijst=self.nummers)

    def why_not(self, persoonslijst: Persoonslijst) -> Reason | None:
        """Say why a person is not selected, if so (R2631, R2540).

        A partner can stop following someone who has left its population or has barred it.
        """
        if self.nummers is not None and self.nummers.isdisjoint((persoonslijst.bsn, persoonslijst.anummer)):
            return _R2631
        context = self.context(persoonslijst)
        if not leverbaar.all_waar(self.criterium, context, self.grant):
            return leverbaar.Unmet.of(_R2540, self.criterium, context)
        return leverbaar.r1538_r1539_exists(persoonslijst) if self.removes else leverbaar.why_not(context, self.grant)

    def consider(self, stored: Stored, deel: Deel, trace: Trace | None) -> None:
        id_, persoonslijst = stored.id, stored.persoonslijst
        if reason := self.why_not(persoonslijst):
            if trace:
                trace(Withheld(PERSOON, persoonslijst, reason))
            if self.nummers and reason is not _R2631:
                deel.afgewezen.append((id_, reason.regel))
        elif not self.is_standaard:
            deel.personen.append(Gekozen(id_, None, None, memoryview(b"")))
        elif self.taak.peilmoment_formeel and precedes_brp(self.taak.peilmoment_formeel, persoonslijst):
            deel.afgebroken = causes.dump(Cause("taak.before_brp", "{text}", "{text} (R2723).", text=_R2723))
        elif beeld := self._pipeline.apply(persoonslijst, trace):
            sleutels = self._masker.sleutels(id_, stored.stempel)
            # 96 bits of the masked key: a worker cannot know a person's place in a set, and the id must not show.
            nummer = _FIXED_WIDTH + int.from_bytes(urlsafe_b64decode(sleutels.persoon[:16]))
            xml = messages.geselecteerde_persoon(messages.persoon(beeld, persoonslijst, nummer, sleutels))
            who = id_, persoonslijst.bsn, persoonslijst.laatste_wijziging
            row = self.columns.row(persoonslijst) if self.columns else []
            deel.personen.append(Gekozen(*who, memoryview(xml), gegevenssoorten.of(beeld.delen), row))
        elif self.nummers:
            deel.afgewezen.append((id_, "R1622"))


def selectors(opdracht: Opdracht, secret: bytes) -> list[Selector]:
    autorisatie = Autorisatie(opdracht.document)
    return [
        Selector(taak, nummers, autorisatie.grant(taak.dienst, taak.toegang), secret, opdracht.now)
        for taak, nummers in opdracht.taken
    ]


def scan(
    db: sa.Connection, selectors: Sequence[Selector], ids: Sequence[int], trace: Trace | None = None
) -> list[Deel]:
    """Give a Deel for each task. The persons with these ascending ids are read once for all of them."""
    if ids[-1] - ids[0] + 1 == len(ids):
        rows = db.execute(_BETWEEN, {"first": ids[0], "last": ids[-1]})
    else:
        rows = db.execute(_AMONG, {"ids": list(ids)})
    work = [(selector, Deel()) for selector in selectors]
    for id_, revisie, data, kenmerk in rows.all():
        stored = Stored(id_, revisie, blob.unpack(data), kenmerk)
        for selector, deel in work:
            selector.consider(stored, deel, trace)
    return [deel for _, deel in work]
