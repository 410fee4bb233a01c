"""Calls the register's ad hoc web service (LO 5.3.8), and looks after our password for it (LO A.6.2)."""

import logging
import os
import re
import secrets
import threading
import time
from base64 import b64encode
from collections.abc import Callable
from contextlib import AbstractContextManager, closing
from datetime import timedelta
from pathlib import Path

from berichten.adhoc import NAMESPACE, Antwoord, Vraag, read_antwoord, wachtwoord, write_vraag
from berichten.base import BrpError, Cause, Node, text
from gateway import pem
from gateway.levering.afleverpunt import Afleverpunt
from gateway.limits import MAX_WAITING_FOR_REGISTER, PASSWORD_WARNING_DAYS, REGISTER_SECONDS
from gateway.settings import Settings

log = logging.getLogger(__name__)

Aside = Callable[[], AbstractContextManager[object]]
"""Gives a block during which other requests of the server can work in the place of this one."""

WITHHELD = ("H35", "R34", "Z37")
"""The results that say that the register keeps from our organisation whom it has found."""
TOO_MANY, BROKEN_OFF = ("P32", "P36"), "T31"
_FOUND, _NOBODY = "A0", "G33"
_COUNT = re.compile(r"Aantal: ([0-9]{1,9})\b")
_DAY = timedelta(days=1)
_MOST_PASSWORD_BYTES = 4096


class RegisterError(BrpError):
    """The register gave no answer that can be used. The text is for the operator, and quotes no question."""

    FOR_PARTNER = "the register does not answer this question now; try again later"

    @classmethod
    def because(cls, detail: str) -> "RegisterError":
        dutch = "Het register gaf geen bruikbaar antwoord ({detail})."
        return cls(Cause("register.failed", "asking the register failed: {detail}", dutch, detail=detail))


class Client:
    """Asks the register, for all threads of a process. Making one checks the files, and opens no connection."""

    def __init__(self, settings: Settings) -> None:
        self._url, self._user = str(settings.register_url), settings.register_user
        self._file = Path(str(settings.register_password_file))
        self._tls = pem.client_context(
            settings.register_cert, settings.register_key, settings.register_ca, "register_key"
        )
        self._places = threading.Semaphore(MAX_WAITING_FOR_REGISTER)
        self.granted = settings.granted_ad_hoc
        """The rubrieken that the register grants us. It is empty if the operator has not named them."""
        self._password()

    def ask(self, vraag: Vraag, aside: Aside) -> Antwoord:
        """Get the reply to a question: persons, or why there are none. Raises RegisterError if it has neither."""
        if not self._places.acquire(blocking=False):
            raise RegisterError.because(f"{MAX_WAITING_FOR_REGISTER} questions are waiting for it already")
        try:
            with aside():
                reply = self._call(write_vraag(vraag), "vraagResponse")
        finally:
            self._places.release()
        try:
            antwoord = read_antwoord(reply)
        except (ValueError, IndexError):
            raise RegisterError.because("its reply cannot be read") from None
        result = antwoord.resultaat
        if result.name == _FOUND and antwoord.lijsten:
            if (count := _COUNT.match(result.omschrijving)) and int(count[1]) != len(antwoord.lijsten):
                raise RegisterError.because("its result counts other persons than its reply has")
            return antwoord
        if result.name in WITHHELD:
            log.info("the register keeps a person from us: result %s", result.name)
        if result.name in (_NOBODY, *WITHHELD, *TOO_MANY, BROKEN_OFF):
            return Antwoord(result)
        # The register's own text can quote the question, so only the number of a rubriek is taken from it.
        refused = re.search(r"\b[0-9]{5,6}\b", result.omschrijving) if result.name == "X17" else None
        which = f", no right to rubriek {refused[0]}" if refused else ""
        raise RegisterError.because(f"result {result.letter[:1]}{result.code}{which}")

    def _call(self, message: bytes, expected: str) -> Node:
        try:
            login = b64encode(f"{self._user}:{self._password()}".encode()).decode()
        except BrpError as error:
            raise RegisterError.because(str(error)) from None
        replies: list[Node | None] = []
        headers = {"Authorization": f"Basic {login}"}
        with closing(Afleverpunt(self._url, self._tls, REGISTER_SECONDS, headers)) as service:
            failure = service.post(message, "", replies.append).failure
        if failure or replies[0] is None or replies[0].tag != f"{{{NAMESPACE}}}{expected}":
            raise RegisterError.because(failure or "its reply is not one of the ad hoc service")
        return replies[0]

    # The password.

    def _password(self) -> str:
        """Read the password. That happens for each call, so that a new one needs no restart."""
        try:
            password = text.decode(text.read_bytes(self._file, _MOST_PASSWORD_BYTES)).strip()
        except BrpError:  # Its text names the file, and somebody may have given the password itself.
            password = ""
        if not password:
            raise BrpError("--register-password-file must name a text file that can be read and holds the password")
        return password

    def password_days_left(self) -> int:
        """The whole days until the password expires, counted from the last change of its file."""
        try:
            return (wachtwoord.LIFETIME - timedelta(seconds=time.time() - self._file.stat().st_mtime)).days
        except OSError:
            return 0

    def password_warning(self) -> Cause | None:
        days = self.password_days_left()
        warning = Cause(
            "register.password",
            "the password for the register has {days} days left; change it with 'brp-gateway renew'",
            "Het wachtwoord voor het register is nog {days} dagen geldig. Wijzig het met 'brp-gateway renew'.",
            days=max(days, 0),
        )
        return warning if days <= PASSWORD_WARNING_DAYS else None

    def keep_warning(self, stop: threading.Event) -> None:
        """Log the warning about the password once a day, for as long as there is one."""
        while not stop.is_set():
            if warning := self.password_warning():
                log.warning("%s", warning)
            stop.wait(_DAY.total_seconds())

    def renew_password(self) -> None:
        """Have the register take a new, random password, and put it in the file.

        It is on disk before it is sent, because the register may take it without our hearing so.
        """
        password, file = "", self._file.resolve()
        while not wachtwoord.is_well_made(password):
            password = secrets.token_urlsafe()
        pending = file.with_name(f"{file.name}.new")
        in_doubt = f"If the register has taken the password in {pending}, move it to {file}; otherwise delete it"
        try:
            _write_like(file, pending, password)
        except FileExistsError:
            raise BrpError(f"an earlier change was not finished. {in_doubt}") from None
        message = f'<changePassword xmlns="{NAMESPACE}"><in0>{password}</in0></changePassword>'
        try:
            code = self._call(message.encode(), "changePasswordResponse").findtext("*/{*}code", "").strip()
        except RegisterError as error:
            raise BrpError(f"{error}. {in_doubt}") from None
        if not code.isdecimal():
            raise BrpError(f"the register's reply has no result. {in_doubt}")
        if int(code):
            pending.unlink()
            raise BrpError(f"the register refused the change with result {code}; the password stays as it was")
        pending.replace(file)


def _write_like(model: Path, new: Path, password: str) -> None:
    """Make a file with the owner and the mode of another, so that the server can read it too."""
    like = model.stat()
    with open(new, "x", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
        if os.geteuid() == 0:
            os.fchown(file.fileno(), like.st_uid, like.st_gid)
        new.chmod(like.st_mode)
        print(password, file=file, flush=True)
        os.fsync(file.fileno())
