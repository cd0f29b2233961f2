# Put POSTGRES_PASSWORD in a file named .env beside this one; docs/running.md has the steps.

x-marcdesk: &marcdesk
  build: .
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgresql://marcdesk@database:5432/marcdesk
    # Apart from the URL, so that the password may hold any character.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    MARCDESK_URL: ${MARCDESK_URL:-}
  depends_on:
    database:
      condition: service_healthy

services:
  database:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: marcdesk
      POSTGRES_DB: marcdesk
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - catalogue:/var/lib/postgresql/data
    healthcheck:
      # Over TCP: while it initialises, the server answers on its socket alone.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "marcdesk"]
      interval: 5s
      retries: 24

  web:
    <<: *marcdesk
    command: ["marcdesk", "serve", "--host", "0.0.0.0", "--port", "8000", "--no-worker"]
    ports:
      - "127.0.0.1:8000:8000"
    volumes:
      - secrets:/data
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request; urllib.request.urlopen("http://127.0.0.1:8000/healthz")
      interval: 15s
      start_period: 60s

  worker:
    <<: *marcdesk
    command: ["marcdesk", "worker"]
    healthcheck:
      test: ["CMD", "marcdesk", "worker", "--check"]
      interval: 30s
      start_period: 60s

volumes:
  catalogue:
  secrets:
