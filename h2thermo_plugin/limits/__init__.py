"""Every warning that a result can carry, and when it is given."""
