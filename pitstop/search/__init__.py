"""Searches that find schedules."""
