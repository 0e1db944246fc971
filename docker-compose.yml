# cp .env.example .env, fill it in, then: docker compose up --detach --build
name: refmine

x-refmine: &refmine
  build:
    context: .
    args:
      TORCH_INDEX_URL: ${TORCH_INDEX_URL:-}
  # Without an init process, nothing would reap what a job starts.
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: .env
  environment:
    DATABASE_URL: postgres://refmine:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/refmine
    CELERY_BROKER_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    REFMINE_SECRET_KEY: ${REFMINE_SECRET_KEY:?set it in .env}
    # Scratch space only, and each container's own: stored files are in the database.
    REFMINE_DATA_DIR: /data
    REFMINE_LOG_FORMAT: ${REFMINE_LOG_FORMAT:-json}
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_healthy}

x-background: &background
  <<: *refmine
  # People who wait for a page come first.
  cpu_shares: 256
  # A job hands itself back at its next step.
  stop_grace_period: 1m
  healthcheck:
    # The file is touched after each sweep that reached the database.
    test: [CMD-SHELL, "find /data/alive -mmin -2 | grep -q ."]
    interval: 30s
    start_period: 2m

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    command: [postgres, -c, shared_buffers=1GB, -c, max_wal_size=4GB, -c, max_connections=200]
    shm_size: 512mb
    environment:
      POSTGRES_USER: refmine
      POSTGRES_DB: refmine
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, which the image opens only once it has made the database.
      test: [CMD, pg_isready, --host=127.0.0.1, --port=5432, --username=refmine]
      interval: 5s
      start_period: 1m

  redis:
    image: redis:7
    restart: unless-stopped
    # Its messages only wake workers, so it keeps nothing on disk.
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli -h 127.0.0.1 -p 6379 ping | grep -q PONG"]
      interval: 5s

  web:
    <<: *refmine
    command: [refmine, serve, --host=0.0.0.0, --port=8000, --no-workers]
    ports: ["${WEB_ADDRESS:-127.0.0.1:8000}:8000"]
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.urlopen('http://127.0.0.1:8000/readyz', timeout=10)
      interval: 15s
      start_period: 2m

  worker:
    <<: *background
    command: [refmine, manage, worker, --queue=cpu, --concurrency=2]
    deploy:
      replicas: ${WORKERS:-2}

  trainer:
    <<: *background
    command: [refmine, manage, worker, --queue=gpu, --concurrency=1, --device=cpu]
    deploy:
      replicas: ${CPU_TRAINERS:-1}

  gpu-worker:
    <<: *background
    profiles: [gpu]
    # It refuses to start without a GPU that works.
    command: [refmine, manage, worker, --queue=gpu, --concurrency=1, --device=cuda]
    deploy:
      resources:
        reservations:
          devices: [{driver: nvidia, count: 1, capabilities: [gpu]}]

  scheduler:
    <<: *background
    command: [refmine, manage, scheduler]

volumes:
  database:
