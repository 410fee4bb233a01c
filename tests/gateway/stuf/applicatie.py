"""A StUF application for tests: it follows persons, and applies the kennisgevingen that it gets."""

from copy import deepcopy

from berichten.autorisatie import Identity
from berichten.base import xml
from berichten.stuf.namespaces import DECLARATIONS, STUF
from gateway.levering.queueing import Queuer
from gateway.loading import load_personen
from gateway.store import outbox
from gateway.stuf import StufKennisgeving
from tests.berichten.stuf.vragen import ZENDER, autorisatie, below, leaves, says, valid, values
from tests.support import ANNA, NOW

ROUTE = "/stuf/bg0310/OntvangAsynchroon"
DIENSTEN = (
    "Geef details persoon",
    "Zoek persoon",
    "Plaatsing afnemerindicatie",
    "Verwijdering afnemerindicatie",
    "Mutatielevering op basis van afnemerindicatie",
)
_TIMES = ("tijdvakGeldigheid", "tijdstipRegistratie")
# What an answer has and the schema of a kennisgeving has no room for.
_ONLY_IN_ANSWERS = ("gor.straatnaam", "gem.gemeenteCode", "gem.gemeenteNaam", "omschrijving", "inOnderzoek")


def following(*diensten, keys="", url="http://127.0.0.1:9/", **bundel):
    toegang = f'{ZENDER}\nkoppelvlak = "StUF"\nafleverpunt = "{url}"\n{keys}'
    return autorisatie(*(diensten or DIENSTEN), toegang=toegang, **bundel)


def lk01(soort="T", bsn=ANNA, keys="", nummer="zs-1", content=""):
    content = content or (f"<BG:inp.bsn>{bsn}</BG:inp.bsn>" if bsn else "")
    return f"""<BG:npsLk01 {DECLARATIONS}><BG:stuurgegevens><StUF:berichtcode>Lk01</StUF:berichtcode>
<StUF:zender><StUF:applicatie>Zaaksysteem</StUF:applicatie></StUF:zender>
<StUF:ontvanger><StUF:applicatie>Basisregistratie</StUF:applicatie></StUF:ontvanger>
<StUF:referentienummer>{nummer}</StUF:referentienummer><StUF:tijdstipBericht>20170721120000</StUF:tijdstipBericht>
<StUF:entiteittype>NPS</StUF:entiteittype></BG:stuurgegevens>
<BG:parameters><StUF:mutatiesoort>{soort}</StUF:mutatiesoort><StUF:indicatorOvername>I</StUF:indicatorOvername>
</BG:parameters><BG:object StUF:entiteittype="NPS" StUF:verwerkingssoort="{soort}" {keys}>{content}</BG:object>
</BG:npsLk01>""".encode()


def mutatiesoort(message):
    return values(message, "parameters/mutatiesoort")[0]


def verwerking(node):
    return node.get(STUF + "verwerkingssoort")


def facts(node):
    """What an object or a relation says, without its times and without what has no value."""
    found = [
        (path, says(leaf), leaf.get("groepsnaam") or leaf.get("elementnaam") or "")
        for path, leaf in leaves(node)
        if leaf.text and not any(tag in path for tag in _TIMES)
    ]
    return sorted(each for each in found if not ("gerelateerde" in each[0] and each[0].endswith(_ONLY_IN_ANSWERS)))


def _is_relation(node):
    return node.get(STUF + "entiteittype") is not None


def held(persoon):
    """Its own facts, and those of each relation apart."""
    own = deepcopy(persoon)
    own[:] = [child for child in own if not _is_relation(child)]
    relations = [(xml.local(child), facts(child)) for child in persoon if _is_relation(child) and len(child)]
    return facts(own), sorted(relations)


class Applicatie:
    def __init__(self, store, granted=None, now=NOW):
        self.store, self.granted, self.now = store, granted or following(), now
        self.personen = {}
        """By our sleutelVerzendend."""

    def load(self, *persons):
        """Gives the kennisgevingen that it causes."""
        lists = [each.persoonslijst() if hasattr(each, "persoonslijst") else each for each in persons]
        load_personen(self.store, lists, Queuer(self.granted, self.store.secret, self.now).on_change)
        return self.receive()

    def send(self, message):
        """Gives the Bv03."""
        request = StufKennisgeving(xml.unwrap(xml.parse(message)), self.store, self.granted, self.now, Identity())
        return valid(request.answer().xml)

    def follow(self, bsn=ANNA, keys=""):
        self.send(lk01("T", bsn, keys))
        (message,) = self.receive()
        return message

    def receive(self):
        with self.store.write() as db:
            messages = [valid(outbox.bericht(db, entry.id)) for entry in outbox.entries(db)]
            db.execute(outbox.outbox.delete())
        for message in messages:
            self._apply(mutatiesoort(message), *below(deepcopy(message), "object"))
        return messages

    def _apply(self, soort, first, new=None):
        key = first.get(STUF + "sleutelVerzendend")
        if soort == "T":
            self.personen[key] = first
        elif soort == "V":
            self.personen.pop(key, None)
        else:
            assert new.get(STUF + "sleutelVerzendend") == key
            self._change(self.personen[key], first, new)

    def _change(self, persoon, old, new):
        """It insists that each old value is what it holds."""
        for tag in {child.tag for child in (*old, *new) if not _is_relation(child) and xml.local(child) not in _TIMES}:
            assert _facts_of(old, tag) == _facts_of(persoon, tag), tag
            persoon[:] = [child for child in persoon if child.tag != tag] + new.findall(tag)
        sides = [[child for child in side if _is_relation(child)] for side in (old, new)]
        for before, after in zip(*sides, strict=True):
            soort = verwerking(before)
            assert (before.tag, soort) == (after.tag, verwerking(after))
            assert (len(before) > 0, len(after) > 0) == (soort != "T", soort not in "EV")
            if len(before):
                persoon.remove(next(each for each in persoon.findall(before.tag) if _open(each) == _open(before)))
            if len(after):
                persoon.append(after)


def _facts_of(persoon, tag):
    holder = persoon.makeelement("holder")
    holder.extend(map(deepcopy, persoon.findall(tag)))
    return facts(holder)


def _open(relation):
    return [each for each in facts(relation) if not each[0].endswith("eindRelatie")]
