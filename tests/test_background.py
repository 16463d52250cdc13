"""Other processes only save time: whatever becomes of them, the results are the same."""

import multiprocessing
import os
import sys
import time

import pytest

from benchmarks.station import write_station
from safetycase.assessment import limits
from safetycase.assessment.background import in_background
from safetycase.assessment.stages import assess_folder
from safetycase.dependability import course

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="elsewhere no process is started"),
    pytest.mark.filterwarnings("ignore:This process .* is multi-threaded"),
]


def test_a_station_has_the_same_bytes_from_several_processes(tmp_path, monkeypatch):
    write_station(tmp_path, 30, 8)
    started = []
    monkeypatch.setattr(limits, "_WORTH_PROCESSES", 1)
    monkeypatch.setattr(limits, "in_background", lambda works: started.extend(works) or in_background(works))
    shared = assess_folder(tmp_path, workers=3)[1].to_json()
    course._remembered.clear()
    assert (len(started), shared) == (3, assess_folder(tmp_path)[1].to_json())


def test_the_work_is_done_elsewhere():
    with in_background([os.getpid, os.getpid]) as answers:
        assert len({os.getpid(), *(each() for each in answers)}) == 3


def test_the_work_of_a_process_that_dies_is_done_here():
    here = os.getpid()
    with in_background([lambda: "done" if os.getpid() == here else os._exit(9)]) as (answer,):
        assert answer() == "done"


def test_an_error_is_raised_here_alone(capfd):
    with in_background([lambda: 1 / 0]) as (answer,), pytest.raises(ZeroDivisionError):
        answer()
    assert capfd.readouterr().err == ""


def test_the_work_is_done_here_where_no_process_may_start(monkeypatch):
    def refused():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refused)
    with in_background([os.getpid]) as (answer,):
        assert answer() == os.getpid()


def own_work():
    with in_background([os.getpid]) as (answer,):
        return answer() == os.getpid()


def test_a_daemon_does_the_work_itself():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(own_work)


def test_no_process_outlives_the_block():
    before = set(multiprocessing.active_children())
    with in_background([lambda: time.sleep(600)]):
        assert len(set(multiprocessing.active_children()) - before) == 1
    assert set(multiprocessing.active_children()) <= before
