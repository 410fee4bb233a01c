"""Whatever the register does and however it is loaded: nobody is merged or lost, and a follower holds what it may.

Each street is named after the one who lives there, so a message or a stored person shows whom its data is of.
"""

import tempfile
import threading
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from berichten.autorisatie import parse_autorisatie
from berichten.regels import r1341_has_beperking
from gateway import loading
from gateway.levering.queueing import Queuer
from gateway.levering.worker import Worker
from gateway.loading import Choice
from gateway.store import Store, outbox, pending, personen
from tests.gateway.brp0200.test_following import DIENSTEN, meldingen, registreer
from tests.gateway.levering.test_worker import running
from tests.gateway.loading.lo3 import A1, A2, A3, B1, B2, B3, Desk, ag01, gv01, lg01, moves, ng01, wa11, write
from tests.gateway.loading.test_identity import born
from tests.persons import later, person_file
from tests.support import bundel_toml, texts

NUMBERS = [(B1, A1), (B2, A2), (B3, A3), ("999990032", "1010101309")]
CAST = [("Anna", "Proef", "1980-05-17"), ("Bea", "Proef", "1980-05-17"), ("Cor", "Toets", "1990-01-01")]
VISIBLE = ["Persoon.Identificatienummers.*", "Persoon.SamengesteldeNaam.Voornamen", "Persoon.Adres.Afgekorte*"]
STREET = "afgekorteNaamOpenbareRuimte"


class Life:
    """One list in the central register, with all its versions as files of one format."""

    def __init__(self, place, is_lo3, folder):
        self.naam, self.stam, self.datum = CAST[place]
        self.is_lo3, self.folder, self.files = is_lo3, folder, []
        self.numbers, self.former = NUMBERS[place], []
        self.is_barred = self.is_withdrawn = False
        self.dossier = born(place + 1, *self.numbers, f"{self.naam} {self.stam}", self.datum)
        self.dossier.current("adres")[STREET] = self.street = f"{self.naam} 0"
        self.save()

    def happens(self, event):
        version = len(self.files)
        if self.is_withdrawn or version > 10 or event == self.numbers:
            return
        later(self.dossier, f"{2000 + version}-01-01")
        if event == "moves":
            self.street = f"{self.naam} {version}"
            self.dossier.replace("adres", **{STREET: self.street})
        elif event == "bars":
            self.is_barred = not self.is_barred
            tag = "volledigeVerstrekkingsbeperking"
            self.dossier.add(tag, waarde="J") if self.is_barred else self.dossier.lapse(tag)
        elif event == "is withdrawn":
            self.is_withdrawn = True
            self.dossier.replace("bijhouding", nadereBijhoudingsaardCode="F")
        else:
            self.former, self.numbers = [self.numbers, *self.former], event
            self.dossier.replace("identificatienummers", burgerservicenummer=event[0], administratienummer=event[1])
        self.save()

    def save(self):
        self.files.append(file := self.folder / f"{self.naam}{len(self.files)}")
        if not self.is_lo3:
            file.write_bytes(person_file(self.dossier.persoonslijst()))
            return
        now, *was = ({"e0120": bsn, "e0110": anummer} for bsn, anummer in [self.numbers, *self.former])
        persoon = now | {"e0210": self.naam, "e0240": self.stam, "e0310": self.datum.replace("-", "")}
        status = {"e6710": "20200101", "e6720": "F"} if self.is_withdrawn else {}
        write(
            file, lg01(persoon, len(self.files), straat=self.street, was=was, e7010=str(7 * self.is_barred), **status)
        )


class Afleverpunt(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        if self.server.status == 202:
            self.server.arrived.append(body)
        self.send_response(self.server.status)
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_message(self, *_):
        pass


def owners(persoonslijst):
    """Of whom there is a name or a street in it."""
    names = {row.waarden["voornamen"] for row in persoonslijst.rows("samengesteldeNaam")}
    return names | {row.waarden[STREET].split()[0] for row in persoonslijst.rows("adres")}


def name_of(persoonslijst):
    (naam,) = owners(persoonslijst)
    return naam


lives = st.integers(0, len(CAST) - 1)
events = st.sampled_from(["moves", "moves", "moves", "bars", "bars", "is withdrawn", *NUMBERS])
changes = st.sampled_from([*["moves", "bars"] * 3, "moves unseen", "is renumbered", "is sent again", "is withdrawn"])


class Gateway(RuleBasedStateMachine):
    """A store, and a partner that follows persons."""

    def __init__(self, partner, folder):
        super().__init__()
        self.partner, self.folder = partner, Path(tempfile.mkdtemp(dir=folder))
        self.desk = Desk(Store.throwaway(), self.folder)
        self.autorisatie = parse_autorisatie(
            bundel_toml(
                *DIENSTEN,
                attributen=VISIBLE,
                materieel=[],
                formeel=[],
                verantwoording=[],
                partij="verstrekkingsbeperking_mogelijk = true",
                toegang=f'afleverpunt = "http://127.0.0.1:{partner.server_port}/"',
            )
        )
        self.lives, self.offered, self.followed = [], set(), set()
        self.holds = {}
        """By name, the street that the partner has."""

    def on_change(self):
        return Queuer(self.autorisatie, self.desk.store.secret, datetime.now(UTC)).on_change

    def stored(self):
        return {name_of(each): each for each in self.desk.stored()}

    def load_files(self, files, with_autorisatie):
        with loading.checked_files(files) as (spool, _):
            loading.apply(self.desk.store, spool, loading.Followers(self.on_change() if with_autorisatie else None))

    @rule(numbers=st.sampled_from(NUMBERS))
    def follow(self, numbers):
        holders = [n for n, each in self.stored().items() if each.bsn == numbers[0] and personen.is_standing(each)]
        if not meldingen(self.desk.store, registreer(bsn=numbers[0]), self.autorisatie, datetime.now(UTC)):
            assert len(holders) == 1, "a shared number has led to somebody"
            self.followed.update(holders)

    @rule(status=st.sampled_from([202, 202, 500, 503]))
    def send(self, status):
        store, self.partner.status, self.partner.arrived = self.desk.store, status, []
        loading.deliver_pending(store, self.on_change())
        with store.write() as db:
            outbox.retry(db, None, None)
        Worker(store, lambda: self.autorisatie, first_delay=0.02 if status == 202 else 0.2).run(
            threading.Event(), until_idle=True
        )
        for message in self.partner.arrived:
            self.take(message)

    def take(self, message):
        assert not texts(message, "//brp:geboorte/brp:datum | //brp:geslachtsnaamstam"), "these are not granted"
        streets = texts(message, f"//brp:{STREET}")
        (naam,) = {*texts(message, "//brp:voornamen"), *(each.split()[0] for each in streets)}
        assert naam in self.followed
        assert not (streets and r1341_has_beperking(self.stored()[naam])), "a barred partner gets an address"
        standing = "not(brp:datumEindeGeldigheid | brp:tijdstipVerval) and not(@brp:verwerkingssoort != 'Toevoeging')"
        for street in texts(message, f"//brp:adres[{standing}]/brp:{STREET}"):
            self.holds[naam] = street

    @invariant()
    def nobody_is_merged_doubled_or_lost(self):
        stored = self.desk.stored()
        assert all(len(owners(each)) == 1 for each in stored)
        assert len(self.stored()) == len(stored)
        with self.desk.store.read() as db:
            in_conflict = {name_of(loading.conflict(db, each.id).incoming) for each in self.desk.conflicts()}
        assert self.stored().keys() | in_conflict == self.offered

    def teardown(self):
        """Once all is loaded, settled and sent, store and follower are up to date."""
        if not self.lives:
            return
        self.catch_up()
        self.send(202)
        self.nobody_is_merged_doubled_or_lost()
        for life in self.lives:
            stored = self.stored()[life.naam]
            assert (stored.bsn, stored.anummer, stored.current("adres")[STREET]) == (*life.numbers, life.street)
            assert (r1341_has_beperking(stored), personen.is_standing(stored)) == (
                life.is_barred,
                not life.is_withdrawn,
            )
            if life.naam in self.followed and not (life.is_barred or life.is_withdrawn):
                assert self.holds[life.naam] == life.street
        with self.desk.store.read() as db:
            assert (pending.count(db), outbox.count(db)) == (0, 0)


class WholeLists(Gateway):
    """Any version of any list can come at any time."""

    @initialize(formats=st.tuples(*[st.booleans()] * len(CAST)), known=st.sets(lives, min_size=1))
    def start(self, formats, known):
        self.lives = [Life(place, is_lo3, self.folder) for place, is_lo3 in enumerate(formats)]
        self.load([(place, 0) for place in known], with_autorisatie=False)
        self.follow(NUMBERS[min(known)])

    @rule(place=lives, happenings=st.lists(events, min_size=1, max_size=3), is_loaded=st.booleans())
    def register_changes(self, place, happenings, is_loaded):
        for event in happenings:
            self.lives[place].happens(event)
        if is_loaded:
            self.load([(place, 0)], with_autorisatie=True)

    @rule(picks=st.lists(st.tuples(lives, st.integers(0, 3)), min_size=1, max_size=4), with_autorisatie=st.booleans())
    def load(self, picks, with_autorisatie):
        """Each pick is a life, and how many versions back."""
        files = [self.lives[place].files[-1 - back % len(self.lives[place].files)] for place, back in picks]
        self.offered |= {self.lives[place].naam for place, _ in picks}
        self.load_files(files, with_autorisatie)

    @rule()
    def operator_settles(self):
        while conflicts := self.desk.conflicts():
            with self.desk.store.read() as db:
                found = loading.conflict(db, conflicts[0].id)
            same = [each.id for each in found.candidates if name_of(each.persoonslijst) == name_of(found.incoming)]
            loading.settle(self.desk.store, found.held.id, Choice.SAME if same else Choice.OTHER, None, *same)

    def catch_up(self):
        self.load([(place, 0) for place in range(len(CAST))], with_autorisatie=False)
        self.operator_settles()


class Followed:
    """One list in the central register, of which an afnemer gets the changes."""

    def __init__(self, place):
        self.naam, self.stam, self.datum = CAST[place]
        self.numbers, self.former, self.moves = NUMBERS[place], [], 0
        self.is_barred = self.is_withdrawn = False

    @property
    def street(self):
        return f"{self.naam} {self.moves}"

    def persoon(self):
        bsn, anummer = self.numbers
        return {
            "e0110": anummer,
            "e0120": bsn,
            "e0210": self.naam,
            "e0240": self.stam,
            "e0310": self.datum.replace("-", ""),
        }

    def whole(self, soort):
        status = {"e6710": "20210101", "e6720": "F"} if self.is_withdrawn else {}
        was = [{"e0110": anummer} for anummer in self.former]
        message = ag01(self.persoon(), soort, straat=self.street, was=was, e7010=str(7 * self.is_barred), **status)
        return message | {"status": "F", "datum": "20210101"} if status else message

    def happens(self, event, free_anummer):
        bsn, anummer = self.numbers
        if event == "moves":
            old, self.moves = self.street, self.moves + 1
            return moves(old, self.street, anummer)
        if event == "bars":
            self.is_barred = not self.is_barred
            return gv01("c07", {"e7010": str(7 * (not self.is_barred))}, {"e7010": str(7 * self.is_barred)}, anummer)
        if event == "is withdrawn":
            self.is_withdrawn = True
            return ng01(anummer)
        message = wa11(self.persoon(), free_anummer)
        self.numbers, self.former = (bsn, free_anummer), [anummer, *self.former]
        return message


class Changes(Gateway):
    """Messages come in order, but a move can get lost, and a load can begin before the end of the last."""

    @initialize()
    def start(self):
        self.lives = [Followed(place) for place in range(len(CAST))]
        self.offered = {life.naam for life in self.lives}
        self.free = [f"20202020{number:02}" for number in range(99)]
        self.log, self.loaded = [life.whole("Ag01") for life in self.lives], 0
        self.load(again=0, with_autorisatie=False)
        self.follow(NUMBERS[0])

    @rule(place=st.sampled_from([0, 0, 0, 1, 2]), happenings=st.lists(changes, min_size=1, max_size=4))
    def register_changes(self, place, happenings):
        life = self.lives[place]
        for event in happenings:
            if event == "is sent again":
                self.log.append(life.whole("Ag31"))
            elif event == "moves unseen":
                life.moves += not life.is_withdrawn
            elif not life.is_withdrawn:
                self.log.append(life.happens(event, self.free.pop()))

    @rule(again=st.sampled_from([0, 0, 1, 3, 99]), with_autorisatie=st.booleans())
    def load(self, again, with_autorisatie):
        if messages := self.log[max(0, self.loaded - again) :]:
            self.load_files([write(self.folder / "log", *messages)], with_autorisatie)
        self.loaded = len(self.log)
        stored = self.stored()
        assert all(r1341_has_beperking(stored[life.naam]) for life in self.lives if life.is_barred)

    def catch_up(self):
        """We ask the register for each list, because only its answer is proof enough to settle all that is held."""
        self.load(again=0, with_autorisatie=False)
        for life in self.lives:
            self.desk.receive(life.whole("Ag31"), asked=datetime.now(UTC))
        assert (self.desk.held(), self.desk.conflicts()) == ([], [])


@pytest.mark.parametrize("machine", [WholeLists, Changes])
def test_nobody_is_merged_or_lost_and_each_follower_ends_up_with_what_it_may_have(tmp_path, machine):
    with running(ThreadingHTTPServer(("127.0.0.1", 0), Afleverpunt)) as partner:
        options = settings(max_examples=18, stateful_step_count=15, phases=[Phase.generate])  # Shrinking takes minutes.
        run_state_machine_as_test(lambda: machine(partner, tmp_path), settings=options)
