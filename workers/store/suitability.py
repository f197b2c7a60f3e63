"""Whether a Redis server can keep the store's promises."""

from redis import AuthenticationError, Redis

from workers.store.connections import reaching_redis


class UnsuitableRedisError(Exception):
    """Waiting will not help."""


def shortcomings(redis: Redis) -> list[str]:
    """Sentences on how this server could lose solves. Raises StoreUnavailableError until it answers."""
    with reaching_redis():
        try:
            redis.ping()
            info = redis.info()
        except AuthenticationError as error:
            raise UnsuitableRedisError("Redis refused the user name or password in its URL.") from error
    if int(str(info["redis_version"]).split(".")[0]) < 7:
        raise UnsuitableRedisError(f"Redis 7 or later is needed, and this is {info['redis_version']}.")
    if info.get("cluster_enabled"):
        raise UnsuitableRedisError("Redis runs in cluster mode; a single server is needed.")
    found = []
    if not info.get("aof_enabled"):
        found.append("Redis will lose solves if it restarts. Set appendonly yes and appendfsync always.")
    if info.get("maxmemory") and info.get("maxmemory_policy") != "noeviction":
        found.append("Redis will drop solves when it is full. Set maxmemory-policy noeviction.")
    return found
