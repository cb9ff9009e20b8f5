"""The forms of viscosity and thermal conductivity."""
