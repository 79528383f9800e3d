FROM python:3.11.13-slim-bookworm
WORKDIR /opt/bridge
COPY docker/bridge-requirements.txt requirements.txt
RUN python3 -m venv venv && venv/bin/pip install --no-cache-dir --requirement requirements.txt
COPY bridge source
RUN venv/bin/pip install --no-cache-dir --no-deps ./source && venv/bin/pip check
# The CARLA client keeps files under the home folder.
ENV HOME=/tmp
USER 1000:1000
EXPOSE 5555
HEALTHCHECK --interval=10s --timeout=10s --start-period=10s \
  CMD ["/opt/bridge/venv/bin/python", "-m", "lanecraft_bridge.health", "tcp://127.0.0.1:5555"]
# Other containers cannot reach loopback. Nobody else can reach this port unless it is published.
ENTRYPOINT ["/opt/bridge/venv/bin/lanecraft-bridge", "--bind", "tcp://0.0.0.0:5555"]
CMD ["--carla-host", "carla"]
