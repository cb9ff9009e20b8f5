"""A cubic model's constants in other programs' formats, and what each format loses."""
