"""What the store needs of a PostgreSQL server, whatever its administrator has set."""

from typing import Any

import sqlalchemy as sa

from berichten.base import BrpError

_SESSION = {
    # A lone query is a transaction of its own, and at a stricter level it could fail for a concurrent one.
    "default_transaction_isolation": "read committed",
    # A lock is held by a session that is idle on purpose. Servers before version 14 do not have this setting.
    "idle_session_timeout": "0",
    # A selection keeps a snapshot open, in a transaction that is idle while its workers read.
    "idle_in_transaction_session_timeout": "0",
    # Neither may a backup or a selection be ended for its length. Servers before version 17 do not have this setting.
    "transaction_timeout": "0",
    # A machine that dies closes no connection. By the system's default, its locks would then stay for two hours.
    "tcp_keepalives_idle": "60",
    "tcp_keepalives_interval": "10",
    "tcp_keepalives_count": "3",
}
_PROBES = 5


def without_secrets(url: sa.URL) -> str:
    """Write a URL for use in messages. It keeps only the parameters that say where the database is."""
    return str(url.difference_update_query(url.query.keys() - {"host", "port", "dbname", "service"}))


def connect_args(url: sa.URL) -> dict[str, object]:
    """The driver's arguments. Keepalives notice a silent server, and keep an idle session open in a firewall."""
    defaults = {"connect_timeout": 5, "keepalives_idle": 60, "keepalives_interval": 10, "keepalives_count": 3}
    return {name: value for name, value in defaults.items() if name not in url.query} | {"client_encoding": "utf8"}


def set_up_session(connection: Any, _: object) -> None:
    values = ", ".join(f"('{name}', '{value}')" for name, value in _SESSION.items())
    connection.execute(
        f"SELECT set_config(name, value, false) FROM (VALUES {values}) AS wanted (name, value) "
        "WHERE current_setting(name, true) <> value"
    )
    connection.commit()


def require_fit(db: sa.Connection, name: str, *, is_new: bool) -> None:
    """Refuse a database that the store cannot work in. An existing store may have a real encoding other than UTF8."""
    encoding = db.scalar(sa.select(sa.func.current_setting("server_encoding")))
    if encoding == "SQL_ASCII" or (is_new and encoding != "UTF8"):
        raise BrpError(
            f"the database at {name} has encoding {encoding}, and the names of persons need UTF8; "
            "make one with 'createdb --encoding UTF8 --template template0'"
        )
    if _shares_sessions(db):
        raise BrpError(
            f"the database at {name} is behind a pooler in transaction or statement mode, where locks do not hold; "
            "connect to PostgreSQL itself, or give PgBouncer 'pool_mode = session'"
        )


def _shares_sessions(db: sa.Connection) -> bool:
    """Whether a pooler shares sessions: two connections then meet one server process, or one meets two."""
    process = sa.select(sa.func.pg_backend_pid())
    driver: Any = db.connection.driver_connection
    if db.scalar(process) == driver.info.backend_pid:  # A pooler introduces itself with a number of its own.
        return False
    with db.engine.connect() as other:
        seen = {(db.scalar(process), other.scalar(process)) for _ in range(_PROBES)}
    return len(seen) > 1 or any(ours == theirs for ours, theirs in seen)
