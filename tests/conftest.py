"""What every test shares: a private cache folder, repeatable examples, and solved models."""

import functools

import pytest
from hypothesis import settings

from engine import solve

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def solved():
    """`solved(parameters)` is `solve`, remembering the latest solutions."""
    return functools.lru_cache(maxsize=24)(solve)
