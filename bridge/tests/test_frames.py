import math
import random
from types import SimpleNamespace

import carla
import pytest

from lanecraft_bridge.frames import Body, Mover

BODY = Body("vehicle.test", 4.8, 2.0, 1.5, foot=(-0.3, 0.05, 0.04))
RNG = random.Random(1)
POSES = [
    (RNG.uniform(-500, 500), RNG.uniform(-500, 500), RNG.uniform(0, 20), RNG.uniform(-3, 3), RNG.uniform(-0.2, 0.2))
    for _ in range(20)
]
ROAD = """<OpenDRIVE><header/><road id="1" length="100" junction="-1"><planView>
<geometry s="0" x="10" y="20" hdg="0.7" length="100"><line/></geometry></planView><lanes><laneSection s="0">
<center><lane id="0" type="none"/></center><right><lane id="-1" type="driving">
<width sOffset="0" a="4" b="0" c="0" d="0"/></lane></right></laneSection></lanes></road></OpenDRIVE>"""


def snapshot(transform, speed):
    return SimpleNamespace(get_transform=lambda: transform, get_velocity=lambda: transform.get_forward_vector() * speed)


@pytest.mark.parametrize("pose", POSES)
def test_the_wheel_finds_the_underside_of_the_box_at_our_pose_with_the_nose_up(pose):
    x, y, z, _, pitch = pose
    transform = BODY.transform(pose)
    foot = transform.transform(carla.Location(*BODY.foot))
    assert (foot.x, -foot.y, foot.z) == pytest.approx((x, y, z), abs=2e-4)
    assert transform.get_forward_vector().z == pytest.approx(math.sin(pitch), abs=1e-6)


@pytest.mark.parametrize("pose", POSES)
def test_a_pose_comes_back_with_its_signed_speed(pose):
    assert BODY.state(snapshot(BODY.transform(pose), -3)) == pytest.approx((*pose, -3), abs=2e-4)


def test_a_reused_command_holds_its_latest_pose():
    mover = Mover(7, BODY)
    for pose in POSES:
        command = mover.to(pose)
        assert (command.actor_id, command.transform) == (7, BODY.transform(pose))


def test_a_waypoint_of_the_wheel_is_where_opendrive_says():
    waypoint = carla.Map("road", ROAD).get_waypoint_xodr(1, -1, 50)
    point = Body("point", 0, 0, 0, foot=(0, 0, 0))
    x, y = 10 + 50 * math.cos(0.7) + 2 * math.sin(0.7), 20 + 50 * math.sin(0.7) - 2 * math.cos(0.7)
    assert point.state(snapshot(waypoint.transform, 5)) == pytest.approx((x, y, 0, 0.7, 0, 5), abs=1e-4)
