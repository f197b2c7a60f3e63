"""What a worker can be told. Each setting is also the variable PITSTOP_<NAME>."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict
from redis.connection import parse_url

BEATS_PER_LEASE = 8


class WorkerSettings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="PITSTOP_", env_ignore_empty=True, frozen=True, hide_input_in_errors=True
    )

    redis_url: str | None = Field(default=None, repr=False)
    threads: int | None = Field(default=None, ge=1)
    lease_seconds: float = Field(default=8, ge=0.5, le=3600)
    max_memory_mb: int = Field(default=4096, ge=0)
    heartbeat_file: Path | None = None
    log_level: Annotated[Literal["debug", "info", "warning", "error"], BeforeValidator(str.lower)] = "info"

    @field_validator("redis_url")
    @classmethod
    def _is_a_redis_url(cls, url: str | None) -> str | None:
        if url is not None:
            parse_url(url)
        return url

    @property
    def beat_seconds(self) -> float:
        return min(self.lease_seconds / BEATS_PER_LEASE, 1)
