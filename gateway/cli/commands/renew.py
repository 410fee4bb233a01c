"""`brp-gateway renew`: change our password for the register's ad hoc service."""

from typing import Any

from gateway import settings
from gateway.cli.setting_flags import SettingsFile, add_flags


def command(file: SettingsFile = None, **given: Any) -> None:
    """Change our password for the register's ad hoc service, there and in its file."""
    from gateway.doorvragen.client import Client

    chosen = settings.load(file, **given)
    chosen.check_register()
    Client(chosen).renew_password()
    print("The register has taken a new password. A running server uses it at once.")


add_flags(command, lambda name: name.startswith("register_") and name != "register_rubrieken")
