"""Every warning that a result can carry, and when it is given.

A `records.Limit` is one such warning. A flasher's `ledger.Ledger` holds those that its components and model could give,
decides which apply to a state, and gives each once. The other modules make the limits of one subject, with their rules,
which `rules` gathers and which can be compiled.
"""
