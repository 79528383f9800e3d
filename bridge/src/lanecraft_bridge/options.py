from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """The command line. Timeouts are in seconds."""

    carla_host: str
    carla_port: int
    bind: str
    carla_timeout: float
    load_timeout: float
    client_timeout: float

    @property
    def server(self) -> str:
        return f"{self.carla_host}:{self.carla_port}"
