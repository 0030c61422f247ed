# One site on one machine. Copy env.example to .env and fill it in; docs/deploy.md has the rest.
name: rehab

x-confined: &confined
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local # it rotates

x-rehab: &rehab
  <<: *confined
  build: { context: .., dockerfile: deploy/Containerfile, target: rehab }
  init: true
  environment:
    REHAB_URL: https://${REHAB_HOST:?set it in .env}
    DATABASE_URL: postgresql://rehab:${POSTGRES_PASSWORD:?set it in .env}@postgres/rehab
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis
    REHAB_LOG: json
    REHAB_METRICS_TOKEN: ${REHAB_METRICS_TOKEN:-}
    REHAB_TIME_ZONE: ${REHAB_TIME_ZONE:-}
    REHAB_IDLE_MINUTES: ${REHAB_IDLE_MINUTES:-}
    EMAIL_URL: ${EMAIL_URL:-}
    REHAB_EMAIL_FROM: ${REHAB_EMAIL_FROM:-}
  volumes:
    - home:/var/lib/rehab
    - /tmp # on disk, since uploads and reports pass through it

x-server: &server
  <<: *rehab
  networks: [front, back]
  ulimits:
    nofile: 65536
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }
  healthcheck:
    test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=8)"]
    interval: 15s
    timeout: 10s
    start_period: 5m # a migration

services:
  proxy:
    <<: *confined
    build: { context: .., dockerfile: deploy/Containerfile, target: proxy }
    cap_add: [NET_BIND_SERVICE]
    ports: ["80:80", "443:443"]
    environment:
      REHAB_HOST: ${REHAB_HOST:?set it in .env}
      REHAB_TLS: ${REHAB_TLS:?set it in .env}
      REHAB_LARGEST_UPLOAD: ${REHAB_LARGEST_UPLOAD:-500MB}
      REHAB_SERVERS: server-1:8000 server-2:8000
    volumes:
      - proxy:/var/lib/proxy
      - ./certificates:/certificates:ro
    networks: [front]
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, "443"]

  # Named one by one, so that the proxy can check each and Prometheus can find each.
  server-1: *server
  server-2: *server

  worker:
    <<: *rehab
    command: [worker]
    deploy: { replicas: 2 }
    networks: [back]
    depends_on:
      server-1: { condition: service_healthy } # it has migrated the database
    healthcheck:
      test: [CMD, rehab, worker, --check]
      interval: 1m
      timeout: 30s
      start_period: 1m

  postgres:
    <<: *confined
    image: postgres:17
    user: postgres
    shm_size: 256mb
    environment:
      POSTGRES_USER: rehab
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    # By default a failed statement is logged with its values, which can name a participant.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    volumes: ["postgres:/var/lib/postgresql/data"]
    tmpfs: [/tmp, "/var/run/postgresql:mode=1777"]
    networks: [back]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, rehab]
      interval: 5s
      start_period: 1m

  redis:
    <<: *confined
    image: redis:7
    user: redis
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    # It holds nothing that must last. The password goes by standard input, so that no list of processes shows it.
    command:
      - sh
      - -c
      - |
        exec redis-server - <<END
        save ""
        requirepass $$REDISCLI_AUTH
        END
    networks: [back]
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s

networks:
  front:
  back: { internal: true }

volumes:
  home:
  postgres:
  proxy:
