import pytest
from hypothesis import HealthCheck, settings

# The same examples in every run, and no deadline, since a test machine may be busy.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def silent_compiling(monkeypatch):
    """Which test is the first to need a kernel depends on the cache, so that note must not reach their output."""
    monkeypatch.setattr("centerplace.cli.progress._say_compiling", lambda: None)
