"""API keys, and the owner of solves that each stands for."""

import hashlib
import hmac
from collections.abc import Iterable

from app.errors import ApiError

EVERYONE = "everyone"


def _owner_name(key: str) -> str:
    """Redis holds this name, so it is made slow to work a weak key out of it."""
    return hashlib.pbkdf2_hmac("sha256", key.encode(), b"pitstop owner", 100_000, 16).hex()


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode()).digest()


class Keys:
    def __init__(self, keys: Iterable[str]) -> None:
        self._owners = [(_digest(key), _owner_name(key)) for key in keys]

    def owner(self, key: str | None) -> str:
        if not self._owners:
            return EVERYONE
        # Digests have one length and all are compared, so the time taken says nothing about any key.
        given = _digest(key or "")
        owners = [owner for digest, owner in self._owners if hmac.compare_digest(digest, given)]
        if not owners:
            message = "Send a valid API key in the header `Authorization: Bearer KEY`."
            raise ApiError(401, "unauthorized", message, {"WWW-Authenticate": "Bearer"})
        return owners[0]
