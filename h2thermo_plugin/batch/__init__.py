"""`evaluate`: its kernel, which may be compiled, and its threads."""
