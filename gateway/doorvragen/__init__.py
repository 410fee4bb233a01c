"""Passing a question on to the register's ad hoc web service. `docs/doorvragen.md` describes it."""
