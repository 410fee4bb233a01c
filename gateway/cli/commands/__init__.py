"""One module for each subcommand. Heavy libraries are imported inside the functions, so that a command starts fast."""
