# nginx, two copies and PostgreSQL. See docs/hosting.md.
# The copies share nginx's network, so that nginx.conf finds them on loopback and nothing else reaches them.

x-copy: &copy
  build: ..
  restart: unless-stopped
  network_mode: service:nginx
  depends_on:
    database:
      condition: service_healthy
  healthcheck:
    disable: true # the image's check knows only one port
  environment:
    EARTHWORK_STORE: postgresql://earthwork@database/earthwork
    PGPASSWORD: ${POSTGRES_PASSWORD:?}
    STREAMLIT_SERVER_COOKIE_SECRET: ${COOKIE_SECRET:?}

services:
  nginx:
    image: nginx:stable
    restart: unless-stopped
    ports: ["8080:80"]
    volumes: ["./nginx.conf:/etc/nginx/conf.d/default.conf:ro"]

  first:
    <<: *copy
    command: earthwork --address 127.0.0.1 --port 8501 --base-path earthwork

  second:
    <<: *copy
    command: earthwork --address 127.0.0.1 --port 8502 --base-path earthwork

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: earthwork
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["projects:/var/lib/postgresql/data"]
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U earthwork
      interval: 5s

volumes:
  projects:
