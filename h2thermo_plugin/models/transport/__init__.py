"""Viscosity and conductivity: a mixture's numbers for each form, and thermo's property objects on them."""
