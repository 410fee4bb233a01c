"""The authorisation file, followed while the server runs."""

import logging
import threading
from pathlib import Path

from berichten.autorisatie import Autorisatie, load_autorisatie, parse_autorisatie
from berichten.base import BrpError, limits, text
from gateway import files

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.25


class AutorisatieFile:
    """Workers share a copy of the last good version, so that one which starts late does not fall back further."""

    def __init__(self, path: Path, last_good: Path) -> None:
        self._path, self._last_good = path, last_good
        self._version = self._stat()
        self.current = self._read()
        self.is_broken = False

    def follow(self, stop: threading.Event) -> None:
        """A file that is still being written may lack a restriction, so a change must stand for one round."""
        seen = self._version
        while not stop.wait(_POLL_SECONDS):
            before, seen = seen, self._stat()
            if seen == before:
                self.refresh()

    def refresh(self) -> None:
        version = self._stat()
        if version == self._version:
            return
        self._version = version
        try:
            self.current, self.is_broken = self._read(), False
            log.info("the changed authorisation file is in force")
        except Exception as error:
            self.is_broken = True
            cause = error if isinstance(error, BrpError | OSError) else type(error).__name__
            log.error("the authorisation file is broken, so the old one stays: %s", cause)
            if self._last_good.exists():
                self.current = load_autorisatie(self._last_good)

    def _read(self) -> Autorisatie:
        data = text.read_bytes(self._path, limits.MAX_AUTORISATIE_BYTES)
        autorisatie = parse_autorisatie(text.decode(data, self._path), self._path)
        try:
            files.write(self._last_good, data)
        except OSError:  # A full disk must not keep a withdrawn authorisation in force.
            self._last_good.unlink(missing_ok=True)
        return autorisatie

    def _stat(self) -> object:
        try:
            stat = self._path.stat()
        except OSError:
            return None
        return stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns
