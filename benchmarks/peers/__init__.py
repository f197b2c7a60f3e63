"""What a user would pick instead of Pitstop: CP-SAT and PyVRP, on the five published problems.

They run in a process of their own, as OR-Tools and highspy each bring a copy of HiGHS, and the two clash.
Only the models and `cp_sat` import a solver.
"""
