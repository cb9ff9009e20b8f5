"""Peng-Robinson with a model's constants, as thermo's equations of state and phases."""
