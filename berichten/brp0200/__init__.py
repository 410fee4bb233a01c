"""BRP0200: reading person files, and writing persons and the messages around them."""
