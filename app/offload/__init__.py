"""Work that would stall the event loop, done in other processes. A thread would still hold the GIL."""

from app.offload.pool import OffloadInterruptedError, OffloadPool

__all__ = ["OffloadInterruptedError", "OffloadPool"]
