import type { Scenery } from "../../record/format.js";
import { FALLBACK_COLOUR, PLAN_COLOUR } from "../../record/look.js";
import { labelBodies, paintBodies } from "./bodies.js";
import { Camera, trace } from "./camera.js";
import { byId } from "./dom.js";
import type { Still } from "./film.js";
import { Labels } from "./labels.js";
import { labelLines, paintGrid, paintLines } from "./layers.js";
import { Legend } from "./legend.js";
import { GROUND, Roads } from "./roads.js";

/** Pixels that the scale bar may take. */
const SCALE_BAR = 90;

/** The view from above, and the readout on it. */
export class Scene {
  readonly camera = new Camera();
  readonly canvas = byId<HTMLCanvasElement>("scene");
  readonly #context = this.canvas.getContext("2d")!;
  readonly #roads: Roads;
  readonly #legend: Legend;

  constructor(scenery: Scenery, changed: () => void) {
    this.#roads = new Roads(scenery);
    this.#legend = new Legend(changed);
    new ResizeObserver(changed).observe(this.canvas);
  }

  /** `heading` is the one to turn the camera to. */
  paint(still: Still | undefined, heading: number): void {
    const { camera } = this;
    const context = this.#context;
    // The legend may grow, which takes from the canvas, so it comes first.
    const layers = this.#legend.filter(still?.layers ?? []);
    this.#clear();
    describe(still);
    if (!still) return;
    camera.aim(still.ego, heading);
    this.#roads.paint(context, camera, still);
    for (const layer of layers) paintGrid(context, camera, layer);
    for (const layer of layers) paintLines(context, camera, layer);
    this.#paintPlan(still);
    paintBodies(context, camera, still);

    camera.flatten(context);
    const labels = new Labels(context, camera.width, camera.height);
    for (const overlay of document.querySelectorAll<HTMLElement>(".readout, .tools")) {
      const { offsetLeft: x, offsetTop: y, offsetWidth: width, offsetHeight: height } = overlay;
      labels.keepClear({ x, y, width, height });
    }
    this.#paintScaleBar(labels);
    labelBodies(labels, camera, still);
    for (const layer of layers) labelLines(labels, camera, layer);
  }

  #clear(): void {
    const { camera, canvas } = this;
    camera.width = canvas.clientWidth || 1;
    camera.height = canvas.clientHeight || 1;
    const [width, height] = [Math.round(camera.width * devicePixelRatio), Math.round(camera.height * devicePixelRatio)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    camera.flatten(this.#context);
    this.#context.lineJoin = "round";
    this.#context.fillStyle = GROUND;
    this.#context.fillRect(0, 0, camera.width, camera.height);
  }

  /** A ribbon as wide as the car, around a line. */
  #paintPlan({ plan, ego, fallback }: Still): void {
    const context = this.#context;
    const colour = fallback ? FALLBACK_COLOUR : PLAN_COLOUR;
    this.camera.place(context, ego);
    context.beginPath();
    trace(context, plan, 2, ego);
    context.strokeStyle = `${colour}38`;
    context.lineWidth = ego.width;
    context.stroke();
    context.strokeStyle = colour;
    context.lineWidth = 2 / this.camera.scale;
    context.stroke();
  }

  #paintScaleBar(labels: Labels): void {
    const { scale, width, height } = this.camera;
    const power = 10 ** Math.floor(Math.log10(SCALE_BAR / scale));
    const metres = power * [5, 2, 1].find((factor) => factor * power * scale <= SCALE_BAR * 1.001)!;
    const bar = { x: width - 12 - metres * scale, y: height - 14, width: metres * scale, height: 2 };
    this.#context.fillStyle = "#c9d1dc";
    this.#context.fillRect(bar.x, bar.y, bar.width, bar.height);
    labels.write(`${metres} m`, "#c9d1dc", [{ x: bar.x + bar.width / 2, y: bar.y - 11 }]);
    labels.keepClear(bar);
  }
}

function describe(still: Still | undefined): void {
  const { ego, decision, fallback } = still ?? {};
  byId("speed-now").textContent = ego ? `${ego.speed.toFixed(1).replace(/^-(?=0\.0)/, "")} m/s` : "";
  byId("decision").textContent = fallback ? `fallback: ${fallback}` : (decision ?? "");
  byId("decision").className = fallback ? "alarm" : "";
  byId("position").textContent = ego ? `x ${ego.x.toFixed(1)}  y ${ego.y.toFixed(1)}` : "No picture of this moment";
}
