"""Measurements, and the problems that they run on."""
