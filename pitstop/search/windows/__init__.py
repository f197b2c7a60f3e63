"""The search for shops whose windows are independent, where a move costs two windows and not all jobs."""

from pitstop.search.windows.policy import fits, search

__all__ = ["fits", "search"]
