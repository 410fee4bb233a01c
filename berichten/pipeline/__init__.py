"""From a full person to what one partner may see. `steps` gives the order of the rules."""
