# Redis, three executors and a driver that runs the main example. See docs/cluster.md.
#   export KINDLING_SECRET=$(openssl rand -hex 32) KINDLING_REDIS_PASSWORD=$(openssl rand -hex 16)
#   docker compose run --build --rm driver

x-kindling: &kindling
  build: .
  init: true
  environment:
    KINDLING_SECRET: ${KINDLING_SECRET:?make one with openssl rand -hex 32}
    KINDLING_REDIS_PASSWORD: &password ${KINDLING_REDIS_PASSWORD:?make one with openssl rand -hex 16}
  volumes:
    - shared:/shared

services:
  redis:
    image: redis:7.2-alpine
    # Nothing in Redis needs to outlive it: the driver sends lost tasks again.
    command: [redis-server, --port, "6379", --requirepass, *password, --maxmemory-policy, noeviction, --save, ""]
    user: redis
    environment:
      REDISCLI_AUTH: *password
    healthcheck:
      test: [CMD-SHELL, redis-cli -p 6379 ping | grep -q PONG]
      interval: 2s
      retries: 30
    restart: unless-stopped

  executor:
    <<: *kindling
    command: [executor, --master, "redis://redis:6379", --cores, "1", --health-file, /tmp/healthy]
    deploy:
      replicas: 3
    depends_on:
      redis:
        condition: service_healthy
    healthcheck:
      test: [CMD-SHELL, find /tmp/healthy -mmin -1 | grep -q .]
      interval: 2s
      retries: 30
    # On SIGTERM an executor finishes its running tasks.
    stop_grace_period: 2m
    restart: unless-stopped

  driver:
    <<: *kindling
    command:
      - run
      - --master=redis://redis:6379
      - --conf=kindling.cluster.storage=/shared/cluster
      - examples/access-log/main.ts
      - examples/data/access.log
      - /shared/by-status
    depends_on:
      executor:
        condition: service_healthy

volumes:
  shared:
