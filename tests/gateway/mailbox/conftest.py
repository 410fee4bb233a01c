import pytest

from benchmarks.mailbox import Mailbox


@pytest.fixture
def stand_in():
    with Mailbox() as mailbox:
        yield mailbox
