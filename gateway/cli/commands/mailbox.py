"""`brp-gateway mailbox`: fetch the register's messages, and send ours."""

import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from berichten.autorisatie import Autorisatie
from gateway import settings
from gateway.cli.setting_flags import SettingsFile, add_flags


def command(
    follow: Annotated[bool, typer.Option("--follow", help="Go on fetching until stopped.")] = False,
    file: SettingsFile = None,
    **given: Any,
) -> None:
    """Empty our mailbox at the register into the store, and send what waits. `serve` can do this too."""
    from gateway import loading
    from gateway.mailbox import anew
    from gateway.mailbox.fetcher import Fetcher
    from gateway.store import Store, mailbox

    chosen, stop = settings.load(file, **given), threading.Event()
    chosen.check_mailbox()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: stop.set())
    with _following(chosen.autorisatie, stop) as get_autorisatie:
        store = Store.open(chosen.db)
        fetcher = Fetcher(store, chosen, get_autorisatie)
        try:
            (fetcher.follow if follow else fetcher.once)(stop)
        finally:
            print(
                f"Fetched {fetcher.outcomes.total()} messages into {store.name}: {loading.summary(fetcher.outcomes)}."
            )
    with store.read() as db:
        state, gap = mailbox.state(db), anew.gap(db)
    if fetcher.sent:
        print(f"Offered {fetcher.sent} messages to the mailbox.")
    if gap:
        print(gap.warning, file=sys.stderr)
    if state and (state.other or state.refused):
        print(f"In the mailbox stay {state.other} of another type or sender, and {state.refused} that cannot be used.")
    raise typer.Exit(1 if fetcher.refused and not follow else 0)


@contextmanager
def _following(file: str | None, stop: threading.Event) -> Iterator[Callable[[], Autorisatie] | None]:
    """Follow the authorisation file, so that a change of it holds at once, as it does in the server."""
    from gateway.server.reload import AutorisatieFile

    if not file:
        yield None
        return
    with tempfile.TemporaryDirectory(prefix="brp-gateway-") as scratch:
        followed = AutorisatieFile(Path(file), Path(scratch, "autorisatie.toml"))
        threading.Thread(target=followed.follow, args=[stop], daemon=True).start()
        yield lambda: followed.current


add_flags(command, lambda name: name in ("db", "autorisatie") or name.startswith("mailbox_"))
