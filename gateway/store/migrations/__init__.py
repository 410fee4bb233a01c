"""The Alembic migrations. `docs/ontwikkelen.md` tells how to add one."""
