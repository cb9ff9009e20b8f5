"""What hands the equations and the solvers to numba.

Code that may be compiled keeps to this subset of Python:

- floats, integers, booleans, tuples and NamedTuples, whose methods are compiled too; `math`, `min`, `max`, `abs`;
- `for ... in range(...)`, `while` and `if`, but no `:=`; calls of plain functions with every argument by position;
- rows and tables of floats, with only `len(x)`, `x[i]` and `x[i][j]` for indices from zero up. There are no slices,
  comprehensions or iteration over them, and an integer kept in one is read back with `int`;
- scratch space from `correlations.arrays`. It lives until the function that asked for it returns, so it
  must not be returned, or asked for inside a loop.

It does not raise, and guards against what would in Python (the logarithm of zero, an overflow, a division by zero), so
that plain and compiled runs take the same path.
"""
