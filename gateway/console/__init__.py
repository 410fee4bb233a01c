"""The operator's console: a Flask application, in Dutch, behind a login."""
