"""Everything with I/O: SOAP, diensten, selections, deliveries, store, console and command line."""
