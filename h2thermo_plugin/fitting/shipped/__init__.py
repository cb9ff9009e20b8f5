"""The refit of the numbers that h2thermo ships."""
