"""Why a delivery failed, in English and in Dutch. No text quotes the partner's answer, which may name the person."""

import errno
import http.client
import socket
import ssl

from berichten.base import Cause
from gateway.limits import MAX_ANSWER_BYTES


class NotTaken(Exception):
    """An answer shows that the partner has not taken the message, or may hide that. The argument is the cause."""


FAULT = Cause("levering.fault", "a SOAP fault", "De partner antwoordde met een foutbericht.")
CUT_OFF = Cause("levering.cut_off", "the answer is cut off", "De verbinding brak af voordat het antwoord er was.")
TOO_LONG = Cause(
    "levering.too_long",
    "the answer is longer than {size} MiB",
    "Het antwoord van de partner is langer dan {size} MiB.",
    size=MAX_ANSWER_BYTES >> 20,
)
NEEDS_HTTPS = Cause(
    "levering.needs_https",
    "an afleverpunt on another machine must use https",
    "Een afleverpunt op een andere machine moet https gebruiken.",
)
OUR_SENDING = Cause(
    "levering.gateway",
    "the gateway failed while it sent this message",
    "Er ging in de gateway zelf iets mis bij het verzenden.",
)
_OUT_OF_MEANS = (errno.EMFILE, errno.ENFILE, errno.ENOMEM, errno.ENOBUFS)
"""The errors which mean that our own machine cannot make a connection, whoever the partner is."""
_NOT_ADMITTED = (http.HTTPStatus.UNAUTHORIZED, http.HTTPStatus.FORBIDDEN)
_DUTCH_BY_CLASS: dict[type[Exception], tuple[str, str]] = {  # A class stands before the one that it derives from.
    ssl.SSLCertVerificationError: ("certificate", "Het certificaat van de partner wordt niet vertrouwd."),
    ssl.SSLError: ("tls", "De beveiligde verbinding kwam niet tot stand."),
    socket.gaierror: ("unknown_host", "De naam van het afleverpunt is niet te vinden."),
    ConnectionResetError: ("cut_off", CUT_OFF.dutch),
    BrokenPipeError: ("cut_off", CUT_OFF.dutch),
    OSError: ("unreachable", "Het afleverpunt is niet bereikbaar."),
    ValueError: ("address", "Het adres van het afleverpunt is niet bruikbaar."),
}


def unreadable(how: str) -> Cause:
    """An answer that cannot be read. `how` completes the English sentence, such as "cannot be unpacked"."""
    return Cause("levering.unreadable", "the answer {how}", "Het antwoord van de partner is niet te lezen.", how=how)


def of_status(status: int) -> Cause:
    if status in _NOT_ADMITTED:
        dutch = "De partner laat de gateway niet toe (HTTP {status})."
    else:
        dutch = "De partner antwoordde met een foutcode (HTTP {status})."
    return Cause("levering.http", "HTTP {status}", dutch, status=status)


def of_connection(error: Exception, timeout: float) -> Cause:
    """The cause of an error while connecting, sending or reading. Its English is that of the system."""
    if isinstance(error, TimeoutError):
        english = "no whole answer within {seconds:g} seconds"
        return Cause("levering.timeout", english, "De partner antwoordde niet op tijd.", seconds=timeout)
    if isinstance(error, http.client.IncompleteRead):
        return CUT_OFF
    if error.args and isinstance(error.args[0], Cause):
        return error.args[0]
    if isinstance(error, OSError) and error.errno in _OUT_OF_MEANS:
        return Cause(
            "levering.gateway", "{text}", "De machine van de gateway kan geen verbinding meer openen.", text=str(error)
        )
    for kind, (code, dutch) in _DUTCH_BY_CLASS.items():
        if isinstance(error, kind):
            return Cause(f"levering.{code}", "{text}", dutch, text=str(error))
    return unreadable("is not HTTP")


def of_our_check(error: Exception) -> Cause:
    """The gateway's own failure to check a message, as when its stored person is damaged."""
    dutch = "De gateway kon het bericht niet controleren voor verzending ({kind})."
    return Cause("levering.gateway", "it cannot be checked ({kind})", dutch, kind=type(error).__name__)
