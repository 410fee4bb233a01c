"""A register behind a mailbox, and a gateway with an application in front of it, all in this process."""

import json
import threading
from copy import deepcopy
from datetime import UTC, datetime, timedelta

from berichten import lo3
from berichten.autorisatie import Identity
from berichten.base import xml
from gateway import loading, settings
from gateway.mailbox.fetcher import Fetcher
from gateway.store import held, outbox, personen, verzoeken
from gateway.stuf import StufKennisgeving
from gateway.tryout.generator import nummers
from gateway.tryout.sandbox.mailbox import REGISTER
from gateway.tryout.sandbox.register import RUBRIEKEN, Register
from tests.berichten.stuf.vragen import below, valid, values
from tests.gateway.mailbox.messages import whole
from tests.gateway.stuf.applicatie import Applicatie, following, lk01, mutatiesoort

MONDAY = datetime(2030, 1, 7, 10, tzinfo=UTC)


def tell(store, *messages):
    """Loads messages into a store as the newest word about their persons."""
    with store.write(exclusive=loading.EXCLUSIVE) as db:
        for message in messages:
            bericht = lo3.parse(lo3.json_item(json.dumps(message).encode(), lo3.Origin("test")))
            tell.count += 1
            envelope = loading.Envelope(1, str(tell.count), bericht.soort, tell.count)
            loading.receive(db, bericht, datetime.now(UTC), None, envelope)


tell.count = 0


class World:
    """The register knows the persons 0, 1 and 2 of `whole`."""

    def __init__(self, store, register_store, mailbox, folder):
        self.store, self.mailbox, self.now = store, mailbox, MONDAY
        self.register = Register(register_store, mailbox)
        tell(register_store, *map(whole, range(3)))
        mailbox.before_listing, mailbox.observe = self.register.work, self._observe
        self.settings = mailbox.settings(folder) | {"mailbox_ontvanger": REGISTER, "mailbox_rubrieken": RUBRIEKEN}
        self.granted, self.app, self.sent = following(), Applicatie(store), []

    def _observe(self, request, answer):
        if request.method == "POST" and answer.status == 200:
            self.sent += json.loads(request.body)["berichten"]

    def silence_register(self):
        """From now on the test writes the answers."""
        self.mailbox.before_listing = self.mailbox.sent.clear

    def answer(self, inhoud, to=-1):
        self.mailbox.put(inhoud, verwijzingBerichtId=self.sent[to]["berichtKenmerken"]["berichtId"])

    def refuse(self, soort, foutreden):
        self.answer(
            {"berichtType": soort, "foutreden": foutreden, "gemeente": "0000", "aNummer": "0" * 10, "plData": {}}
        )

    def work(self, days=0, **given):
        """Lets time pass and works the mailbox. Gives the types of what the gateway sends."""
        self.now += timedelta(days=days, seconds=1)
        before, chosen = len(self.sent), settings.load(**self.settings | given)
        chosen.check_mailbox()
        Fetcher(self.store, chosen, lambda: self.granted, first_delay=0, clock=lambda: self.now).once(threading.Event())
        return [each["berichtInhoud"]["berichtType"] for each in self.sent[before:]]

    def request(self, kind, message):
        node = xml.unwrap(xml.parse(message))
        return kind(node, self.store, self.granted, self.now, Identity(), asks_register=True).answer().xml

    def stuf(self, soort, person, **options):
        """The application places (T) or removes (V). Raises Fout unless it gets a Bv03."""
        valid(self.request(StufKennisgeving, lk01(soort, nummers.bsn(person), **options)))

    def followed(self, person):
        self.stuf("T", person)
        assert (self.work(), self.heard()) == (["Ap01"], ["T"])

    def messages(self):
        """Takes what waits in the outbox."""
        with self.store.write() as db:
            found = [outbox.bericht(db, entry.id) for entry in outbox.entries(db)]
            db.execute(outbox.outbox.delete())
        return found

    def heard(self):
        """Lets the StUF application apply its messages. Gives the mutatiesoort or the fault of each."""
        self.last = [valid(each) for each in self.messages()]
        for each in self.last:
            if xml.local(each) == "npsLk01":
                self.app._apply(mutatiesoort(each), *below(deepcopy(each), "object"))
        return [(values(each, "parameters/mutatiesoort") or values(each, "body/code"))[0] for each in self.last]

    def stored(self, person):
        with self.store.read() as db:
            return next(iter(personen.find(db, "bsn", nummers.bsn(person))), None)

    def failures(self):
        with self.store.read() as db:
            return [f"{each.soort}: {each.fout}" for each in verzoeken.where(db, verzoeken.IS_FAILED)]

    def waiting(self):
        with self.store.read() as db:
            return [each.soort for each in verzoeken.where(db, verzoeken.IS_OPEN)]

    def holds_nothing(self):
        with self.store.read() as db:
            return held.is_empty(db)
