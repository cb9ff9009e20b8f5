"""Blends as fluids of TESPy."""
