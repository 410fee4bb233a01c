"""Selections. `beheer` plans and decides on tasks, `run` runs them and `protocolleren` records their delivery."""
