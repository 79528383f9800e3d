#!/bin/sh
# Creates .venv with the bridge and its tools. Does nothing when that is up to date. PYTHON picks the interpreter.
set -eu
cd "$(dirname "$0")/.."

# The stamp holds the requirements that were installed.
if cmp -s bridge/pyproject.toml .venv/ready && [ -x .venv/bin/lanecraft-bridge ]; then exit 0; fi

fits() {
  "$1" -c 'import sys; sys.exit(not (3, 10) <= sys.version_info[:2] <= (3, 12))' 2>/dev/null
}

if ! fits .venv/bin/python || [ ! -x .venv/bin/pip ]; then
  python=
  for candidate in ${PYTHON:-python3 python3.12 python3.11 python3.10}; do
    if fits "$candidate"; then python=$candidate && break; fi
  done
  if [ -z "$python" ]; then
    echo "The CARLA wheel needs Python 3.10 to 3.12. Install one, or name it in PYTHON." >&2
    exit 3
  fi
  "$python" -m venv --clear .venv
fi

echo "Installing the bridge into .venv" >&2
.venv/bin/pip install --quiet --disable-pip-version-check --editable './bridge[dev]' >&2
cp bridge/pyproject.toml .venv/ready
