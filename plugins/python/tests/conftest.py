from pathlib import Path

import zeroset

ROOT = Path(__file__).resolve().parents[3]


def pytest_sessionstart(session):
    assert "site-packages" in zeroset.__file__, "the tests are for the installed wheel: run `make test-python`"
