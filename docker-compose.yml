# docs/docker.md explains each service.

x-lanecraft: &lanecraft
  build:
    context: .
    dockerfile: docker/lanecraft.Dockerfile
  init: true
  user: "${LANECRAFT_USER:-1000:1000}"
  volumes:
    - ./runs:/data/runs

x-carla-run: &carla-run
  <<: *lanecraft
  command: [run, highway, --map, Town04, --world, carla, --bridge, "tcp://bridge:5555"]

x-bridge: &bridge
  build:
    context: .
    dockerfile: docker/bridge.Dockerfile
  platform: linux/amd64
  init: true
  command: [--carla-host, carla, --carla-timeout, "30"]
  stop_grace_period: 35s
  networks:
    default:
      aliases: [bridge]

x-carla: &carla
  image: carlasim/carla:0.9.16
  platform: linux/amd64
  init: true
  healthcheck:
    test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/2000"]
    interval: 10s
    start_period: 180s
  networks:
    default:
      aliases: [carla]

services:
  lanecraft:
    <<: *lanecraft
    command: [run, highway]

  run-gpu:
    <<: *carla-run
    profiles: [gpu]
    depends_on:
      bridge-gpu: { condition: service_healthy }
  bridge-gpu:
    <<: *bridge
    profiles: [gpu]
    depends_on:
      carla-gpu: { condition: service_healthy }
  carla-gpu:
    <<: *carla
    profiles: [gpu]
    command: [bash, CarlaUE4.sh, -RenderOffScreen, -nosound]
    runtime: nvidia
    environment:
      NVIDIA_VISIBLE_DEVICES: all
      NVIDIA_DRIVER_CAPABILITIES: all

  run-nullrhi:
    <<: *carla-run
    profiles: [nullrhi]
    depends_on:
      bridge-nullrhi: { condition: service_healthy }
  bridge-nullrhi:
    <<: *bridge
    profiles: [nullrhi]
    depends_on:
      carla-nullrhi: { condition: service_healthy }
  carla-nullrhi:
    <<: *carla
    profiles: [nullrhi]
    command: [bash, CarlaUE4.sh, -nullrhi, -nosound]

  # docs/sweeps.md explains these three.
  sweep:
    <<: *lanecraft
    profiles: [sweep]
    command: [sweep, smoke, --queue, "redis://redis:6379"]
    depends_on:
      redis: { condition: service_healthy }
  worker:
    <<: *lanecraft
    profiles: [sweep]
    command: [worker, --queue, "redis://redis:6379", --jobs, "1"]
    volumes: []
    restart: on-failure
    depends_on:
      redis: { condition: service_healthy }
  redis:
    image: redis:7.0.15
    profiles: [sweep]
    # The sweep's journal holds the results, so Redis need save nothing.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
