"""The multi-fluid model as thermo's phases. Users of the cubics never load it."""
