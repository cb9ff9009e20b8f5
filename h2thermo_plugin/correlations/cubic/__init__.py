"""Peng-Robinson: its attraction, mixing rule, roots and departure functions."""
