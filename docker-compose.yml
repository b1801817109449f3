# Put POSTGRES_PASSWORD in a file named .env beside this one; see docs/operation.md.
x-parley: &parley
  build: .
  init: true
  # For what libraries read, such as SSL_CERT_FILE, REQUESTS_CA_BUNDLE and HTTPS_PROXY.
  env_file:
    - {path: .env, required: false}
  environment:
    # The volume and the published port rely on these two, whatever .env says.
    PARLEY_DATA_DIR: /data
    PARLEY_PORT: "8000"
    DATABASE_URL: postgres://parley@postgres/parley
    PGPASSWORD: ${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD in .env}
    REDIS_URL: redis://redis/0
    PARLEY_URL: ${PARLEY_URL:-http://localhost:8000}
    # A proxy on the host arrives from the gateway of the network below, not from 127.0.0.1.
    PARLEY_TRUSTED_PROXIES: 172.30.83.1,${PARLEY_TRUSTED_PROXIES:-}
    PARLEY_ALLOWED_HOSTS: ${PARLEY_ALLOWED_HOSTS:-}
    PARLEY_HSTS_PRELOAD: ${PARLEY_HSTS_PRELOAD:-}
    PARLEY_SECRET_KEY: ${PARLEY_SECRET_KEY:-}
    PARLEY_OIDC_ISSUER: ${PARLEY_OIDC_ISSUER:-}
    PARLEY_OIDC_CLIENT_ID: ${PARLEY_OIDC_CLIENT_ID:-}
    PARLEY_OIDC_CLIENT_SECRET: ${PARLEY_OIDC_CLIENT_SECRET:-}
    PARLEY_OIDC_CLIENT_AUTH: ${PARLEY_OIDC_CLIENT_AUTH:-}
    PARLEY_PASSWORDS: ${PARLEY_PASSWORDS:-}
    EMAIL_URL: ${EMAIL_URL:-}
    PARLEY_FROM_EMAIL: ${PARLEY_FROM_EMAIL:-}
    PARLEY_TIME_ZONE: ${PARLEY_TIME_ZONE:-}
    PARLEY_LOG_LEVEL: ${PARLEY_LOG_LEVEL:-}
    PARLEY_DEBUG: ${PARLEY_DEBUG:-}
  volumes:
    - data:/data
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  migrate:
    <<: *parley
    command: [parley, migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *parley
    command: [parley, serve, --no-migrate, --processes, "2"]
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - |
          import os, urllib.request as web
          without_proxy = web.build_opener(web.ProxyHandler({}))
          without_proxy.open(f"http://127.0.0.1:{os.environ['PARLEY_PORT']}/health/")
      start_period: 30s

  worker:
    <<: *parley
    command: [parley, worker]
    healthcheck:
      test: [CMD, parley, health]
      start_period: 30s

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: parley
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, parley]
      interval: 3s
      retries: 20
    restart: unless-stopped

  redis:
    image: redis:7
    # Nothing in Redis needs to outlive it.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 3s
    restart: unless-stopped

networks:
  default:
    ipam:
      config:
        - {subnet: 172.30.83.0/24, gateway: 172.30.83.1}

volumes:
  data:
  postgres:
