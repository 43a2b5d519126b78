# Polar for a team: see docs/replicas.md. The settings come from a file named .env beside this one.
name: polar

x-service: &service
  restart: unless-stopped
  logging:
    driver: local # It rotates, so logs cannot fill the disk.

x-polar: &polar
  <<: *service
  build: .
  environment:
    POLAR_DATABASE_URL: postgresql://polar:${POSTGRES_PASSWORD:?Set it in .env}@postgres:5432/polar
    POLAR_CACHE_URL: redis://redis:6379/0
    POLAR_PASSWORD: ${POLAR_PASSWORD:?Set it in .env}
    POLAR_PROXIES: ${POLAR_PROXIES:-1}
    POLAR_HOSTS: ${POLAR_HOSTS:-}
    POLAR_URL_PREFIX: ${POLAR_URL_PREFIX:-/}
    POLAR_MAX_UPLOAD_MB: ${POLAR_MAX_UPLOAD_MB:-200}
    POLAR_MAX_CACHE_MB: ${POLAR_MAX_CACHE_MB:-}
    POLAR_MAX_STORED_MB: ${POLAR_MAX_STORED_MB:-}
  stop_grace_period: 35s
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_started

services:
  nginx:
    <<: *service
    image: nginx:1.28-alpine
    ports:
      - ${LISTEN:-127.0.0.1:8050}:8080
    environment:
      POLAR_MAX_UPLOAD_MB: ${POLAR_MAX_UPLOAD_MB:-200}
    volumes:
      - ./deploy/nginx.conf.template:/etc/nginx/templates/default.conf.template:ro
    depends_on:
      polar:
        condition: service_healthy

  polar:
    <<: *polar
    deploy:
      replicas: ${REPLICAS:-2}

  worker:
    <<: *polar
    command: [python, -m, polar.components.jobs.worker, "--concurrency=${JOBS:-2}"]
    healthcheck:
      disable: true # The image's asks a web server.

  redis:
    <<: *service
    image: redis:7-alpine
    # Nothing in it needs to outlive it. When it is full, it drops what would have expired anyway.
    command:
      - redis-server
      - --save
      - ""
      - --maxmemory
      - ${REDIS_MEMORY:-1gb}
      - --maxmemory-policy
      - volatile-lru

  postgres:
    <<: *service
    image: postgres:15-alpine
    # By default, its log would quote each statement that fails.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: polar
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=polar]
      interval: 5s
      retries: 12

volumes:
  database:
