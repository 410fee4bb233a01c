"""The Alembic migrations. `docs/reference/ontwikkelen.md` tells how to add one."""
