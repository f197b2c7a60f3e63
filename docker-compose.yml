# More workers: docker compose up --scale worker=4
name: pitstop

x-pitstop: &pitstop
  build: .
  init: true
  restart: unless-stopped
  # Long enough for a worker to hand its solve back.
  stop_grace_period: 20s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  read_only: true
  tmpfs: [/tmp]
  depends_on:
    redis:
      condition: service_healthy

services:
  api:
    <<: *pitstop
    command: [serve, --workers, "0"]
    environment:
      PITSTOP_REDIS_URL: redis://redis:6379
      PITSTOP_API_KEYS:
    # Set PITSTOP_API_KEYS before you open it to other hosts with PITSTOP_PUBLISH=8000.
    ports: ["${PITSTOP_PUBLISH:-127.0.0.1:8000}:8000"]
    networks: [default, store]

  worker:
    <<: *pitstop
    command: [worker]
    environment:
      PITSTOP_REDIS_URL: redis://redis:6379
      PITSTOP_HEARTBEAT_FILE: /tmp/heartbeat
      PITSTOP_THREADS: ${PITSTOP_THREADS:-2}
    healthcheck:
      test: [CMD, python, -c, "import os, time; assert time.time() - os.path.getmtime(os.environ['PITSTOP_HEARTBEAT_FILE']) < 15"]
      interval: 10s
      timeout: 5s
      start_period: 20s
    networks: [store]

  redis:
    image: valkey/valkey:8-alpine
    command: [valkey-server, --appendonly, "yes", --appendfsync, always, --maxmemory-policy, noeviction]
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, "valkey-cli ping | grep -q PONG"]
      interval: 2s
      timeout: 3s
      start_period: 60s
    volumes: ["solves:/data"]
    networks: [store]

networks:
  # No route leads in from outside.
  store:
    internal: true

volumes:
  solves:
