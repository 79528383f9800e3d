import { boxesOverlap } from "../../geometry/box.js";
import { ACTOR_COLOURS, EGO_COLOUR, FALLBACK_COLOUR } from "../../record/look.js";
import type { Camera } from "./camera.js";
import type { Body, Still } from "./film.js";
import type { Labels } from "./labels.js";
import { isOnOtherLevel } from "./roads.js";

/** Pixels: the least that anyone is drawn at, and pixels a metre from which outlines and names are drawn. */
const SMALLEST = 3;
const DETAIL_SCALE = 2.5;
/** If more than these stand still, their names would hide those that matter, and only one that is hit keeps its own. */
const MOST_STANDING = 5;

export function paintBodies(context: CanvasRenderingContext2D, camera: Camera, { ego, others }: Still): void {
  let isHit = false;
  for (const body of others) {
    const isApart = isOnOtherLevel(ego, body.x, body.y, body.z);
    const touches = !isApart && boxesOverlap(ego, body);
    isHit ||= touches;
    context.globalAlpha = isApart ? 0.3 : 1;
    paintBody(context, camera, body, ACTOR_COLOURS[body.kind], touches);
  }
  context.globalAlpha = 1;
  paintBody(context, camera, ego, EGO_COLOUR, isHit);
}

function paintBody(
  context: CanvasRenderingContext2D,
  camera: Camera,
  body: Body,
  colour: string,
  isHit: boolean,
): void {
  const pixel = 1 / camera.scale;
  const isWalker = body.kind === "pedestrian";
  const least = SMALLEST * pixel * (isWalker ? 2.5 : 1);
  const [length, width] = [Math.max(body.length, least), Math.max(body.width, least)];
  camera.place(context, body);
  context.rotate(body.heading);
  context.beginPath();
  context.roundRect(-length / 2, -width / 2, length, width, isWalker ? width / 2 : body.kind === "static" ? 0 : 0.35);
  context.fillStyle = colour;
  context.fill();
  if (camera.scale < DETAIL_SCALE && !isHit) return;
  context.strokeStyle = isHit ? FALLBACK_COLOUR : "#0d1117";
  context.lineWidth = (isHit ? 2.5 : 1) * pixel;
  context.stroke();
  if (isWalker || body.kind === "static") return;
  // A windscreen, to show which end is the front.
  context.fillStyle = "#0d111799";
  context.beginPath();
  context.roundRect(
    length / 2 - Math.min(1.9, 0.4 * length),
    -0.38 * width,
    Math.min(0.7, 0.15 * length),
    0.76 * width,
    0.15,
  );
  context.fill();
}

export function labelBodies(labels: Labels, camera: Camera, { ego, others }: Still): void {
  const boxes = [ego, ...others].map((body) => {
    const { x, y } = camera.toScreen(body.x, body.y);
    const [cos, sin] = [
      Math.abs(Math.cos(body.heading - camera.angle)),
      Math.abs(Math.sin(body.heading - camera.angle)),
    ];
    const width = (body.length * cos + body.width * sin) * camera.scale;
    const height = (body.length * sin + body.width * cos) * camera.scale;
    return { body, x: x - width / 2, y: y - height / 2, width, height };
  });
  const seen = boxes.filter(
    ({ x, y, width, height }) => x + width > 0 && x < camera.width && y + height > 0 && y < camera.height,
  );
  for (const box of seen) labels.keepClear(box);
  if (camera.scale < DETAIL_SCALE) return;
  const isCarPark = seen.filter(({ body }) => body.speed === 0).length > MOST_STANDING;
  for (const { body, x, y, width, height } of seen) {
    if (body === ego || (isCarPark && body.speed === 0 && !boxesOverlap(ego, body))) continue;
    const sides = [y - 10, y + height + 10];
    if (y > camera.toScreen(ego.x, ego.y).y) sides.reverse();
    const places = sides.map((side) => ({ x: x + width / 2, y: side }));
    labels.write(`${body.id} · ${Math.abs(body.speed).toFixed(1)} m/s`, "#c9d1dc", places);
  }
}
