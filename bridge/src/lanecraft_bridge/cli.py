"""The `lanecraft-bridge` command."""

import argparse
import errno
import logging
import signal
import sys
from types import FrameType

import zmq

from .logs import configure_logging
from .options import Options
from .supervisor import Supervisor

log = logging.getLogger(__name__)


def seconds(text: str) -> float:
    value = float(text)
    if not 0 < value <= 86400:
        raise argparse.ArgumentTypeError("must be above 0 and at most 86400 seconds")
    return value


def port(text: str) -> int:
    value = int(text)
    if not 0 < value < 65536:
        raise argparse.ArgumentTypeError("must be from 1 to 65535")
    return value


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lanecraft-bridge",
        description="Lets Lanecraft step a CARLA server over ZeroMQ.",
        formatter_class=argparse.ArgumentDefaultsHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("--carla-host", default="127.0.0.1", metavar="HOST", help="where the CARLA server runs")
    add("--carla-port", default=2000, type=port, metavar="PORT", help="its RPC port")
    add("--bind", default="tcp://127.0.0.1:5555", metavar="ENDPOINT", help="where Lanecraft connects")
    add("--carla-timeout", default=10, type=seconds, metavar="S", help="wait for one answer of the server")
    add("--load-timeout", default=120, type=seconds, metavar="S", help="wait for a map to load")
    add("--client-timeout", default=30, type=seconds, metavar="S", help="wait for a run's next request")
    return parser


def main() -> None:
    parser = _parser()
    options = Options(**vars(parser.parse_args()))
    configure_logging()
    try:
        supervisor = Supervisor(options)
    except zmq.ZMQError as error:
        problem = f"cannot listen on {options.bind}: {zmq.strerror(error.errno or 0)}"
        if error.errno in (errno.EINVAL, errno.EPROTONOSUPPORT, errno.ENODEV):
            parser.error(f"{problem}. An endpoint looks like tcp://127.0.0.1:5555")
        log.error("%s", problem)
        sys.exit(3)

    received: list[int] = []

    def on_signal(number: int, _frame: FrameType | None) -> None:
        received.append(number)
        supervisor.stop(signal.Signals(number).name)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, on_signal)
    log.info("listening on %s, for the CARLA server at %s", supervisor.endpoint, options.server)
    supervisor.run()
    sys.exit(128 + received[0])
