"""Checks a message file against the XSD, and for what an XSD cannot say."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO

from lxml import etree

from berichten.adhoc import NAMESPACE as ADHOC_NAMESPACE
from berichten.base import BRP, InputError, Node, limits, mtom, xml
from berichten.stuf import BG_NAMESPACE, STUF_NAMESPACE
from gateway.schemas import Schemas
from gateway.validatie import adhoc, brp, stuf
from gateway.validatie.problem import LAST_STORED_LINE, SELECTED, Finding, Problem, problems

__all__ = ["Problem", "validate"]

_CHECKS: dict[str | None, Callable[[Node, Schemas], Iterator[Finding]]] = {
    xml.NAMESPACE: brp.findings,
    BG_NAMESPACE: stuf.findings,
    STUF_NAMESPACE: stuf.findings,
    ADHOC_NAMESPACE: adhoc.findings,
}
"""How to check a message, by its namespace."""

_CHUNK = 2**16
_RESULT_SET = "lvg_selVerwerkSelectieresultaatSet"
# The XSD can only judge whole messages, so each person of a result set takes its turn in this one.
_CARRIER = f"""<{_RESULT_SET} xmlns="{xml.NAMESPACE}">
<stuurgegevens>
  <zendendePartij>000000</zendendePartij><zendendeSysteem>-</zendendeSysteem>
  <ontvangendePartij>000000</ontvangendePartij>
  <referentienummer>00000000-0000-0000-0000-000000000000</referentienummer>
  <tijdstipVerzending>2000-01-01T00:00:00.000Z</tijdstipVerzending>
</stuurgegevens>
<selectiekenmerken>
  <soortSelectieresultaatSet>Resultaatset personen</soortSelectieresultaatSet>
  <volgnummerSelectieresultaatSet>1</volgnummerSelectieresultaatSet><soortSelectie>Standaard selectie</soortSelectie>
  <leveringsautorisatieIdentificatie>1</leveringsautorisatieIdentificatie><dienstIdentificatie>1</dienstIdentificatie>
  <selectietaakIdentificatie>1</selectietaakIdentificatie><selectieDatum>2000-01-01</selectieDatum>
</selectiekenmerken>
<geselecteerdePersonen/>
</{_RESULT_SET}>"""


def validate(path: Path, schemas: Schemas) -> Iterator[Problem]:
    """Every problem of a file that holds one message, bare or in a SOAP envelope."""
    try:
        with path.open("rb") as file:
            for message, passed in _pieces(file):
                check = _CHECKS.get(etree.QName(message).namespace, brp.findings)
                yield from problems(check(message, schemas), message, passed)
    except OSError as error:
        yield Problem("file", error.strerror or "cannot be read")
    except InputError as error:
        yield Problem("XML", error.cause, error.line)


def _pieces(file: IO[bytes]) -> Iterator[tuple[Node, int]]:
    """The message, with the number of selected persons that came before it as small messages of their own."""
    unread = passed = 0

    def chunks() -> Iterator[bytes]:
        nonlocal unread
        for chunk in iter(partial(file.read, _CHUNK), b""):
            if not (unread or passed) and mtom.is_package(chunk):
                raise InputError(mtom.REFUSED, line=1)
            unread += len(chunk)
            if unread > limits.MAX_PERSON_BYTES:
                raise InputError(
                    f"the message, or one person of a result set, is over {limits.MAX_PERSON_BYTES >> 20} MiB"
                )
            yield chunk
        if not unread and not passed:
            raise InputError("there is no XML: it is empty")

    carrier = etree.fromstring(_CARRIER)
    for node in xml.stream(chunks(), SELECTED):
        if (holder := node.getparent()) is None:
            xml.refuse_deep_nesting(node)
            yield _in_fault(xml.unwrap(node)), passed
        # The parser is still busy behind this person, so it is the one before that can be taken out.
        elif (before := node.getprevious()) is not None and before.tag == SELECTED and _is_in_result_set(before):
            carrier[-1][:] = [before]
            carrier[-1].sourceline = min(holder.sourceline or 1, LAST_STORED_LINE)  # type: ignore[misc]
            yield carrier, passed
            unread, passed = 0, passed + 1


def _in_fault(message: Node) -> Node:
    """The Fo02 or Fo03 of a StUF fault, and otherwise the message itself."""
    detail = message.find(f"*/{{{STUF_NAMESPACE}}}*") if xml.local(message) == "Fault" else None
    return message if detail is None else detail


def _is_in_result_set(selected: Node) -> bool:
    tags = [holder.tag for holder in selected.iterancestors()]
    return tags[:2] == [BRP + "geselecteerdePersonen", BRP + _RESULT_SET]
