"""Empties our mailbox at the national register (the BRP Berichten API) into the store."""
