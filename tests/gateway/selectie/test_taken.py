from datetime import date, datetime, timedelta

import pytest
import sqlalchemy as sa

from berichten.base.datum import NEDERLAND
from berichten.base.errors import BrpError, InputError
from berichten.regels import afnemerindicatie
from gateway.resources import SAMPLES
from gateway.selectie import lifecycle, output, planning, protocollering
from gateway.selectie.lijst import parse_lijst
from gateway.store import outbox, personen, protocol
from gateway.store.taken import Status
from tests.support import ANNA, NOW, cli, texts

MONTHLY = 'eerste_selectiedatum = 2017-01-31, selectie_interval = 1, eenheid_selectie_interval = "Maand"'
AFLEVERPUNT = 'afleverpunt = "http://127.0.0.1:1/"'


def protocolled(desk):
    with desk.store.read() as db:
        return [protocol.Aantekening(*row) for row in db.execute(sa.select(protocol.protocol))]


def test_r2666_r2692_from_planning_to_protocollering_on_the_command_line(desk, tmp_path):
    desk.grant("resultaat_controleren = true")
    db = ["--db", desk.store.url, "--now", NOW.isoformat()]
    (tmp_path / "lijst.csv").write_text(f"BSN\n{ANNA}\nonbekend\n123456782\n")
    lijst = ["--lijst", tmp_path / "lijst.csv"]
    planned = cli("taak", "plan", *db, "--autorisatie", desk.file, "--dienst", 1, *lijst, "--door", "a")
    assert "skipped 1 line without a Burgerservicenummer: 3" in planned.stderr
    assert "1 number of the list matched nobody" in cli("taak", "run", *desk.arguments(), "--door", "b").stderr
    assert "is 'Controleren'" in cli("taak", "delivered", 1, *db, status=1).stderr
    assert protocolled(desk) == []
    cli("taak", "approve", 1, *db, "--door", "c")
    cli("taak", "delivered", 1, *db, "--door", "d")
    assert [(regel.status, regel.door) for regel in lifecycle.show(desk.store, 1)[1]] == [
        ("Uitvoerbaar", "a"),
        ("In uitvoering", "b"),
        ("Controleren", "Systeem"),
        ("Te leveren", "c"),
        ("Te protocolleren", "d"),
        ("Protocollering in uitvoering", "Systeem"),
        ("Protocollering uitgevoerd", "Systeem"),
    ]
    assert "Protocollering uitgevoerd  1 person, 2 sets" in cli("taak", "list", *db[:2]).stdout
    assert cli("taak", "show", 1, "--geleverd", *db[:2]).stdout == f"burgerservicenummer,set\n{ANNA},1\n"


def test_select_on_person_files_overwrites_nothing_and_clears_what_a_killed_run_left(tmp_path):
    (tmp_path / ".selectie").mkdir()
    arguments = ["--personen", SAMPLES / "personen", "--autorisatie", SAMPLES / "autorisatie.toml", "--dienst", 5]
    arguments += ["--out", tmp_path, "--now", NOW.isoformat(), "--taak", 7]
    assert "8 persons, 2 sets" in cli("select", *arguments).stdout
    assert "exists already" in cli("select", *arguments, status=1).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["2017-07-21-taak-7"]
    assert len(list(tmp_path.glob("*/*.xml"))) == 2


def test_a_rejected_result_is_removed_and_the_task_can_run_again(desk):
    taak = desk.grant("resultaat_controleren = true").select()
    assert lifecycle.reject(desk.store, taak.id, "a", "te veel").toelichting == "te veel"
    assert desk.left() == []
    with pytest.raises(BrpError, match="is 'Afgekeurd', so it cannot be approved; it must be 'Controleren'"):
        lifecycle.approve(desk.store, taak.id, "a")
    assert desk.run(taak.id)[0].status is Status.CONTROLEREN


def test_cancel_before_during_and_after_a_run(desk):
    assert lifecycle.cancel(desk.store, desk.plan().id, "a").status is Status.GEANNULEERD
    assert desk.run() == []
    taak = desk.select(report=lambda *_: lifecycle.cancel(desk.store, 2, "b"))
    assert (taak.status, taak.toelichting) == (Status.AFGEBROKEN, "cancelled by b")
    assert lifecycle.cancel(desk.store, desk.select().id, "a").status is Status.NIET_GELEVERD
    assert desk.left() == []


def test_others_see_the_progress_of_a_run_and_leave_it_alone(town, monkeypatch):
    monkeypatch.setattr("gateway.selectie.run._TICK", 0)
    taak, seen = town.plan(extra=True), []
    town.run(taak.id, report=lambda *_: seen.append(lifecycle.show(town.store, taak.id)[0]))
    assert (seen[-1].status, seen[-1].gedaan, seen[-1].totaal) == (Status.IN_UITVOERING, 200, 240)


def test_r2570_only_what_is_due_runs(desk):
    later = desk.plan(dag=date(2017, 7, 22))
    assert desk.run() == []
    with pytest.raises(BrpError, match="R2570"):
        desk.run(later.id)
    assert desk.run(now=NOW + timedelta(days=3))[0].datum_uitvoer == date(2017, 7, 24)


def test_r2574_the_authorisation_is_checked_again_before_a_run(desk, caplog):
    taak = desk.plan()
    (refused,) = desk.grant("geblokkeerd = true").run()
    assert (refused.status, desk.left()) == (Status.AUTORISATIE_GEWIJZIGD, [])
    assert "R1264" in refused.toelichting and "R2574" in caplog.text
    assert desk.grant("").run(taak.id)[0].status is Status.TE_LEVEREN


@pytest.mark.parametrize(
    ("regel", "keys", "day"),
    [
        ("R2826", "", date(2017, 7, 20)),
        ("R2816", "eerste_selectiedatum = 2017-09-01", date(2017, 8, 1)),
        ("R2818", "", date(2017, 7, 21)),
        ("R1262", "datum_einde = 2017-08-01", date(2017, 8, 1)),
    ],
)
def test_r2721_r2816_r2818_r2826_what_cannot_be_planned(desk, regel, keys, day):
    desk.plan()
    with pytest.raises(BrpError, match=regel):
        desk.grant(keys).plan(dag=day)


def test_r2702_r2706_r2813_r2814_a_periodic_dienst_plans_its_next_task_once(desk):
    peilmomenten = "selectie_peilmoment_materieel = 2017-01-01, selectie_peilmoment_formeel = 2017-01-01T00:00:00+01:00"
    desk.grant(f"{MONTHLY}, {peilmomenten}, resultaat_controleren = true")
    assert planning.r2702_selectiedatum(desk.autorisatie.grant(1).dienst, date(2017, 2, 1)) == date(2017, 2, 28)
    first = desk.plan(lijst=parse_lijst(f"BSN\n{ANNA}".encode(), "lijst"))
    assert first.datum_planning == date(2017, 7, 31)
    desk.run(now=NOW + timedelta(days=10))
    lifecycle.reject(desk.store, first.id, "a")
    desk.run(first.id, now=NOW + timedelta(days=11))
    _, second = lifecycle.overview(desk.store)
    assert (second.datum_planning, second.peilmoment_materieel) == (date(2017, 8, 31), date(2017, 8, 1))
    assert second.peilmoment_formeel == datetime(2017, 8, 1, tzinfo=NEDERLAND)
    assert desk.bsns(desk.run(now=NOW + timedelta(days=41))[0]) == [[ANNA]]


def test_half_an_interval_is_refused(desk):
    with pytest.raises(InputError, match="a periodic dienst needs"):
        desk.grant("selectie_interval = 1")


@pytest.mark.parametrize(
    "extra", [{"rol": "Bijhoudingsorgaan College"}, {"autorisatie": 'protocolleringsniveau = "Geheim"'}]
)
def test_r2578_no_protocol_for_a_bijhouder_or_a_secret_delivery(desk, extra):
    taak = desk.grant("", **extra).select()
    assert output.PROTOCOL not in output.files(taak)
    assert protocollering.deliver(desk.store, taak.id, "a").status is Status.ZONDER_PROTOCOLLERING
    assert protocolled(desk) == []


@pytest.mark.parametrize(
    ("keys", "periode"),
    [
        ("", (None, None, None)),
        ('historievorm = "Geen"', ("2017-07-21", "2017-07-22", "2017-07-21T10:00:00.000Z")),
        ('historievorm = "MaterieelFormeel"', (None, "2017-07-22", None)),
    ],
)
def test_r2568_r1617_to_r1620_the_protocollering(desk, keys, periode):
    taak = desk.grant(keys).select()
    protocollering.deliver(desk.store, taak.id, "a")
    row = protocolled(desk)[0]
    assert (row.aanvang_materieel, row.einde_materieel, row.aanvang_formeel) == periode
    assert row.tijdstip == row.einde_formeel == "2017-07-21T10:00:00.000Z"
    assert [row.referentienummer] == texts(desk.sets(taak)[0], "//brp:referentienummer")
    assert (row.partij, row.soort_dienst, len(protocolled(desk))) == ("999901", "Selectie", 8)


def test_r2663_r2664_r2665_protocollering_goes_on_after_each_failure_without_doubles(desk, monkeypatch):
    def deliver(*report):
        return protocollering.deliver(desk.store, 1, "a", *report).status

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(protocollering, "_BATCH", 3)
    path = output.files(desk.select())[output.PROTOCOL]
    original = path.read_bytes()
    path.unlink()
    assert deliver() is Status.BESTAND_NIET_GEVONDEN
    path.write_bytes(original[:-30])
    assert deliver() is Status.PROTOCOLLERING_MISLUKT
    path.write_bytes(original)
    with pytest.raises(KeyboardInterrupt):
        deliver(interrupt)
    assert (lifecycle.show(desk.store, 1)[0].status, len(protocolled(desk))) == (Status.PROTOCOLLERING_AFGEBROKEN, 3)
    assert deliver() is Status.GEPROTOCOLLEERD
    assert sorted(row.persoon_id for row in protocolled(desk)) == list(range(1, 9))
    with pytest.raises(BrpError, match="cannot be marked as delivered"):
        deliver()


def followed(desk):
    with desk.store.read() as db:
        everybody = personen.by_ids(db, range(1, 9))
    return sum(bool(afnemerindicatie.find(each.persoonslijst, desk.autorisatie.grant(1))) for each in everybody)


def sent(desk):
    with desk.store.read() as db:
        messages = [outbox.bericht(db, entry.id) for entry in outbox.entries(db)]
    return [texts(message, "brp:synchronisatie/brp:soortNaam")[0] for message in messages]


def indicaties(soort, sends):
    return f'soort_selectie = "Selectie met {soort} afnemerindicatie", volledigbericht_bij_wijziging = {sends}'


def test_r2587_r2588_r2667_placing_twice_places_and_sends_once(desk):
    desk.grant(indicaties("plaatsing", "true"), toegang=AFLEVERPUNT, partij="verstrekkingsbeperking_mogelijk = true")
    for _ in range(2):
        taak = desk.select()
        (totalen,) = desk.sets(taak)
        assert (taak.status, texts(totalen, "brp:resultaat/*")) == (Status.UITGEVOERD, ["7", "1"])
        assert (followed(desk), sent(desk), len(protocolled(desk))) == (7, ["Plaatsing afnemerindicatie"] * 7, 7)


def test_r2540_r2591_removing_passes_the_populatiebeperking_and_sends_nobody_who_bars_the_partij(desk):
    desk.grant(indicaties("plaatsing", "false")).select()
    assert (followed(desk), sent(desk)) == (8, [])
    closed = {"partij": "verstrekkingsbeperking_mogelijk = true", "autorisatie": 'populatiebeperking = "ONWAAR"'}
    assert desk.grant(indicaties("verwijdering", "true"), toegang=AFLEVERPUNT, **closed).select().uitkomst.personen == 8
    assert (followed(desk), sent(desk)) == (0, ["Verwijdering afnemerindicatie"] * 7)
