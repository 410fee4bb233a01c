import pytest

from tests.gateway.server.pki import Authority


@pytest.fixture(scope="session")
def authority(tmp_path_factory):
    return Authority(tmp_path_factory.mktemp("ca"))


@pytest.fixture(scope="session")
def stranger(tmp_path_factory):
    """A CA of the same name that no server trusts."""
    return Authority(tmp_path_factory.mktemp("other-ca"))
