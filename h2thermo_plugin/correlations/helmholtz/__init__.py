"""The multi-fluid model: reference equations in the Helmholtz energy, mixed as in GERG-2008."""
