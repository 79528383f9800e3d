#!/bin/sh
# Runs the bridge's tests, or says why it cannot.
set -eu
cd "$(dirname "$0")/.."

if [ ! -e .venv/ready ]; then
  reason="the CARLA wheel is missing: run \`npm run setup:python\`"
  if [ -n "${LANECRAFT_NO_SKIPS:-}" ]; then
    echo "The bridge's tests may not be skipped, but $reason" >&2
    exit 1
  fi
  echo "Skipped the bridge's tests, because $reason"
  exit 0
fi
exec .venv/bin/pytest bridge "$@"
