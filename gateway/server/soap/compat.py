"""Spyne 2.14 on any of our Pythons: its own `six.moves` fails from 3.12 on, and 3.13 has no `cgi`."""

import sys
import warnings
from importlib import import_module
from types import ModuleType

from werkzeug.http import parse_options_header

for _name in ("collections.abc", "http.cookies", "urllib.parse", "urllib.error", "urllib.request"):
    _alias = _name if _name.startswith("urllib") else _name.replace(".", "_")
    sys.modules[f"spyne.util.six.moves.{_alias}"] = import_module(_name)

_cgi = ModuleType("cgi")
vars(_cgi)["parse_header"] = parse_options_header
sys.modules.setdefault("cgi", _cgi)

with warnings.catch_warnings(action="ignore"):
    import spyne
    from spyne.protocol.soap import Soap11
    from spyne.server.wsgi import WsgiApplication

if sys.modules["cgi"] is _cgi:
    del sys.modules["cgi"]

# Spyne would run a full garbage collection every second.
spyne.const.MIN_GC_INTERVAL = float("inf")

__all__ = ["Soap11", "WsgiApplication", "spyne"]
