import { gzipSync } from "node:zlib";
import type { Findings, Frame, Observer, Run } from "../run/observer.js";
import type { Summary } from "../run/summary.js";
import { STEP } from "../scenario/schema.js";
import { ATTACHMENTS, type Head, layerSchema, RECORDING_VERSION, stepsSchema, TOPICS } from "./format.js";
import { ownTopic, Views } from "./foxglove/views.js";
import { LayerSampler } from "./layers.js";
import { McapFile } from "./mcap-file.js";
import { RECORDING_FILE, type RunFolder } from "./run-folder.js";
import { sceneryOf } from "./scenery.js";
import { StepBatch, stepsJson } from "./steps.js";

/** Steps in a chunk: 1.5 s, which is the most that a killed run loses. */
const CHUNK_STEPS = 30;

const STEPS = ownTopic(TOPICS.steps, "lanecraft.Steps", stepsSchema);
const LAYERS = ownTopic(TOPICS.layers, "lanecraft.Layer", layerSchema);

export function headOf(run: Run): Head {
  const { scenario, map, vehicle } = run;
  const { name, planner, world, seed } = scenario;
  return {
    formatVersion: RECORDING_VERSION,
    identity: { scenario: name, map: map.name, planner, world, seed },
    scenario,
    step: STEP,
    vehicle,
    scenery: sceneryOf(run),
  };
}

/** Streams run.mcap into a run's folder, which must come before it among the observers. */
export class Recorder implements Observer {
  readonly #folder: RunFolder;
  readonly #batch = new StepBatch();
  #file!: McapFile;
  #views!: Views;
  #layers!: LayerSampler;
  #time = 0;

  constructor(folder: RunFolder) {
    this.#folder = folder;
  }

  async start(run: Run): Promise<void> {
    const head = headOf(run);
    const steps = run.scenario.duration / STEP;
    const file = await McapFile.create(this.#folder.file(RECORDING_FILE));
    file.addMetadata("lanecraft", { formatVersion: String(RECORDING_VERSION) });
    file.attach(ATTACHMENTS.head, "application/json", Buffer.from(JSON.stringify(head)));
    file.attach(ATTACHMENTS.map, "application/gzip", gzipSync(run.map.text, { level: 1 }));
    this.#file = file;
    this.#views = new Views(file, head.scenery, steps);
    this.#layers = new LayerSampler(steps);
    try {
      file.flush();
    } catch (error) {
      // `finish` is not called after a start that failed.
      file.close();
      throw error;
    }
  }

  step(frame: Frame, findings: Readonly<Findings>): void {
    this.#time = frame.time;
    this.#batch.add(frame, findings);
    this.#views.step(frame, findings);
    for (const { layer, json } of this.#layers.sample(frame, findings)) {
      this.#file.publish(LAYERS, frame.time, json);
      this.#views.layer(layer, frame.ego.z);
    }
    if (this.#batch.length === CHUNK_STEPS) this.#flush();
  }

  finish(summary: Summary): void {
    try {
      this.#flush();
      this.#file.attach(ATTACHMENTS.summary, "application/json", Buffer.from(JSON.stringify(summary)));
    } finally {
      this.#file.close();
    }
  }

  #flush(): void {
    if (this.#batch.length > 0) this.#file.publish(STEPS, this.#time, stepsJson(this.#batch.take()));
    this.#file.flush();
  }
}
