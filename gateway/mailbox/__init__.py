"""Our mailbox at the national register (the BRP Berichten API): what comes from it, and what we send through it."""
