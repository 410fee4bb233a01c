"""Each module here declares one `ENDPOINT`, and is found by itself."""

import pkgutil
from importlib import import_module

from gateway.server.endpoint import Endpoint


def find_all() -> list[Endpoint]:
    return [import_module(f"{__name__}.{module.name}").ENDPOINT for module in pkgutil.iter_modules(__path__)]
