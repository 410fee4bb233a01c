"""Deliveries on our own initiative: making the messages that a change causes, and getting them to the partner."""
