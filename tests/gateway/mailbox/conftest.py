import pytest

from gateway.tryout.sandbox.mailbox import ServedMailbox


@pytest.fixture
def stand_in():
    with ServedMailbox() as mailbox:
        yield mailbox
