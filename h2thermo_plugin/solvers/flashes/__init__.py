"""Searches for one state."""
