"""The rules, each under its number. `berichten.pipeline` says in which order they apply."""
