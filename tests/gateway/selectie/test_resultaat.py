import csv
import hashlib
import re
from collections import Counter
from datetime import UTC, date, datetime
from pathlib import Path

import pytest
from lxml import etree

from berichten.brp0200 import resultaatset
from berichten.brp0200.resultaatset import Kenmerken
from berichten.persoon.persoonslijst import Voorkomen
from gateway.generator import persoon
from gateway.loading import load_personen
from gateway.resources import SAMPLES
from gateway.schemas import Schemas
from gateway.selectie import output, partition
from gateway.selectie.accounting import Account
from gateway.selectie.lijst import parse_lijst
from gateway.sleutels import Masker
from gateway.store import personen
from gateway.store.taken import Status
from tests.support import ANNA, NOW, read_files, texts

PERSOON = re.compile(rb"<brp:geselecteerdePersoon>.*?</brp:geselecteerdePersoon>", re.DOTALL)
IS_ANNA = f'Persoon.Identificatienummers.Burgerservicenummer E= "{ANNA}"'


def test_r2540_a_person_meets_both_the_criterium_and_the_populatiebeperking(desk):
    assert desk.bsns(desk.grant(f"selectiecriterium = '{IS_ANNA}'").select()) == [[ANNA]]
    desk.grant(f"selectiecriterium = '{IS_ANNA}'", autorisatie=f"populatiebeperking = 'NIET ({IS_ANNA})'")
    taak = desk.select()
    assert (taak.status, desk.bsns(taak)) == (Status.TE_LEVEREN, [])


def test_r1983_a_person_who_bars_the_partij_is_left_out_and_the_trace_says_so(desk):
    withheld = []
    assert desk.select().uitkomst.personen == 8
    taak = desk.grant("", partij="verstrekkingsbeperking_mogelijk = true").select(trace=withheld.append)
    assert taak.uitkomst.personen == 7
    assert [each.reason.regel for each in withheld].count("R1983") == 1


@pytest.mark.parametrize("index", [True, False])
def test_r2631_only_persons_on_the_list_and_a_report_of_the_other_numbers(desk, index):
    with desk.store.read() as db:
        anummer = personen.find(db, "bsn", ANNA)[0].persoonslijst.anummer
    for text, nobody in [(f"BSN\n{ANNA}\n123456782", "123456782"), (f"A-nummer\n{anummer}\n1234567890", "1234567890")]:
        taak = desk.select(lijst=parse_lijst(text.encode(), "lijst.csv"), index=index)
        assert desk.bsns(taak) == [[ANNA]]
        assert output.files(taak)[output.ZONDER_PERSOON].read_text() == nobody + "\n"


def test_r2556_r2557_r2558_r2560_sets_by_count(desk):
    taak = desk.grant("max_personen_per_bestand = 3").select()
    assert desk.left() == ["2017-07-21-taak-1"]
    assert list(output.files(taak)) == [
        *(f"00000{number}-resultaatset-personen.xml" for number in (1, 2, 3)),
        "000004-resultaatset-totalen.xml",
        "SHA256SUMS",
        "beheer/protocol.csv",
    ]
    assert list(map(len, desk.bsns(taak))) == [3, 3, 2]
    _, second, _, totalen = desk.sets(taak)
    rest = ["Standaard selectie", "1", "1", "1", "2017-07-21"]
    assert texts(second, "brp:selectiekenmerken/*") == ["Resultaatset personen", "2", *rest]
    assert texts(totalen, "brp:selectiekenmerken/*") == ["Resultaatset totalen", "4", *rest]
    assert texts(totalen, "brp:resultaat/*") == ["8", "4"]


def test_r2556_r2627_the_size_limit_is_exact(desk):
    assert resultaatset.r2627_max_bytes(desk.autorisatie.grant(1).dienst) == 4_700_000_000
    size = len(desk.sets(desk.select())[0])
    for limit, counts in [(size, [8]), (size - 1, [7, 1])]:
        taak = desk.grant(f"max_grootte_bestand_mb = {limit / 1e6}").select()
        assert list(map(len, desk.bsns(taak))) == counts


def test_r2556_a_person_too_large_fails_its_task_and_no_other(desk):
    desk.grant("max_grootte_bestand_mb = 0.002", "")
    failed, other = desk.run(desk.plan(1).id, desk.plan(2).id)
    assert (failed.status, other.status) == (Status.MISLUKT, Status.TE_LEVEREN)
    assert "max_grootte_bestand_mb allows 2,000" in failed.toelichting
    assert desk.left() == ["2017-07-21-taak-2"]


def test_files_are_private_and_listed_with_their_checksums(desk):
    taak = desk.grant("resultaat_controleren = true").select()
    folder = Path(taak.map)
    assert {path.stat().st_mode & 0o77 for path in [folder, *folder.rglob("*")]} == {0}
    expected = [
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}" for path in sorted(folder.glob("*.xml"))
    ]
    assert (folder / "SHA256SUMS").read_text().splitlines() == expected


def test_sets_are_valid_and_show_no_key_of_the_register(town, shared):
    taak = town.grant("max_personen_per_bestand = 100, resultaat_controleren = true").select()
    official, masker = Schemas(shared / "brp0200"), Masker(town.store.secret, "999901", NOW)
    trees = [etree.parse(path).getroot() for path in sorted(Path(taak.map).rglob("*.xml"))]
    for tree in trees:
        official.check(tree)
    main = "//brp:geselecteerdePersoon/brp:persoon/@brp:"
    ids = [each for tree in trees[:-1] for each in texts(tree, main + "communicatieID")]
    assert len(set(ids)) == taak.uitkomst.personen > 200
    assert all(masker.unmask(key) for key in texts(trees[0], main + "objectSleutel"))


def test_r2613_r2614_the_control_file_holds_50_persons_as_delivered(town):
    taak = town.grant("max_personen_per_bestand = 60, resultaat_controleren = true").select()
    sample = PERSOON.findall(Path(taak.map, f"beheer/controle-2017-07-21-dienst-1-taak-{taak.id}.xml").read_bytes())
    assert len(set(sample)) == len(output.steekproef(taak)) == 50
    assert set(sample) < set(PERSOON.findall(b"".join(town.sets(taak))))
    assert output.steekproef(town.grant("").select()) == []


def test_r2614_everybody_has_the_same_chance(desk, tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda descriptor: None)
    kenmerken = Kenmerken(desk.grant("resultaat_controleren = true").autorisatie.grant(1), 1, NOW, None, "")
    drawn = Counter()
    for seed in range(200):
        resultaat = output.Resultaat(tmp_path / str(seed), kenmerken)
        resultaat._random.seed(seed)
        resultaat.add(partition.Gekozen(number, None, None, memoryview(b"[%d]" % number)) for number in range(200))
        resultaat.finish()
        drawn.update(map(int, re.findall(r"\[(\d+)]", next(resultaat.folder.glob("beheer/*.xml")).read_text())))
    assert len(drawn) == 200
    assert all(2350 < sum(drawn[number] for number in range(start, start + 50)) < 2650 for start in range(0, 200, 50))


@pytest.mark.parametrize(
    ("materieel", "periode"), [(None, ["2017-07-21", "2017-07-22"]), (date(2016, 12, 31), ["2016-12-31", "2017-01-01"])]
)
def test_r2566_r2567_r2569_the_protocol_file(desk, materieel, periode):
    taak = desk.grant(f"selectiecriterium = '{IS_ANNA}'").select(materieel=materieel)
    with desk.store.read() as db:
        (anna,) = personen.find(db, "bsn", ANNA)
    (nummer,) = texts(desk.sets(taak)[0], "//brp:referentienummer")
    _, row = csv.reader(output.files(taak)[output.PROTOCOL].read_text().splitlines())
    assert row[-1].startswith("nummers naam geboorte geslacht adres ")
    assert row[:-1] == [str(anna.id), anna.persoonslijst.laatste_wijziging, nummer, ANNA, *periode]


def test_r2609_r2673_r2678_the_task_keeps_the_peilmomenten_that_were_used(desk):
    taak = desk.select()
    assert (taak.datum_uitvoer, taak.peilmoment_materieel, taak.peilmoment_formeel) == (NOW.date(), None, None)
    taak = desk.grant('historievorm = "Materieel"').select()
    assert (taak.peilmoment_materieel, taak.peilmoment_formeel) == (NOW.date(), NOW)
    assert texts(desk.sets(taak)[0], "brp:selectiekenmerken/*")[-2:] == ["2017-07-21", "2017-07-21T10:00:00.000Z"]


@pytest.mark.parametrize("workers", [1, 2])
def test_r2723_a_formal_peilmoment_before_the_brp_breaks_the_task_off(desk, workers):
    def migrated(part, row):
        last = {"tijdstipLaatsteWijzigingGBASystematiek": "2016-01-01T00:00:00.000Z"}
        return Voorkomen(row.waarden | last) if part.tag == "afgeleidAdministratief" else row

    load_personen(desk.store, [persoon(seed=4, index=0).rewrite(migrated)])
    taak = desk.select(formeel=datetime(2015, 12, 31, 23, 59, tzinfo=UTC), workers=workers)
    assert (taak.status, desk.left()) == (Status.AFGEBROKEN, [])
    assert taak.toelichting == "Opgegeven peildatum formeel resultaat ligt voor de overgang naar BRP systematiek"
    assert desk.select(formeel=datetime(2016, 1, 1, tzinfo=UTC)).status is Status.TE_LEVEREN


def test_many_tasks_read_each_person_once(desk, monkeypatch):
    desk.grant("", f"selectiecriterium = '{IS_ANNA}'", "")
    unpacked, unpack = [], partition.blob.unpack
    monkeypatch.setattr(partition.blob, "unpack", lambda data: unpacked.append(data) or unpack(data))
    for dienst in (1, 2, 3):
        desk.plan(dienst)
    assert [taak.uitkomst.personen for taak in desk.run()] == [8, 1, 8]
    assert len(unpacked) == 8


def test_the_result_is_the_same_for_any_number_of_workers(town):
    town.grant("max_personen_per_bestand = 70, max_grootte_bestand_mb = 2")
    one, *others = (town.content(town.select(workers=workers)) for workers in (1, 2, 3))
    assert len(one) > 4
    assert others == [one, one]


@pytest.mark.parametrize("workers", [1, 2])
def test_a_run_sees_one_state_while_a_load_goes_on(desk, workers, monkeypatch):
    before = desk.content(desk.select())

    def load(db, nummers):
        load_personen(desk.store, read_files([SAMPLES / "mutaties"]))
        return Account(db, nummers)

    with monkeypatch.context() as patch:
        patch.setattr("gateway.selectie.run.Account", load)  # It runs when all snapshots have begun.
        everybody = parse_lijst("\n".join(["BSN", *desk.bsns(desk.select())[0]]).encode(), "lijst")
        during = desk.content(desk.select(lijst=everybody, workers=workers))
    assert during == before != desk.content(desk.select())
