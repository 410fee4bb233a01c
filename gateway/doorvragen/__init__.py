"""Passing a question on to the register's ad hoc web service. `docs/reference/doorvragen.md` describes it."""
