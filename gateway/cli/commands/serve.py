from typing import Any

from gateway import settings
from gateway.cli.setting_flags import SettingsFile, add_flags


def command(file: SettingsFile = None, **given: Any) -> None:
    """Answer partners over SOAP, and send them their deliveries."""
    from gateway.server.run import serve

    given["proxy"] = [address for each in given["proxy"] or () for address in each.replace(",", " ").split()] or None
    serve(settings.load(file, **given))


add_flags(command)
