"""Subclasses of thermo's flashers, and the searches that serve each specification."""
