"""Writes that happen whole or not at all, for one file or for a set of files in a folder.

No system call replaces several files at once, so a set changes through one symbolic link. Each name first becomes a
link to `current/NAME` in a hidden staging folder, where `current` leads to the old files. One rename turns `current`
to the new files, and then the links give way to the files themselves. Killed at any point, the folder reads as the
old set or as the new one, and the next write tidies up.
"""

import errno
import os
import secrets
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from centerplace.errors import InputError

_STAGING = ".centerplace-staging"


def write_file(path: str | Path, data: bytes) -> None:
    """Create or replace one file, and any folders that lead to it."""
    path = Path(path)
    with _explained(path):
        if path.is_dir():
            raise InputError("this is a folder; name a file to write", path)
        if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
            path.write_bytes(data)
            return
        target = Path(os.path.realpath(path))
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".centerplace-{secrets.token_hex(8)}")
        try:
            _write_to_disk(draft, data, like=target)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def write_files(folder: str | Path, files: Mapping[str, bytes], *, remove: Iterable[str] = ()) -> None:
    """Put `files` in `folder` and take away those named in `remove`, as one step. Other files stay as they are."""
    folder = Path(folder)
    names = list(dict.fromkeys([*files, *remove]))
    check_writable(folder, names)
    with _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with _locked(folder):
            _settle(folder)
            try:
                _stage(folder, files)
                (_switch if _can_link(folder / _STAGING) else _swap_in_turn)(folder, names)
            finally:
                _settle(folder)


def check_writable(folder: str | Path, names: Iterable[str] = (), *, inputs: Iterable[str | Path] = ()) -> None:
    """Refuse, without changing anything, a folder that cannot take `names`, or where one of them is an input."""
    folder = Path(folder)
    with _explained(folder):
        nearest = next(path for path in (folder, *folder.parents) if path.is_symlink() or path.exists())
        if not nearest.is_dir():
            raise InputError("this is a file, so nothing can be written into it; choose another folder", nearest)
        with _nameless_file(nearest) as probe:
            probe.write(b"room?")
        sources = [source for source in inputs if os.path.isfile(source)]  # noqa: PTH113 (a source may be no path)
        for path in (folder / name for name in names):
            if path.is_dir():
                raise InputError("a folder is in the way of this file; move it, or choose another folder", path)
            if path.exists() and any(map(path.samefile, sources)):
                raise InputError("this file is an input, and would be overwritten; choose another folder", path)


def _nameless_file(folder: Path) -> IO[bytes]:
    """Open a file that vanishes when closed. Where Windows denies that, `tempfile` would try two billion more names."""
    if not hasattr(os, "O_TEMPORARY"):
        return tempfile.TemporaryFile(dir=folder, buffering=0)
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | os.O_TEMPORARY
    return os.fdopen(os.open(folder / f".centerplace-{secrets.token_hex(8)}", flags), "wb", buffering=0)


def _stage(folder: Path, files: Mapping[str, bytes]) -> None:
    for part in ("old", "new"):
        (folder / _STAGING / part).mkdir(parents=True)
    for name, data in files.items():
        _write_to_disk(folder / _STAGING / "new" / name, data, like=folder / name)


def _write_to_disk(path: Path, data: bytes, like: Path) -> None:
    with path.open("xb") as file:
        with suppress(OSError):
            shutil.copymode(like, path)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())  # some file systems own up to a full disk only here


def _can_link(staging: Path) -> bool:
    try:
        (staging / "current").symlink_to("old")
    except OSError:
        return False
    return sys.platform != "win32"


def _switch(folder: Path, names: Sequence[str]) -> None:
    staging = folder / _STAGING
    for name in names:
        if (folder / name).exists():
            _keep(folder / name, staging / "old" / name)
        _point(folder / name, Path(_STAGING, "current", name), staging)
    _point(staging / "current", Path("new"), staging)


def _keep(path: Path, copy: Path) -> None:
    try:
        copy.hardlink_to(path.resolve())
    except OSError:
        shutil.copy2(path, copy)


def _point(link: Path, target: Path, staging: Path) -> None:
    (staging / "link").symlink_to(target)
    (staging / "link").replace(link)


def _swap_in_turn(folder: Path, names: Sequence[str]) -> None:
    """Without links, all old files leave before a new one comes: a kill may leave too few files, but no mixed set."""
    old, new = folder / _STAGING / "old", folder / _STAGING / "new"
    moves = [(folder / name, old / name) for name in names] + [(new / name, folder / name) for name in names[::-1]]
    done = []
    try:
        for source, target in moves:
            if source.exists():
                source.replace(target)
                done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise


def _settle(folder: Path) -> None:
    """Replace each link into the staging folder by the file that it leads to, and remove the staging folder."""
    if not (folder / _STAGING).exists():
        return
    for path in list(folder.iterdir()):
        if path.is_symlink() and path.readlink() == Path(_STAGING, "current", path.name):
            if path.exists():
                (folder / path.readlink()).replace(path)
            else:
                path.unlink()
    shutil.rmtree(folder / _STAGING)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Make two runs into one folder take turns, where the system has locks."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield
    finally:
        os.close(handle)


@contextmanager
def _explained(place: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        is_full = getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        cure = "free some space" if is_full else "check its permissions"
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be written ({reason}); {cure}, or write somewhere else", place) from None
