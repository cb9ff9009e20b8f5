"""From names or from a thermo flasher to one of ours, with the source of each parameter."""
