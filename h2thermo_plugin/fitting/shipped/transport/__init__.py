"""The fits behind transport_reference.toml."""
