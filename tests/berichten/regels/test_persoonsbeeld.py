import pytest

from berichten import BrpError
from berichten.persoon.persoonslijst import ACTIE_VERVAL_TBV_MUTATIES, TBV_MUTATIES, is_current
from berichten.regels import persoonsbeeld
from tests.persons import dossier, later, marry, sample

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
