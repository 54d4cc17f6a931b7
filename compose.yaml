# The dashboard with Redis and a Dask cluster: docker compose up --build
# Redis and Dask take code from whoever reaches them, so they are on a closed network.

x-rmtcov: &rmtcov
  build: .
  read_only: true
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  networks: [inside]
  logging: &logging
    driver: local  # rotates its files

services:
  app:
    <<: *rmtcov
    # Docker publishes on an IP address only. If RMTCOV_HOST is a name, set RMTCOV_PUBLISH_IP.
    ports: ["${RMTCOV_PUBLISH_IP:-${RMTCOV_HOST:-0.0.0.0}}:${RMTCOV_PORT:-8050}:8050"]
    networks: [outside, inside]
    volumes: ["data:/data"]
    environment:
      RMTCOV_REDIS_URL: ${RMTCOV_REDIS_URL-redis://redis:6379/0}
      RMTCOV_SCHEDULER: ${RMTCOV_SCHEDULER-tcp://scheduler:8786}
      RMTCOV_CACHE_DIR: ${RMTCOV_CACHE_DIR:-/data/cache}
      RMTCOV_CACHE_MB: ${RMTCOV_CACHE_MB:-}
      RMTCOV_HEAVY_SLOTS: ${RMTCOV_HEAVY_SLOTS:-}
      RMTCOV_PASSWORD: ${RMTCOV_PASSWORD:-}
      RMTCOV_PATH_PREFIX: ${RMTCOV_PATH_PREFIX:-}
      RMTCOV_SLOW_SECONDS: ${RMTCOV_SLOW_SECONDS:-}
      RMTCOV_UPLOADS_MB: ${RMTCOV_UPLOADS_MB:-}
      RMTCOV_UPLOAD_MINUTES: ${RMTCOV_UPLOAD_MINUTES:-}
      RMTCOV_WARM: ${RMTCOV_WARM:-}
      RMTCOV_WORKERS: ${RMTCOV_WORKERS:-}
    depends_on: [redis, scheduler]

  redis:
    image: redis:7-alpine
    command: ["redis-server", "--save", "", "--maxmemory", "2gb", "--maxmemory-policy", "volatile-lru"]
    read_only: true
    restart: unless-stopped
    networks: [inside]
    logging: *logging

  scheduler:
    <<: *rmtcov
    command: ["dask", "scheduler", "--port", "8786", "--no-dashboard"]
    healthcheck: {disable: true}

  worker:
    <<: *rmtcov
    # Dask's default is the host's memory over its cores, which may be less than one batch needs.
    command: ["dask", "worker", "tcp://scheduler:8786", "--nthreads", "1", "--memory-limit", "4GiB",
              "--no-dashboard"]
    healthcheck: {disable: true}
    cpu_shares: 128  # on a shared host, the sliders come first
    depends_on: [scheduler]
    deploy: {replicas: 2}

networks:
  outside: {}
  inside: {internal: true}

volumes:
  data: {}
