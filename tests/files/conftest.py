import pytest

import fairrounds


@pytest.fixture
def read(tmp_path):
    def run(content, **options):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return fairrounds.read_utilities(tmp_path / "file", **options)

    return run
