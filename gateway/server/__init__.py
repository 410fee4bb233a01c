"""The SOAP server. `run` starts it, `app` has its routes, and `exchange` takes one request from bytes to reply."""
