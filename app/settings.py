"""What the service can be told. Each setting is also the variable PITSTOP_<NAME>."""

from dataclasses import fields
from pathlib import Path

from pydantic import Field, PositiveFloat, PositiveInt, SecretStr, field_validator

from pitstop.limits import Limits
from workers.settings import WorkerSettings

CENTURY_SECONDS = 100 * 366 * 86_400


class Settings(WorkerSettings):
    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    workers: int | None = Field(default=None, ge=0)
    data_dir: Path = Path(".pitstop")
    redis_memory_mb: int = Field(default=2048, ge=0)
    api_keys: SecretStr | None = None
    retention_seconds: float = Field(default=7 * 86_400, ge=1, le=CENTURY_SECONDS)
    offload_processes: int = Field(default=2, ge=1)

    max_queued: PositiveInt = 1_000
    max_body_bytes: PositiveInt = 64 * 2**20
    max_offload_seconds: PositiveFloat = 300
    max_jobs: PositiveInt = Limits.max_jobs
    max_machines: PositiveInt = Limits.max_machines
    max_families: PositiveInt = Limits.max_families
    max_rules: PositiveInt = Limits.max_rules
    max_rows: PositiveInt = Limits.max_rows
    max_nesting: PositiveInt = Limits.max_nesting
    max_string_length: PositiveInt = Limits.max_string_length
    max_time_limit: PositiveFloat = Limits.max_time_limit
    max_threads: PositiveInt = Limits.max_threads

    @field_validator("api_keys")
    @classmethod
    def _names_a_key(cls, keys: SecretStr | None) -> SecretStr | None:
        if keys is not None and not keys.get_secret_value().replace(",", "").strip():
            raise ValueError("it holds no key; unset it to run without keys")
        return keys

    @property
    def keys(self) -> list[str]:
        listed = self.api_keys.get_secret_value().split(",") if self.api_keys else []
        return [key.strip() for key in listed if key.strip()]

    @property
    def limits(self) -> Limits:
        return Limits(**self.model_dump(include={limit.name for limit in fields(Limits)}))
