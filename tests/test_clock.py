from dataclasses import replace

import pytest

from centerplace import clock as module
from centerplace.clock import Clock


@pytest.fixture
def now(monkeypatch):
    moment = [0.0]
    monkeypatch.setattr(module.time, "perf_counter", lambda: moment[0])
    return moment


def test_a_pause_stops_every_clock_of_the_run_and_is_announced(now):
    heard, run = [], Clock(10, 0.0)
    step = run.observed_by(heard.append).within(3)
    now[0] = 1
    with step.paused("compiling"), run.paused("another thread's wait"):
        now[0] = 61
        assert (run.remaining, step.remaining) == (9, 2)
    now[0] = 62
    assert (run.remaining, step.remaining, run.paused_seconds, heard) == (8, 1, 60, ["compiling"])
    assert replace(run, started=61.5).elapsed == 0.5


def test_an_overrun_extends_the_limit_or_starts_afresh():
    running, heard = Clock(1000), []
    assert running.with_overrun(5).time_limit == 1005
    running.interrupt()
    fresh = running.observed_by(heard.append).with_overrun(500)
    with fresh.paused("compiling"):
        assert (fresh.time_limit, fresh.expired, heard) == (500, False, ["compiling"])


def test_a_step_without_a_limit_ends_only_some_time_after_an_interrupt():
    clock = Clock(0)
    patient, prompt = clock.without_limit(999), clock.without_limit()
    assert not prompt.expired
    clock.interrupt()
    assert (prompt.expired, patient.expired, clock.without_limit(999).expired) == (True, False, False)


def test_a_deadline_can_move_and_binds_the_steps_but_not_an_overrun():
    deadline = [999]
    clock = Clock(9999).ending_by(lambda: deadline[0])
    step, overrun = clock.within(5000), clock.with_overrun(500)
    assert 900 < step.remaining <= 999 < overrun.remaining <= 1499
    deadline[0] = 0
    assert (clock.expired, step.expired, overrun.expired) == (True, True, False)
