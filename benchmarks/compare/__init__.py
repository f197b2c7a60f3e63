"""Sets `auto` beside CP-SAT, PyVRP and the papers' best methods, and writes `docs/benchmarks.md`."""
