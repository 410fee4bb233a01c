"""Searching: what a zoekvraag must keep to, and whether a person meets it."""
