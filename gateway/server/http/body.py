"""The bytes of a request, whether it is counted or chunked, plain or gzipped."""

import gzip
import io
import zlib
from wsgiref.types import WSGIEnvironment

from gunicorn.http.errors import ParseException

from berichten.base import Node
from gateway.limits import MAX_REQUEST_BYTES, MAX_REQUEST_NODES
from gateway.server.endpoint import Fault, refusal

_BROKEN = (OSError, ParseException)


def _too_large(limit: int) -> Fault:
    return refusal(f"the request is larger than the limit of {limit >> 10} KiB")


def require_small(root: Node, size: int) -> None:
    """What holds for all but a bron."""
    if size > MAX_REQUEST_BYTES:
        raise _too_large(MAX_REQUEST_BYTES)
    if size > MAX_REQUEST_NODES * len("<a/>") and root.xpath(f"count(//*) + count(//@*) > {MAX_REQUEST_NODES}"):
        raise refusal(f"the request has more than {MAX_REQUEST_NODES} elements and attributes")


def read(environ: WSGIEnvironment, limit: int) -> bytes:
    length = int(environ.get("CONTENT_LENGTH") or 0)
    if length > limit:
        raise _too_large(limit)
    try:
        data: bytes = environ["wsgi.input"].read(limit + 1)
    except _BROKEN:
        raise refusal("the body did not arrive whole") from None
    if len(data) < length:
        raise refusal("the body is shorter than its Content-Length")
    if len(data) <= limit:
        data = _decode(data, environ.get("HTTP_CONTENT_ENCODING", "").strip().lower(), limit)
    if len(data) > limit:
        raise _too_large(limit)
    return data


def _decode(data: bytes, coding: str, limit: int) -> bytes:
    if coding in ("", "identity"):
        return data
    if coding not in ("gzip", "x-gzip"):
        raise refusal("gzip is the only Content-Encoding that the gateway reads")
    try:
        return gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
    except (OSError, EOFError, zlib.error):
        raise refusal("the body is not valid gzip") from None
