import pytest

from tests.coq.running import with_library


@pytest.fixture(scope="session")
def coq():
    return with_library
