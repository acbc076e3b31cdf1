import errno
import itertools
import os
import signal
import stat
import threading
import warnings

import pytest

from centerplace.errors import InputError
from centerplace.files import writing
from centerplace.files.writing import check_writable, write_file, write_files

MINE = {"notes.txt": b"mine"}
OLD = {"a": b"old a", "b": b"old b", "stale": b"old export"}
NEW = {"a": b"new a", "b": b"new b", "fresh": b"new export"}
STEPS = ["mkdir", "fsync", "symlink", "link", "replace", "unlink", "rmdir"]


def readable(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def is_tidy(folder):
    return all(path.is_file() and not path.is_symlink() for path in folder.iterdir())


def strike_at(step, fault, patch):
    """Make `fault` happen just before the `step`th call that changes the disk. Returns the count of calls."""
    calls = itertools.count()

    def watched(function):
        def call(*arguments, **keywords):
            if next(calls) == step:
                fault()
            return function(*arguments, **keywords)

        return call

    for name in STEPS:
        patch.setattr(os, name, watched(getattr(os, name)))
    return calls


def killed_at(step, folder, patch):
    with warnings.catch_warnings(action="ignore"):
        child = os.fork()
    if child == 0:
        try:
            strike_at(step, lambda: os.kill(os.getpid(), signal.SIGKILL), patch)
            write_files(folder, NEW, remove=["stale"])
        finally:
            os._exit(0)
    return os.WIFSIGNALED(os.waitpid(child, 0)[1])


def fill_disk():
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_set_replaces_the_last_and_spares_other_files(tmp_path):
    write_files(tmp_path, OLD | MINE)
    (tmp_path / "a").chmod(0o600)
    write_files(tmp_path, NEW, remove=["stale", "never-there"])
    assert readable(tmp_path) == NEW | MINE
    assert is_tidy(tmp_path)
    assert stat.S_IMODE((tmp_path / "a").stat().st_mode) == 0o600


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_kill_at_any_step_leaves_the_old_set_or_the_new(tmp_path, monkeypatch):
    outcomes = []
    for step in itertools.count():
        folder = tmp_path / str(step)
        write_files(folder, OLD | MINE)
        if not killed_at(step, folder, monkeypatch):
            break
        left = readable(folder)
        outcomes.append([OLD | MINE, NEW | MINE].index(left))
        write_files(folder, {})
        assert readable(folder) == left
        assert is_tidy(folder)
    assert set(outcomes) == {0, 1}


@pytest.mark.parametrize("has_links", [True, False])
def test_a_full_disk_at_any_step_leaves_the_old_set_or_the_new(tmp_path, monkeypatch, has_links):
    if not has_links:
        monkeypatch.setattr(writing, "_can_link", lambda staging: False)
    messages = []
    for step in itertools.count():
        folder = tmp_path / str(step)
        write_files(folder, OLD | MINE)
        with monkeypatch.context() as patch:
            calls = strike_at(step, fill_disk, patch)
            try:
                write_files(folder, NEW, remove=["stale"])
            except InputError as error:
                messages.append(str(error))
        assert readable(folder) in (OLD | MINE, NEW | MINE)
        if next(calls) <= step:
            break
    assert len(messages) > 5
    assert all("free some space" in message for message in messages)


def test_runs_into_one_folder_take_turns(tmp_path):
    sets = [dict.fromkeys("abc", bytes([writer]) * 1000) for writer in range(6)]
    threads = [threading.Thread(target=write_files, args=(tmp_path, files)) for files in sets]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert readable(tmp_path) in sets
    assert is_tidy(tmp_path)


def test_a_link_in_the_folder_is_not_written_through(tmp_path):
    write_file(tmp_path / "precious", b"keep")
    (tmp_path / "out").mkdir()
    (tmp_path / "out/a").symlink_to("../precious")
    write_files(tmp_path / "out", NEW)
    assert (tmp_path / "precious").read_bytes() == b"keep"
    assert readable(tmp_path / "out") == NEW


def test_what_is_in_the_way_is_found_without_writing(tmp_path):
    write_files(tmp_path, {"links.csv": b"a,b"})
    (tmp_path / "sub").mkdir()
    with pytest.raises(InputError, match=r"links\.csv: this is a file"):
        check_writable(tmp_path / "links.csv" / "deeper")
    with pytest.raises(InputError, match="sub: a folder is in the way"):
        check_writable(tmp_path, ["sub"])
    with pytest.raises(InputError, match="is an input"):
        check_writable(tmp_path, ["links.csv"], inputs=["topohub:x", tmp_path / "sub/../links.csv"])
    check_writable(tmp_path / "not/yet", ["a"])
    assert sorted(path.name for path in tmp_path.iterdir()) == ["links.csv", "sub"]


def test_one_file_survives_a_full_disk(tmp_path, monkeypatch):
    write_file(tmp_path / "new/a", b"old")
    monkeypatch.setattr(os, "fsync", lambda handle: fill_disk())
    with pytest.raises(InputError, match="No space left"):
        write_file(tmp_path / "new/a", b"new")
    assert readable(tmp_path / "new") == {"a": b"old"}


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_file(tmp_path / "pipe", b"data")
    assert os.read(reader, 10) == b"data"
    os.close(reader)


def test_on_windows_a_folder_that_denies_new_files_is_tried_only_once(tmp_path, monkeypatch):
    tries = []

    def deny(path, flags, *_):
        tries.append(flags)
        raise PermissionError(errno.EACCES, "Access is denied")

    with monkeypatch.context() as patch, pytest.raises(InputError, match="Access is denied"):
        patch.setattr(os, "O_TEMPORARY", 1 << 28, raising=False)
        patch.setattr(os, "open", deny)
        writing.check_writable(tmp_path)
    assert [flags >> 28 for flags in tries] == [1]
