name: lastcall

services:
  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: lastcall
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-lastcall}
      POSTGRES_DB: lastcall
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the temporary server of the first start listens only on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=lastcall]
      interval: 2s
      timeout: 3s
      retries: 30
    restart: unless-stopped

  lastcall:
    build: .
    # Without this, `up` would keep running the image of an earlier checkout.
    pull_policy: build
    environment:
      DATABASE_URL: postgresql://lastcall:${POSTGRES_PASSWORD:-lastcall}@postgres:5432/lastcall
      API_KEYS: ${API_KEYS:-}
      RUNNER_KEYS: ${RUNNER_KEYS:-}
      READ_KEYS: ${READ_KEYS:-}
      CORS_ORIGINS: ${CORS_ORIGINS:-}
      RATE_LIMIT: ${RATE_LIMIT:-}
      TRUST_PROXY: ${TRUST_PROXY:-}
      ALLOWED_HOSTS: ${ALLOWED_HOSTS:-}
      PUBLISHED_PORT: ${PORT:-3000}
      KEEP_ALIVE_SECONDS: ${KEEP_ALIVE_SECONDS:-}
      SOLVER_TIME_LIMIT_MS: ${SOLVER_TIME_LIMIT_MS:-}
      RETENTION_DAYS: ${RETENTION_DAYS:-}
      LOG_LEVEL: ${LOG_LEVEL:-}
    ports:
      - 127.0.0.1:${PORT:-3000}:3000
    depends_on:
      postgres:
        condition: service_healthy
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    stop_grace_period: 30s
    restart: unless-stopped

volumes:
  postgres:
