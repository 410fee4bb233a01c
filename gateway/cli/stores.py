"""The store behind a command."""

from pathlib import Path

from gateway import loading
from gateway.store import Store


def open_store(db: str | None, personen: list[Path] | None = None) -> Store:
    """A throwaway store with the given person files, or else the existing store at `db`."""
    if not personen:
        return Store.open(db, create=False)
    store = Store.throwaway()
    loading.load_personen(store, loading.read_files(personen))
    return store
