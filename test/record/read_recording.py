"""Reads a run.mcap with the `mcap` package, validates every message, and prints what it found as JSON.

It follows docs/recordings.md and shares no code with the writer.
"""

import base64
import json
import math
import struct
import sys
from collections import Counter
from itertools import pairwise
from typing import Any

from jsonschema import Draft7Validator
from mcap.exceptions import EndOfFile
from mcap.reader import NonSeekingReader, make_reader


def ego_rows(message: dict[str, Any]) -> list[tuple[float, ...]]:
    rows = list(struct.iter_unpack("<7d", base64.b64decode(message["states"])))
    egos, first = [], 0
    for step in message["steps"]:
        egos.append(rows[first])
        first += step["stateRows"]
    return egos


def spread(values: list[float]) -> dict[str, float]:
    return {"count": len(values), "min": min(values), "max": max(values), "mean": sum(values) / len(values)}


def figures(egos: list[tuple[float, ...]], step: float) -> dict[str, Any]:
    speed = [abs(ego[6]) for ego in egos]
    acceleration = [(after - before) / step for before, after in pairwise(speed)]
    jerk = [(after - before) / (2 * step) for before, after in zip(acceleration, acceleration[2:], strict=False)]
    return {
        "distance": sum(math.dist(before[1:3], after[1:3]) for before, after in pairwise(egos)),
        "metrics": {"speed": spread(speed), "acceleration": spread(acceleration), "jerk": spread(jerk)},
    }


def read_whole(path: str) -> dict[str, Any]:
    with open(path, "rb") as file:
        reader = make_reader(file, validate_crcs=True)
        summary = reader.get_summary()
        schemas = {schema.id: json.loads(schema.data) for schema in summary.schemas.values()}
        for schema in schemas.values():
            Draft7Validator.check_schema(schema)
        validators = {key: Draft7Validator(schema) for key, schema in schemas.items()}
        counts: Counter[str] = Counter()
        egos, latest = [], {}
        for schema, channel, record in reader.iter_messages():
            latest[channel.topic] = json.loads(record.data)
            validators[schema.id].validate(latest[channel.topic])
            counts[channel.topic] += 1
            if channel.topic == "/steps":
                egos += ego_rows(latest[channel.topic])
        attachments = {attachment.name: attachment.data for attachment in reader.iter_attachments()}
        return {
            "topics": {each.topic: summary.schemas[each.schema_id].name for each in summary.channels.values()},
            "schemas": list(schemas.values()),
            "counts": counts,
            "indexedCounts": {
                summary.channels[key].topic: count for key, count in summary.statistics.channel_message_counts.items()
            },
            "compression": sorted({index.compression for index in summary.chunk_indexes}),
            "metadata": {record.name: record.metadata for record in reader.iter_metadata()},
            "attachments": sorted(attachments),
            "lastCubes": latest["/scene/actors"]["entities"][0]["cubes"],
            "lastEgo": egos[-1],
            **figures(egos, json.loads(attachments["run.json"])["step"]),
        }


def read_killed(path: str) -> dict[str, float]:
    """The time of the last message on each topic."""
    ends = {}
    with open(path, "rb") as file:
        try:
            for _, channel, record in NonSeekingReader(file, validate_crcs=True).iter_messages(log_time_order=False):
                ends[channel.topic] = record.log_time / 1e9
        except EndOfFile:
            pass
    return ends


if __name__ == "__main__":
    json.dump({"whole": read_whole, "killed": read_killed}[sys.argv[1]](sys.argv[2]), sys.stdout)
