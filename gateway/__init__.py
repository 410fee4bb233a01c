"""The part of the gateway that does I/O: SOAP, diensten, selections, deliveries, store, console and command line."""
