"""However a person's messages reach us, each is accounted for, and no bar goes without proof.

They come from the mailbox in order, with repeats, and from files in any order, again, grown or renamed.
`BRP_FEED_EXAMPLES=5000 pytest tests/gateway/loading/test_feed.py` runs more examples than CI does.
"""

import os
import sys
from datetime import UTC, datetime

from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from berichten.regels import r1341_has_beperking
from gateway.loading import Outcome
from gateway.store import Store, journal, schema
from tests.gateway.loading.lo3 import A1, Desk, ag01, gv01, moves

EXAMPLES = int(os.environ.get("BRP_FEED_EXAMPLES", "200"))
events = st.sampled_from(["bars or lifts", "bars or lifts", "bars or lifts", "moves", "is sent again"])
places = st.integers(0, 7)


class Register:
    """What the register sends about Anna. The first message is her list."""

    def __init__(self, has_versions, is_barred, happenings):
        self.has_versions, self.is_barred, self.version, self.street = has_versions, is_barred, 1, "Straat 1"
        self.messages, self.barred_after = [self.whole("Ag11")], [is_barred]
        for event in happenings:
            self.messages.append(self.whole("Ag31") if event == "is sent again" else self.change(event))
            self.barred_after.append(self.is_barred)

    def inschrijving(self):
        version = {"e8010": f"{self.version:04}", "e8020": f"{2000 + self.version}0101120000000"}
        return {"e7010": "7" if self.is_barred else "0"} | (version if self.has_versions else {})

    def whole(self, soort):
        return ag01(soort=soort, straat=self.street, **self.inschrijving())

    def change(self, event):
        before, old_street = self.inschrijving(), self.street
        self.version += 1
        data = {}
        if event == "moves":
            self.street = f"Straat {self.version}"
            data = moves(old_street, self.street)["plData"]
        else:
            self.is_barred = not self.is_barred
        new = {element: value for element, value in self.inschrijving().items() if value != before[element]}
        message = gv01("c07", {element: before[element] for element in new}, new)
        return message | {"plData": data | (message["plData"] if new else {})}


class Feed(RuleBasedStateMachine):
    def __init__(self, store, folder):
        super().__init__()
        with store.write() as db:  # Emptying a store is much quicker than making one.
            for name in schema.metadata.tables.keys() - {schema.instelling.name}:
                db.exec_driver_sql(f"DELETE FROM {name}")
        self.desk = Desk(store, folder)
        self.files = {}
        """By name, the first and the last message that the file has."""
        self.arrived, self.fetched, self.expected_rows = set(), [], 0
        self.register = None

    @initialize(
        has_versions=st.sampled_from([False, False, True]),
        is_barred=st.booleans(),
        happenings=st.lists(events, min_size=2, max_size=7),
        mailbox_start=st.sampled_from([0, 1, 1]),
    )
    def start(self, has_versions, is_barred, happenings, mailbox_start):
        self.register = Register(has_versions, is_barred, happenings)
        self.in_mailbox = list(range(mailbox_start, len(self.register.messages)))

    def state(self):
        return self.desk.stored(), self.desk.held(), self.desk.conflicts()

    def load(self, name):
        first, last = self.files[name]
        self.arrived |= set(range(first, last + 1))
        return self.desk.load(*self.register.messages[first : last + 1], name=name)

    @rule(first=places, more=st.sampled_from([0, 0, 0, 1, 2, 7]))
    def new_file(self, first, more):
        """It may also be a renamed copy of an earlier file, or overlap with one."""
        count = len(self.register.messages)
        first, name = first % count, f"file {len(self.files)}"
        self.files[name] = first, min(first + more, count - 1)
        self.load(name)
        self.expected_rows += self.files[name][1] - first + 1

    @rule(place=places, grows=st.booleans())
    def same_file_again(self, place, grows):
        if not self.files:
            return
        name = f"file {place % len(self.files)}"
        first, last = self.files[name]
        if grows and last + 1 < len(self.register.messages):
            self.files[name] = first, last + 1
            self.load(name)
            self.expected_rows += 1
        else:
            before = self.state()
            assert (self.load(name), self.state()) == (Outcome.SAME, before)

    @rule(count=st.integers(1, 3))
    def fetch(self, count):
        taken, self.in_mailbox = self.in_mailbox[:count], self.in_mailbox[count:]
        for place in taken:
            self.desk.receive(self.register.messages[place], f"id {place}")
        self.arrived.update(taken)
        self.fetched += taken
        self.expected_rows += len(taken)

    @rule(choice=places)
    def mailbox_repeats(self, choice):
        if self.fetched:
            place, before = self.fetched[choice % len(self.fetched)], self.state()
            outcome = self.desk.receive(self.register.messages[place], f"id {place}")
            assert (outcome, self.state()) == (Outcome.SAME, before)
            self.expected_rows += 1

    @invariant()
    def each_message_is_accounted_for(self):
        entries = self.desk.journal(1, A1)
        assert len(entries) == self.expected_rows
        assert all(entry.ending in journal.ENDINGS for entry in entries)
        waiting = {each.journal_id for each in self.desk.held() + self.desk.conflicts()}
        assert waiting == {entry.id for entry in entries if entry.ending == "held"}

    @invariant()
    def no_bar_goes_without_proof(self):
        """Of a message that has never come we can know nothing, so this holds when none is missing in between."""
        is_complete = self.arrived and self.arrived == set(range(len(self.arrived)))
        if is_complete and self.register.barred_after[max(self.arrived)]:
            assert r1341_has_beperking(self.desk.stored()[0])

    def teardown(self):
        """The register's answer to our question settles whatever is held."""
        if self.register is None or sys.exception():
            return
        self.fetch(len(self.in_mailbox))
        if not self.files and 0 in self.arrived:
            self.is_up_to_date()
        self.desk.receive(self.register.whole("Ag31"), asked=datetime.now(UTC))
        self.is_up_to_date()

    def is_up_to_date(self):
        assert (self.desk.everybody(), self.state()[1:]) == ([("Anna", A1, self.register.street)], ([], []))
        assert r1341_has_beperking(self.desk.stored()[0]) == self.register.is_barred


def test_each_message_is_accounted_for_and_no_bar_goes_without_proof(tmp_path):
    options = settings(max_examples=EXAMPLES, stateful_step_count=8, phases=[Phase.generate])
    store = Store.throwaway()
    run_state_machine_as_test(lambda: Feed(store, tmp_path), settings=options)
