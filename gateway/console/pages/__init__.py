"""Each module has a `blueprint` with the routes of one subject."""
