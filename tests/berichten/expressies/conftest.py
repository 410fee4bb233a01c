from datetime import date

import pytest

from berichten import read_personen
from berichten.expressies import Context
from tests.support import NOW, ROOT


@pytest.fixture(scope="package")
def anna():
    return next(read_personen(ROOT / "samples/personen/adreshistorie.xml"))


@pytest.fixture
def context(anna):
    return Context(NOW, anna, selectiedatum=date(2018, 1, 1))
