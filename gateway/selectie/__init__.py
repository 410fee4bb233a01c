"""Selections. `lifecycle` plans and decides on tasks, `run` runs them and `protocollering` records their delivery."""
