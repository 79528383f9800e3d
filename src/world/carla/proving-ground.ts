import type { Placement } from "../world.js";

/** It lies askew, off the origin and on a slope, so that no wrong sign or unit can go unnoticed. */
const ROAD = { x: 120, y: 340, z: 7, heading: 0.6, grade: 0.03, length: 400 };
const LANES_EACH_SIDE = 6;

function lanes(sign: number): string {
  const width = '<width sOffset="0" a="5" b="0" c="0" d="0"/>';
  const ids = Array.from({ length: LANES_EACH_SIDE }, (_, i) => (sign > 0 ? LANES_EACH_SIDE - i : -1 - i));
  return ids.map((id) => `<lane id="${id}" type="driving" level="false">${width}</lane>`).join("\n");
}

/** One straight road, 60 m wide. */
export const PROVING_GROUND = {
  name: "proving-ground",
  text: `<?xml version="1.0" encoding="UTF-8"?>
<OpenDRIVE><header revMajor="1" revMinor="4" name="proving-ground"/>
<road name="pad" id="1" length="${ROAD.length}" junction="-1">
<planView><geometry s="0" x="${ROAD.x}" y="${ROAD.y}" hdg="${ROAD.heading}" length="${ROAD.length}"><line/></geometry></planView>
<elevationProfile><elevation s="0" a="${ROAD.z}" b="${ROAD.grade}" c="0" d="0"/></elevationProfile>
<lanes><laneOffset s="0" a="0" b="0" c="0" d="0"/><laneSection s="0">
<left>${lanes(1)}</left>
<center><lane id="0" type="none" level="false"/></center>
<right>${lanes(-1)}</right>
</laneSection></lanes></road></OpenDRIVE>
`,
};

/** `s` m up the road and `left` m to the left of its middle, facing uphill. */
export function onProvingGround(s: number, left: number, speed: number): Placement {
  const { x, y, z, heading, grade } = ROAD;
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  const pitch = Math.atan(grade);
  return { x: x + s * cos - left * sin, y: y + s * sin + left * cos, z: z + s * grade, heading, pitch, speed };
}
