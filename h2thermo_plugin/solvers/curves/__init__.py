"""Searches along a curve: envelopes, tie lines, critical loci, and a vapour fraction on an isotherm or isobar."""
