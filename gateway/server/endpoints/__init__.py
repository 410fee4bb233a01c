"""Each module here declares one `ENDPOINT`, and is found by itself."""

import pkgutil
from functools import cache
from importlib import import_module

from berichten.base import Node
from gateway.server.endpoint import Endpoint


@cache
def find_all() -> list[Endpoint]:
    return [import_module(f"{__name__}.{module.name}").ENDPOINT for module in pkgutil.iter_modules(__path__)]


def find_for(message: Node) -> Endpoint | None:
    """The one that answers this message, or else one that has a fault for it."""
    offering = [each for each in find_all() if each.offers(message)]
    declining = [each for each in find_all() if each.declines(message)]
    return next(iter(offering + declining), None)
