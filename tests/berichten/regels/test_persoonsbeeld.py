import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from berichten import BrpError
from berichten.autorisatie import Vorm
from berichten.expressies import Context, Usage, compile_expressie
from berichten.persoon.persoonslijst import ACTIE_VERVAL_TBV_MUTATIES, TBV_MUTATIES, is_current
from berichten.pipeline import Pipeline
from berichten.regels import Wijziging, persoonsbeeld
from gateway import generator
from tests.persons import dossier, grant, investigate, later, marry, move, sample
from tests.support import NOW

ANNA = sample("adreshistorie")
W, X, Y, Z = map(persoonsbeeld.sleutel, persoonsbeeld.handelingen_in_order(ANNA))


def adressen(beeld):
    rows = [row.waarden for row in beeld.rows("adres") if is_current(row.waarden)] if beeld else []
    return [row["naamOpenbareRuimte"] + row.get("huisletter", "") for row in rows]


@pytest.mark.parametrize(
    ("handeling", "oud", "nieuw"),
    [(W, [], ["Neude"]), (X, ["Neude"], ["Spui"]), (Y, ["Spui"], ["SpuiB"]), (Z, ["SpuiB"], ["Bertram"])],
)
def test_r2550_r2551_r2063_the_address_around_each_handeling(handeling, oud, nieuw):
    assert adressen(persoonsbeeld.oud(ANNA, handeling)) == oud
    assert adressen(persoonsbeeld.nieuw(ANNA, handeling)) == nieuw


def test_r2551_there_is_no_oud_before_the_first_handeling():
    assert persoonsbeeld.oud(ANNA, W) is None


def test_r1556_a_later_verval_is_undone_but_its_nadere_aanduiding_stays():
    beeld = persoonsbeeld.nieuw(ANNA, X)
    assert beeld.current("adres")["nadereAanduidingVerval"] == "O"
    assert "actieVerval" not in beeld.current("adres")
    assert len(beeld.rows("adres")) == 3
    assert [persoonsbeeld.sleutel(each) for each in beeld.rows("administratieveHandeling")] == [X, W]


def test_r1556_a_later_object_is_gone():
    person = dossier()
    before = later(person, "2005-01-01")
    later(person, "2010-01-01")
    marry(person)
    assert "partner" not in persoonsbeeld.nieuw(person.persoonslijst(), before).delen


def test_an_unknown_handeling_is_an_error():
    with pytest.raises(BrpError, match="no administratieve handeling 7"):
        persoonsbeeld.nieuw(ANNA, "7")


def after_lo3(*rows):
    """'oud' of a handeling from LO3. A row is (straat, is marked, year of registration, year of start)."""
    person = dossier()
    first = person.current("adres")
    old_actie = first["actieInhoud"]
    handeling = later(person, "2016-01-01")
    actie = person.current("afgeleidAdministratief")["actieInhoud"]
    first["datumEindeGeldigheid"] = "2000-01-02"
    for straat, is_marked, registered, start in rows:
        moment = f"{registered}-01-01T00:00:00.000Z"
        row = person.add("adres", objectSleutel=first["objectSleutel"], naamOpenbareRuimte=straat)
        row.update(actieInhoud=old_actie, tijdstipRegistratie=moment, datumAanvangGeldigheid=f"{start}-01-01")
        if is_marked:
            row.update(
                {TBV_MUTATIES: "J", ACTIE_VERVAL_TBV_MUTATIES: actie}, tijdstipVerval=moment, actieVerval=old_actie
            )
    return adressen(persoonsbeeld.oud(person.persoonslijst(), handeling))


def test_r2185_the_mark_tells_who_removed_a_row():
    assert after_lo3(("Weg", True, 2005, 2005)) == ["Weg"]


def test_r2551_step_3_of_marked_rows_the_last_registered_stays():
    assert after_lo3(("Eerder", True, 2005, 2009), ("Later", True, 2006, 2001)) == ["Later"]


def test_r2551_step_4_a_marked_row_beats_a_plain_one_with_the_same_start():
    assert after_lo3(("Gemerkt", True, 2005, 2005), ("Gewoon", False, 2006, 2005)) == ["Gemerkt"]


def test_r2551_step_5_a_plain_row_with_a_later_start_beats_a_marked_one():
    assert after_lo3(("Gemerkt", True, 2005, 2005), ("Gewoon", False, 2004, 2006)) == ["Gewoon"]


def assert_short_gives_the_same_mutatieberichten(person):
    verloop, pipeline = persoonsbeeld.Verloop(person), Pipeline(grant().rechten, Vorm(mutatiebericht=True))
    for handeling in verloop.handelingen:
        key, acties = persoonsbeeld.sleutel(handeling), persoonsbeeld.acties_of(handeling)
        assert pipeline.apply(verloop.short_nieuw(key), None, acties) == pipeline.apply(
            verloop.nieuw(key), None, acties
        )


@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_leaving_out_the_past_changes_no_mutatiebericht(index):
    assert_short_gives_the_same_mutatieberichten(generator.persoon(6, index))


@pytest.mark.parametrize("pointer", ["voorkomenSleutel", "objectSleutel"])
def test_a_past_row_that_comes_under_onderzoek_is_not_left_out(pointer):
    person = dossier()
    ended = person.end("adres")
    for year in (2001, 2002):
        move(person, f"{year}-01-01", "Spui")
    later(person, "2003-01-01")
    investigate(person, "Persoon.Adres.Huisnummer", **{f"{pointer}Gegeven": ended[pointer]})
    assert_short_gives_the_same_mutatieberichten(person.persoonslijst())


def test_what_a_mutatiebericht_is_made_from_does_not_grow_with_the_history():
    person = dossier()
    keys = [move(person, f"{year}-01-01", "Spui") for year in range(2001, 2041)]
    verloop = persoonsbeeld.Verloop(person.persoonslijst())
    assert len(verloop.short_nieuw(keys[2]).flatten()) == len(verloop.short_nieuw(keys[-1]).flatten())


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.data())
def test_in_an_ordinary_life_the_new_handelingen_account_for_all_that_changed(index, data):
    verloop = persoonsbeeld.Verloop(generator.persoon(6, index))
    place = data.draw(st.integers(0, len(verloop.handelingen) - 1))
    before = verloop.nieuw(persoonsbeeld.sleutel(verloop.handelingen[place]))
    assert verloop.since(before) == verloop.handelingen[place + 1 :]


@pytest.mark.parametrize(
    ("text", "reads_only_current"),
    [
        ("{oud.Adres.NaamOpenbareRuimte, nieuw.Adres.NaamOpenbareRuimte}", True),
        ("{AANTAL(oud.Nationaliteit), AANTAL(nieuw.Nationaliteit)}", True),
        ("GEWIJZIGD(oud, nieuw, [Persoon.Adres])", True),
        ("GEWIJZIGD(oud, nieuw)", False),
        ("MAP(nieuw.Adres, a, AANTAL(HISM(a.Huisnummer)))", False),
        ("AANTAL(HISF(oud.Adres.Huisnummer))", False),
        ("AH(oud.Adres.ActieInhoud, [AdministratieveHandeling.SoortNaam])", False),
        ("AANTAL(nieuw.AdministratieveHandeling)", False),
        ("oud.AfgeleidAdministratief.AdministratieveHandeling", False),
        ("AANTAL(nieuw.Afnemerindicatie)", False),
    ],
)
def test_an_expression_gets_all_of_the_past_that_it_reads(text, reads_only_current):
    person, expressie = dossier(), compile_expressie(text, Usage.ATTENDERING)
    person.add("nationaliteit", nationaliteitCode="0052")
    keys = [move(person, "2001-01-01", "Spui")]
    person.lapse("nationaliteit")
    keys += [move(person, f"{year}-01-01", str(year)) for year in (2002, 2003, 2004)]
    assert expressie.reads_only_current == reads_only_current
    for wijziging in (Wijziging(person.persoonslijst(), key) for key in keys):
        oud, nieuw = wijziging.beelden([expressie])
        whole = Context(NOW, oud=wijziging.oud, nieuw=wijziging.nieuw)
        assert expressie.evaluate(Context(NOW, oud=oud, nieuw=nieuw)) == expressie.evaluate(whole)
