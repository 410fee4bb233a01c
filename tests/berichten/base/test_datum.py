from datetime import UTC, date, datetime

import pytest

from berichten.base import datum, nummers


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("2016-02-10", "2016-02-10", "2016-02-10"),
        ("2016-02", "2016-02-01", "2016-02-29"),
        ("2016", "2016-01-01", "2016-12-31"),
        ("0000", "0000-01-01", "9999-12-31"),
    ],
)
def test_r1273_a_partly_unknown_date_covers_a_period(text, first, last):
    assert (datum.earliest(text), datum.latest(text)) == (first, last)


def test_r2016_the_systeemdatum_is_dutch():
    assert datum.systeemdatum(datetime(2017, 7, 20, 22, 30, tzinfo=UTC)) == date(2017, 7, 21)


def test_r1585_r1587_check_digits():
    assert [nummers.is_bsn(n) for n in ("999990007", "999990008", "99999007")] == [True, False, False]
    assert [nummers.is_anummer(n) for n in ("1010101025", "1010101026", "1110101025")] == [True, False, False]
