"""The pairs of the model "multifluid" that are our own."""
