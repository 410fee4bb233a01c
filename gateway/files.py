"""Making folders and files that hold personal data."""

import os
import shutil
import tempfile
from pathlib import Path

from berichten.base import BrpError


def make_folder(path: Path) -> None:
    """Make a folder for output. Call this before long work, so that a wrong path is refused early."""
    if path.exists() and not path.is_dir():
        raise BrpError(f"{path} is a file, not a folder")
    path.mkdir(parents=True, exist_ok=True)
    if not os.access(path, os.W_OK | os.X_OK):
        raise BrpError(f"the folder {path} cannot be written to")


def start_afresh(folder: Path, command: str) -> None:
    """Make an empty folder for `demo` or `sandbox`. It removes only what an earlier run of that command marked."""
    mark = folder / f".brp-gateway-{command}"
    if mark.exists():
        shutil.rmtree(folder)
    elif folder.is_dir() and any(folder.iterdir()):
        raise BrpError(f"{folder} holds other files than those of a {command}; name another folder with --out")
    make_folder(folder)
    mark.touch()


def sync(path: Path) -> None:
    """Wait until a file, or the names in a folder, are on disk."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def write(path: Path, data: bytes) -> Path:
    """Write a file to disk that only its owner can read. It appears whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=".")
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        Path(name).replace(path)
    except BaseException:
        Path(name).unlink(missing_ok=True)
        raise
    return path
