"""A person that comes packed from the store gets the very message of the same person as a tree."""

from dataclasses import replace
from datetime import date, timedelta
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from berichten.autorisatie import Vorm
from berichten.brp0200 import Sleutels, messages
from berichten.lo3 import convert
from berichten.persoon import Packed, Persoonslijst, Voorkomen, blob, merge, packed, random_keys
from berichten.pipeline import Pipeline
from berichten.pipeline.uitleg import uitleggen
from berichten.regels import Historiefilter
from berichten.stuf.beeld import VORM, Beelden
from gateway import generator
from tests.berichten.lo3.lijsten import RECEIVED
from tests.berichten.pipeline.test_hidden_lo3 import life
from tests.berichten.pipeline.test_properties import NOW, bundels, filters
from tests.persons import grant

SLEUTELS = Sleutels("masked", lambda key: f"masked-{key[::-1]}")
EVERYTHING = {"attributen": ["*"], "materieel": ["*"], "formeel": ["*"], "verantwoording": ["*"]}


def stored(person):
    return blob.unpack(blob.pack(person))


def written(pipeline, person):
    beeld = pipeline.apply(person)
    return beeld and messages.persoon(beeld, person, 1, SLEUTELS)


def from_lo3(seed):
    """The versions of a person from LO3, as each change leaves it."""
    keys = random_keys(b"%d" % seed)
    first, *later = life(Random(seed))
    versions = [convert(first, RECEIVED, keys=keys)]
    for days, lijst in enumerate(later, 1):
        now = RECEIVED + timedelta(days)
        versions.append(merge(versions[-1], convert(lijst, now, keys=keys), now, keys=keys) or versions[-1])
    return versions


@pytest.fixture(scope="module")
def personen():
    """Many share their shapes, so that the outcome for one person is used for the next."""
    return [*generator.population(60, 3), *from_lo3(1), *from_lo3(2)]


def test_everything_is_written_alike_and_most_rows_stay_packed(personen):
    pipeline = Pipeline(grant(**EVERYTHING).rechten)
    for person in personen:
        assert stored(person) == person
        assert written(pipeline, stored(person)) == written(pipeline, person)
    rows = [row for person in personen for part in pipeline.apply(stored(person)).delen.values() for row in part]
    assert sum(isinstance(row, Packed) for row in rows) > 0.8 * len(rows)


@given(st.integers(0, 11), bundels, st.none() | filters, st.booleans(), st.sampled_from([Vorm(), Vorm(beknopt=True)]))
def test_any_authorisation_gives_the_same_message(personen, first, bundel, historiefilter, alias, vorm):
    rechten = grant(**bundel).rechten
    pipeline = Pipeline(replace(rechten, alias=alias), vorm, historiefilter)
    for person in personen[first::12]:
        assert written(pipeline, stored(person)) == written(pipeline, person)


@given(st.integers(0, 11), bundels, filters, st.booleans(), st.none() | st.dates(date(1990, 1, 1), NOW.date()))
def test_any_rules_of_a_message_give_the_same_message(personen, first, bundel, historiefilter, actueel, aanvang):
    """The plain message comes first, so that the outcomes which are remembered for it are there to be misused."""
    rechten = grant(**bundel).rechten
    historiefilter = historiefilter and replace(historiefilter, actueel=actueel)
    pipeline = Pipeline(rechten, Vorm(), historiefilter, aanvang and aanvang.isoformat())
    for person in personen[first::12]:
        Pipeline(rechten).apply(stored(person))
        assert written(pipeline, stored(person)) == written(pipeline, person)


def test_most_rows_stay_packed_at_a_peilmoment(personen):
    pipeline = Pipeline(grant(**EVERYTHING).rechten, Vorm(), Historiefilter.of(NOW, materieel=date(2015, 1, 1)))
    rows = [row for person in personen for part in pipeline.apply(stored(person)).delen.values() for row in part]
    assert sum(isinstance(row, Packed) for row in rows) > 0.7 * len(rows)


def test_stuf_gets_no_packed_row_because_it_tells_rows_apart_by_id(personen):
    pipeline = Pipeline(grant(**EVERYTHING).rechten, VORM, Historiefilter.of(NOW, materieel=NOW.date()))
    for person in personen:
        view = Beelden().of(stored(person), pipeline)
        assert not any(isinstance(row, Packed) for row in view.voorkomen.flatten())
        assert view.voorkomen == Beelden().of(person, pipeline).voorkomen


def explained(pipeline, person):
    withheld = []
    beeld = pipeline.apply(person, withheld.append)
    return beeld, uitleggen(withheld)


@given(st.integers(0, 29), bundels)
def test_the_explanation_is_whole_also_after_the_outcomes_are_remembered(personen, first, bundel):
    pipeline = Pipeline(grant(**bundel).rechten)
    for person in personen[first::30]:
        delivered = pipeline.apply(stored(person))
        beeld, explanation = explained(pipeline, stored(person))
        assert (beeld, explanation) == explained(pipeline, person)
        assert beeld == delivered


def with_adres(**waarden):
    return Persoonslijst({"soortCode": "I"}, {"adres": [Voorkomen(waarden)]})


@pytest.mark.parametrize("text", ["100% %b %%s", "<&>\"'", "Ĳ\N{OHM SIGN}\n", ""])
def test_a_value_stays_text(text):
    person = with_adres(naamOpenbareRuimte=text, postcode="1234AB")
    escaped = messages.fields(naamOpenbareRuimte=text, postcode="1234AB")
    assert escaped in written(Pipeline(grant(**EVERYTHING).rechten), stored(person)).xml


def test_a_value_with_the_character_that_ends_values_shifts_no_other():
    person = with_adres(naamOpenbareRuimte="Proef\0laan", postcode="1234AB")
    assert stored(person) == person


def test_a_packed_row_compares_as_the_row_that_it_stands_for():
    person = with_adres(postcode="1234AB")
    (row,), (packed_row,) = person.rows("adres"), stored(person).packed_rows("adres")
    for same in (row, *stored(person).packed_rows("adres")):
        assert (packed_row == same, packed_row != same, same != packed_row) == (True, False, False)
    assert packed_row != Voorkomen({"postcode": "1234AC"})


@pytest.mark.parametrize(
    "read",
    [
        lambda value: value == "A",
        lambda value: value != "A",
        lambda value: value in ("A", "B"),
        lambda value: value in {"A", "B"},
        lambda value: value < "2017",
        lambda value: value.startswith("A"),
        lambda value: value[:4],
        lambda value: f"{value}",
        bool,
        int,
        len,
        str,
    ],
)
def test_no_rule_can_read_a_blank(read):
    (row,) = stored(with_adres(postcode="1234AB")).packed_rows("adres")
    with pytest.raises(packed.BLANK_WAS_READ):
        read(packed.stand_in(row.shape).waarden["postcode"])
