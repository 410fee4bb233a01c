"""The commands that only try things out: the demo, replaying, the sandbox, the generator and the receiver."""
