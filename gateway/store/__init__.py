"""The store: SQLite by default, PostgreSQL for several machines. Each module holds its tables and their queries."""

from gateway.store.database import Store, StoreError

__all__ = ["Store", "StoreError"]
