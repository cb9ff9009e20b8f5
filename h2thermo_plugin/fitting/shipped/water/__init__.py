"""The fits of water, brine and their pairs."""
