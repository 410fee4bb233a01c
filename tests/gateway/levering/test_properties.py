"""Whatever happens to its rights and messages, an application can apply each message, and ends up with what it may see.

Each street, house number and name is used once, so a value shows which version of the person it came from.
"""

import random
import threading
from copy import deepcopy

import pytest

from berichten.base import xml
from gateway.levering import filling
from gateway.levering.worker import Worker
from gateway.store import Store, outbox
from tests.berichten.stuf.vragen import ZENDER, below
from tests.gateway.levering.scene import DOELBINDING, FOLLOWING, IN_UTRECHT, bar, lift, scene_in, suspend
from tests.gateway.stuf.applicatie import Applicatie, mutatiesoort
from tests.persons import dossier, later
from tests.support import NOW, texts

SEEDS, ROUNDS = range(6), 8
ALWAYS = ["Persoon.Identificatienummers.*", "Persoon.SamengesteldeNaam.*", "Persoon.Bijhouding.*"]
OPTIONAL = {"straat": "Persoon.Adres.NaamOpenbareRuimte", "huisnummer": "Persoon.Adres.Huisnummer"}
ENDED, BLOCKED = "datum_einde = 2001-01-01", "geblokkeerd = true"
OBSTACLES = [
    *((where, what) for where in ("autorisatie", "toegang", "dienst") for what in (ENDED, BLOCKED)),
    ("partij", ENDED),
]
POPULATIONS = ["", "", IN_UTRECHT, 'populatiebeperking = "ONWAAR"']


class BrpApplication:
    """Keeps one person, from Volledigberichten and Mutatieberichten."""

    toegang = ""
    paths = (("naam", "samengesteldeNaam", "voornamen"), ("straat", "adres", "naamOpenbareRuimte"))
    paths += (("huisnummer", "adres", "huisnummer"),)

    def __init__(self):
        self.has = None

    def values(self, message, condition):
        found = {key: texts(message, f"//brp:{groep}[{condition}]/brp:{tag}") for key, groep, tag in self.paths}
        return {key: values[0] for key, values in found.items() if values}

    def take(self, message):
        meldingen = texts(message, "//brp:regelCode")
        if texts(message, "//brp:soortSynchronisatie") == ["Volledigbericht"]:
            self.has = self.values(message, "true()")
        elif "R2586" not in meldingen:
            assert self.has is not None, "a change to somebody whom it does not have"
            old = self.values(message, "@brp:verwerkingssoort = 'Verval' or @brp:verwerkingssoort = 'Identificatie'")
            assert old.items() <= self.has.items(), "a change to values that it does not have"
            self.has |= self.values(message, "@brp:verwerkingssoort = 'Toevoeging'")
        if {"R1316", "R2586"} & set(meldingen):
            self.has = None


class StufApplication:
    """Keeps one person, from kennisgevingen. It insists that each old value in a W is the one that it has."""

    toegang = f'{ZENDER}\nkoppelvlak = "StUF"'
    paths = (("naam", "{*}voornamen"), ("straat", "*/{*}gor.openbareRuimteNaam"), ("huisnummer", "*/{*}aoa.huisnummer"))

    def __init__(self):
        self.applicatie = Applicatie(store=None)

    def take(self, message):
        self.applicatie._apply(mutatiesoort(message), *below(deepcopy(message), "object"))

    @property
    def has(self):
        for persoon in self.applicatie.personen.values():
            return {key: text for key, path in self.paths if (text := persoon.findtext(path))}
        return None


class World:
    """One person in the register, one application, and an operator who does everything that can be done."""

    def __init__(self, scene, application, dienst, chance):
        self.scene, self.application, self.dienst, self.chance = scene, application, dienst, chance
        self.person, self.year, self.is_barred, self.is_withdrawn = dossier(), 1, False, False
        self.versions = [{"naam": "Test", "straat": "Neude", "huisnummer": "11"}]
        self.bundel, self.population, self.obstacle, self.can_be_barred = list(OPTIONAL), "", None, True
        self.worker = Worker(scene.store, lambda: scene.autorisatie, first_delay=600, archive=False)
        self.authorise()
        scene.load(self.person, deliver=chance.random() < 0.7)
        if dienst != DOELBINDING:
            scene.follow()

    def authorise(self):
        lines = {"autorisatie": self.population, "toegang": self.application.toegang, "dienst": "", "partij": ""}
        lines["partij"] = "verstrekkingsbeperking_mogelijk = true" * self.can_be_barred
        if self.obstacle:
            where, what = self.obstacle
            lines[where] += (", " if where == "dienst" else "\n") + what
        dienst = f'soort = "{self.dienst}"' + lines.pop("dienst")
        self.scene.allow(dienst, FOLLOWING[1], attributen=ALWAYS + [OPTIONAL[key] for key in self.bundel], **lines)

    def day(self):
        self.year += 1
        return f"{2001 + self.year // 12}-{1 + self.year % 12:02}-01"

    def moves(self, plaats=None):
        later(self.person, self.day(), "Verhuizing intergemeentelijk")
        straat, huisnummer = f"Straat {self.year}", str(100 + self.year)
        plaats = plaats or self.chance.choice(["Utrecht", "Utrecht", "Ede"])
        self.person.replace("adres", naamOpenbareRuimte=straat, huisnummer=huisnummer, woonplaatsnaam=plaats)
        self.versions.append(self.versions[-1] | {"straat": straat, "huisnummer": huisnummer})

    def is_renamed(self):
        later(self.person, self.day(), "Voornaamswijziging")
        self.person.replace("samengesteldeNaam", voornamen=f"Naam {self.year}", geslachtsnaamstam="Persoon")
        self.versions.append(self.versions[-1] | {"naam": f"Naam {self.year}"})

    def changes_unseen(self):
        later(self.person, self.day())
        self.person.replace("geslachtsaanduiding", code=self.chance.choice("MV"))

    def bars_or_lifts(self):
        (lift if self.is_barred else bar)(self.person, self.day())
        self.is_barred = not self.is_barred

    def is_withdrawn_or_restored(self):
        suspend(self.person, self.day(), "A" if self.is_withdrawn else "F")
        self.is_withdrawn = not self.is_withdrawn

    def register_changes(self):
        usual = [self.moves, self.is_renamed, self.changes_unseen] * 5
        # A bar and a withdrawal are soon undone, because little else can happen while they last.
        rare = [self.bars_or_lifts] * (1 + 9 * self.is_barred)
        rare += [self.is_withdrawn_or_restored] * (1 + 9 * self.is_withdrawn)
        for _ in range(self.chance.choice([1, 1, 2, 3])):
            self.chance.choice(usual + rare)()
        self.scene.load(self.person, deliver=self.chance.random() < 0.85)

    def rights_change(self):
        match self.chance.randrange(5):
            case 0:
                self.obstacle = None if self.obstacle else self.chance.choice(OBSTACLES)
            case 1 | 2:
                self.bundel = self.chance.sample(list(OPTIONAL), self.chance.randrange(3))
            case 3:
                self.population = self.chance.choice(POPULATIONS)
            case 4:
                self.can_be_barred = not self.can_be_barred
        self.authorise()

    def operator_drops(self):
        if waiting := self.scene.waiting():
            with self.scene.store.write() as db:
                outbox.drop(db, [self.chance.choice(waiting).id])

    def send(self):
        self.scene.partner.received.clear()
        stop = threading.Event()
        stop.wait = lambda _: None
        self.worker.run(stop, until_idle=True)
        for body in self.scene.partner.received:
            self.application.take(xml.unwrap(xml.parse(body)))
            has = self.application.has or {}
            assert any(has.items() <= version.items() for version in self.versions), "it has a mix of two versions"

    def live(self):
        events = [self.register_changes, self.rights_change] * 5 + [self.send] * 2 + [self.operator_drops]
        for _ in range(self.chance.choice([1, 2, 4, 12])):
            self.chance.choice(events)()

    def comes_right(self, *, by_fill):
        """With its rights back and no change to the bundel, one visible change or a fill brings it up to date."""
        for undo in [self.bars_or_lifts] * self.is_barred + [self.is_withdrawn_or_restored] * self.is_withdrawn:
            undo()
        self.scene.load(self.person)
        self.obstacle, self.population = None, ""
        self.authorise()
        self.send()
        if by_fill:
            with self.scene.store.write() as db:
                filling.start(db, self.scene.autorisatie, 1, NOW, again=False)
        else:
            self.is_renamed()
            self.scene.load(self.person)
        self.send()
        assert self.scene.waiting() == []
        assert self.application.has == {key: self.versions[-1][key] for key in ("naam", *self.bundel)}


@pytest.mark.parametrize("dienst", [FOLLOWING[0], DOELBINDING], ids=["afnemerindicatie", "doelbinding"])
@pytest.mark.parametrize("application", [BrpApplication, StufApplication])
@pytest.mark.parametrize("seed", SEEDS)
def test_an_application_can_apply_each_message_and_ends_up_with_what_it_may_see(seed, application, dienst):
    with scene_in(Store.throwaway()) as scene:
        world = World(scene, application(), dienst, random.Random(seed))
        for round_ in range(ROUNDS):
            world.live()
            world.comes_right(by_fill=(seed + round_) % 2)
