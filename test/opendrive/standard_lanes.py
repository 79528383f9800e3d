"""Prints, as JSON, the lane centres of an OpenDRIVE file, worked out from the standard by brute force.

It shares no method with the reader: curves are summed in short steps, and headings are differences of positions.
"""

import bisect
import cmath
import json
import math
import sys
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element, parse

SPACING = 2.0  # m between points
STEP = 0.02  # m, of the sums
DELTA = 1e-3  # m either side of a point, for its heading
DRIVABLE = {"driving", "bidirectional", "entry", "exit", "onRamp", "offRamp", "connectingRamp"}

# From the distance along a geometry to its point and unit tangent, in the frame of its start.
Curve = Callable[[float], tuple[complex, complex]]


def number(element: Element, name: str) -> float:
    return float(element.attrib[name])


def cubic(element: Element, x: float, suffix: str = "") -> float:
    return sum(number(element, name + suffix) * x**power for power, name in enumerate("abcd"))


def holding(records: list[Element], s: float, key: str = "s") -> Element | None:
    """The last in the file of those that have begun."""
    return next((record for record in reversed(records) if number(record, key) <= s), None)


def profile(records: list[Element], s: float, key: str = "s") -> float:
    record = holding(records, s, key)
    return 0.0 if record is None else cubic(record, s - number(record, key))


def spiral(length: float, first: float, last: float) -> Curve:
    def tangent(u: float) -> complex:
        return cmath.rect(1, u * (first + (last - first) * u / (2 * length)))

    points = [0j]
    for i in range(int(length / STEP) + 1):
        points.append(points[-1] + STEP * tangent((i + 0.5) * STEP))

    def at(u: float) -> tuple[complex, complex]:
        i = min(int(u / STEP), len(points) - 1)
        return points[i] + (u - i * STEP) * tangent((u + i * STEP) / 2), tangent(u)

    return at


def polynomial(length: float, point: Callable[[float], complex], last: float | None) -> Curve:
    """A curve with a `last` parameter ends there, even if its file has its length a little wrong."""
    count = int(length / STEP) + 100
    step = (last or length) / count
    lengths = [0.0]
    for i in range(count):
        lengths.append(lengths[-1] + abs(point((i + 1) * step) - point(i * step)))

    def at(u: float) -> tuple[complex, complex]:
        wanted = u * lengths[-1] / length if last else u
        i = min(bisect.bisect_right(lengths, wanted), count) - 1
        p = (i + (wanted - lengths[i]) / (lengths[i + 1] - lengths[i])) * step
        chord = point(p + step / 100) - point(p - step / 100)
        return point(p), chord / abs(chord)

    return at


def curve_of(geometry: Element) -> Curve:
    shape, length = geometry[0], number(geometry, "length")
    if shape.tag == "line":
        return lambda u: (u, 1)
    if shape.tag == "arc":
        return spiral(length, number(shape, "curvature"), number(shape, "curvature"))
    if shape.tag == "spiral":
        return spiral(length, number(shape, "curvStart"), number(shape, "curvEnd"))
    if shape.tag == "poly3":
        return polynomial(length, lambda u: complex(u, cubic(shape, u)), None)
    last = length if shape.get("pRange") == "arcLength" else 1
    return polynomial(length, lambda p: complex(cubic(shape, p, "U"), cubic(shape, p, "V")), last)


class Road:
    def __init__(self, element: Element) -> None:
        self.element = element
        self.curves = {geometry: curve_of(geometry) for geometry in element.findall("planView/geometry")}

    def edges(self, section: Element, lane_id: int, s: float) -> tuple[float, float]:
        """The t of a lane's inner and outer edge."""
        side = 1 if lane_id > 0 else -1
        lanes = {int(lane.attrib["id"]): lane for lane in section.iter("lane")}
        inner = outer = profile(self.element.findall("lanes/laneOffset"), s)
        for i in range(side, lane_id + side, side):
            widths, offset = lanes[i].findall("width"), s - number(section, "s")
            inner = outer
            if widths:
                outer += side * profile(widths, offset, "sOffset")
            else:
                outer = profile(lanes[i].findall("border"), offset, "sOffset")
        return inner, outer

    def point(self, s: float, t: float) -> tuple[complex, float]:
        geometry = holding(list(self.curves), s)
        assert geometry is not None
        local, tangent = self.curves[geometry](s - number(geometry, "s"))
        roll = profile(self.element.findall("lateralProfile/superelevation"), s)
        turned = cmath.rect(1, number(geometry, "hdg")) * (local + 1j * tangent * t * math.cos(roll))
        height = profile(self.element.findall("elevationProfile/elevation"), s) + t * math.sin(roll)
        return complex(number(geometry, "x"), number(geometry, "y")) + turned, height

    def centres(self) -> Iterator[dict[str, object]]:
        sections = self.element.findall("lanes/laneSection")
        ends = [number(section, "s") for section in sections[1:]] + [number(self.element, "length")]
        for index, (section, end) in enumerate(zip(sections, ends, strict=True)):
            start = number(section, "s")
            count = math.ceil((end - start) / SPACING) if end - start > 4 * DELTA else 0
            for lane in section.findall("left/lane") + section.findall("right/lane"):
                lane_id = int(lane.attrib["id"])
                for i in range(count if lane.get("type") in DRIVABLE else 0):
                    # Not a round share, so that no point falls on the joint of two records.
                    s = start + (end - start) * (i + 0.4321) / count
                    yield {"lane": [self.element.get("id"), index, lane_id], **self.centre(section, lane_id, s)}

    def centre(self, section: Element, lane_id: int, s: float) -> dict[str, float]:
        (before, _), (here, z), (after, _) = (
            self.point(at, sum(self.edges(section, lane_id, at)) / 2) for at in (s - DELTA, s, s + DELTA)
        )
        forward = (lane_id < 0) != (self.element.get("rule") == "LHT")
        inner, outer = self.edges(section, lane_id, s)
        heading = cmath.phase(after - before if forward else before - after)
        return {"s": s, "x": here.real, "y": here.imag, "z": z, "heading": heading, "width": abs(outer - inner)}


roads = parse(sys.argv[1]).getroot().findall("road")
print(json.dumps({"points": [point for road in roads for point in Road(road).centres()]}))
