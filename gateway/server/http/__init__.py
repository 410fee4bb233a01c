"""HTTP under gunicorn: our worker, its connections, and the body of a request."""
