import { createRequire } from "node:module";
import type { Log } from "@foxglove/schemas";
import type * as JsonSchemas from "@foxglove/schemas/dist/jsonschema.js";
import { z } from "zod";
import type { Lights } from "../../road/town/lights.js";
import type { Findings, Frame } from "../../run/observer.js";
import { egoSchema, type LayerMessage, type Scenery, TOPICS } from "../format.js";
import { strideFor } from "../layers.js";
import { Palette } from "../look.js";
import type { McapFile, Topic } from "../mcap-file.js";
import { hundredths, tenThousandths } from "../rounding.js";
import { severityOf } from "../severity.js";
import { stamp } from "./primitives.js";
import { actorsScene, egoTransform, layerGrid, layerScene, lightsScene, mapScene, planScene } from "./scenes.js";

const schemas: typeof JsonSchemas = createRequire(import.meta.url)("@foxglove/schemas/jsonschema");

/** Steps between two scenes of a long run. They cost ten times what a step's exact numbers do. */
const LONGEST_STRIDE = 20;
/** Foxglove's INFO, WARNING and ERROR. */
const LEVELS = { routine: 2, warning: 3, fault: 4 } as const;

function foxglove(name: string, schema: "SceneUpdate" | "FrameTransform" | "Log" | "Grid"): Topic {
  return { name, schemaName: `foxglove.${schema}`, schema: schemas[schema] };
}

export function ownTopic(name: string, schemaName: string, schema: z.ZodType): Topic {
  return { name, schemaName, schema: z.toJSONSchema(schema, { target: "draft-7" }) };
}

const MAP = foxglove("/scene/map", "SceneUpdate");
const LIGHTS = foxglove("/scene/lights", "SceneUpdate");
const ACTORS = foxglove("/scene/actors", "SceneUpdate");
const PLAN = foxglove("/scene/plan", "SceneUpdate");
const TRANSFORM = foxglove("/tf", "FrameTransform");
const DECISIONS = foxglove("/decisions", "Log");
const EVENTS = foxglove(TOPICS.events, "Log");
const EGO = ownTopic(TOPICS.ego, "lanecraft.Ego", egoSchema);

/** The topics that are there for viewers. */
export class Views {
  readonly #file: McapFile;
  readonly #scenery: Scenery;
  readonly #stride: number;
  /** The topics of layers that have had something to show. */
  readonly #layerTopics = new Set<string>();
  readonly #palette = new Palette();
  #step = 0;
  #decision: string | undefined;
  #lights: Lights = new Map();

  constructor(file: McapFile, scenery: Scenery, steps: number) {
    this.#file = file;
    this.#scenery = scenery;
    this.#stride = strideFor(steps, LONGEST_STRIDE);
    this.#publish(MAP, 0, mapScene(scenery));
  }

  step(frame: Frame, findings: Readonly<Findings>): void {
    const { time, plan } = frame;
    for (const { time, kind, text } of findings.events) {
      this.#publish(EVENTS, time, logEntry(time, LEVELS[severityOf(kind)], kind, text));
    }
    if (plan.decision !== this.#decision) {
      this.#decision = plan.decision;
      this.#publish(DECISIONS, time, logEntry(time, LEVELS.routine, "decision", plan.decision ?? ""));
    }
    if (this.#step++ % this.#stride !== 0 && findings.events.length === 0) return;
    this.#publish(TRANSFORM, time, egoTransform(frame));
    this.#publish(ACTORS, time, actorsScene(frame));
    this.#publish(PLAN, time, planScene(frame));
    this.#publish(EGO, time, egoReading(frame, findings));
    if (frame.lights) this.#showLights(time, frame.lights);
  }

  /** Each layer has topics of its own, so that a viewer can switch it off. */
  layer(layer: LayerMessage, ground: number): void {
    const name = layer.name.replace(/[^\p{L}\p{N}]+/gu, "_");
    const [lines, grid] = [foxglove(`/scene/lines/${name}`, "SceneUpdate"), foxglove(`/scene/grids/${name}`, "Grid")];
    if (layer.lines) this.#layerTopics.add(lines.name);
    if (layer.grid) this.#layerTopics.add(grid.name);
    if (this.#layerTopics.has(lines.name)) this.#publish(lines, layer.time, layerScene(layer, ground, this.#palette));
    if (this.#layerTopics.has(grid.name)) this.#publish(grid, layer.time, layerGrid(layer, ground));
  }

  #showLights(time: number, lights: Lights): void {
    const shown = this.#lights;
    if (shown.size === lights.size && [...lights].every(([id, colour]) => shown.get(id) === colour)) return;
    this.#lights = new Map(lights);
    this.#publish(LIGHTS, time, lightsScene(time, this.#scenery, lights));
  }

  #publish(topic: Topic, time: number, message: object): void {
    this.#file.publish(topic, time, JSON.stringify(message));
  }
}

function logEntry(time: number, level: Log["level"], name: string, message: string): Log {
  return { timestamp: stamp(time), level, message, name, file: "", line: 0 };
}

function egoReading({ ego, plan, planningMs }: Frame, findings: Readonly<Findings>): z.infer<typeof egoSchema> {
  const figure = (value: number): number | undefined => (Number.isFinite(value) ? tenThousandths(value) : undefined);
  return {
    x: hundredths(ego.x),
    y: hundredths(ego.y),
    heading: tenThousandths(ego.heading),
    speed: tenThousandths(ego.speed),
    planningMs: tenThousandths(planningMs),
    acceleration: figure(findings.acceleration),
    jerk: figure(findings.jerk),
    headway: figure(findings.headway),
    decision: plan.decision,
    fallback: plan.fallback,
  };
}
