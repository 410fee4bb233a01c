"""Speed, always as a ratio to a baseline in the same run. See `docs/reference/prestaties.md`."""
