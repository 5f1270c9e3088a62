# Runs the service on one machine: a web server, workers and PostgreSQL.
# See docs/operators/deployment.md.
#
#     cp .env.example .env    # then set a password in .env
#     docker compose up --detach
#     docker compose logs web # shows the first staff token

x-grader: &grader
  image: ${GRADER_IMAGE:-huffman-grader-service}
  environment:
    GRADER_DATABASE_URL: postgresql://grader@db/grader
    PGPASSWORD: ${GRADER_DATABASE_PASSWORD:?Set GRADER_DATABASE_PASSWORD in .env}
    GRADER_PUBLIC_URL: ${GRADER_PUBLIC_URL:-}
    GRADER_MAX_UPLOAD_MB: ${GRADER_MAX_UPLOAD_MB:-}
    GRADER_UPLOADS_PER_MINUTE: ${GRADER_UPLOADS_PER_MINUTE:-}
    GRADER_JOB_SECONDS: ${GRADER_JOB_SECONDS:-}
    GRADER_STALLED_SECONDS: ${GRADER_STALLED_SECONDS:-}
    GRADER_FETCH_SECONDS: ${GRADER_FETCH_SECONDS:-}
    GRADER_GITHUB_URL: ${GRADER_GITHUB_URL:-}
    GRADER_GITHUB_TOKEN: ${GRADER_GITHUB_TOKEN:-}
    GRADER_GITLAB_URL: ${GRADER_GITLAB_URL:-}
    GRADER_GITLAB_TOKEN: ${GRADER_GITLAB_TOKEN:-}
  restart: unless-stopped
  init: true
  read_only: true
  tmpfs:
    - /tmp:size=1g,mode=1777
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: &logging
    driver: json-file
    options: {max-size: 20m, max-file: "5"}

services:
  web:
    <<: *grader
    # Only this service builds the image. Compose builds in parallel, so a second build of the same
    # tag could fail with "already exists".
    build:
      context: .
      args:
        BASE: ${GRADER_BASE_IMAGE:-python:3.11-slim}
        PACKAGES: ${GRADER_PACKAGES:-}
    depends_on:
      db: {condition: service_healthy}
    command: [grader, serve, --host, 0.0.0.0]
    ports:
      - 127.0.0.1:${GRADER_PORT:-8000}:8000
    healthcheck:
      test: [CMD, python3, -S, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *grader
    pull_policy: never
    depends_on:
      db: {condition: service_healthy}
      web: {condition: service_started}  # for its image
    command: [grader, worker, --sandbox, native, --alive-file, /tmp/alive]
    deploy:
      replicas: ${GRADER_WORKERS:-2}
    # On a busy machine, accepting uploads has priority over grading them.
    cpu_shares: 256
    mem_limit: ${GRADER_WORKER_MEMORY:-2g}
    stop_grace_period: 1m
    healthcheck:
      test: [CMD-SHELL, "find /tmp/alive -mmin -2 | grep -q ."]
      interval: 10s
      timeout: 10s
      start_period: 60s

  db:
    image: ${GRADER_DATABASE_IMAGE:-postgres:15}
    environment:
      # From version 18 the image has another default, and with that it refuses the mount below.
      PGDATA: /var/lib/postgresql/data
      POSTGRES_USER: grader
      POSTGRES_PASSWORD: ${GRADER_DATABASE_PASSWORD:?Set GRADER_DATABASE_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    restart: unless-stopped
    security_opt: ["no-new-privileges:true"]
    logging: *logging
    healthcheck:
      # This uses TCP, so it ignores the temporary server that sets up a new volume.
      # That server listens only on a Unix socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, grader]
      interval: 3s
      timeout: 10s
      start_period: 60s

volumes:
  database:
