import { LayerSampler } from "../../record/layers.js";
import { StepBatch, unpackSteps } from "../../record/steps.js";
import type { Findings, Frame } from "../../run/observer.js";
import type { News, Reel } from "../reel.js";
import { ReelMaker } from "../reel-maker.js";

/** Steps in a reel, and reels that keep their pictures: five minutes. Older ones keep only figures and events. */
const REEL_STEPS = 4;
const PICTURED_REELS = 1500;
/** Layers are drawn as often as in the recording of a run of this many steps, however long this one is. */
const LAYER_PACE = 4800;
/** In one answer. A browser that is further behind asks again. */
const MOST_REELS = 500;

/** What has happened so far, for any browser to ask for at its own pace. Nothing is kept for a browser. */
export class Feed {
  readonly #batch = new StepBatch();
  readonly #layers = new LayerSampler(LAYER_PACE);
  readonly #maker = new ReelMaker();
  readonly #reels: Reel[] = [];
  #ending: News["ending"];

  step(frame: Frame, findings: Readonly<Findings>): void {
    this.#batch.add(frame, findings);
    for (const event of findings.events) this.#maker.addEvent(event);
    for (const { layer, json } of this.#layers.sample(frame, findings))
      this.#maker.addLayer(layer.name, layer.time, json);
    if (this.#batch.length === REEL_STEPS) this.#cut();
  }

  end(ending: NonNullable<News["ending"]>): void {
    this.#cut();
    this.#ending = ending;
  }

  /** For a browser that has `known` reels. */
  news(known: number): News {
    const isLast = known + MOST_REELS >= this.#reels.length;
    return { reels: this.#reels.slice(known, known + MOST_REELS), ending: isLast ? this.#ending : undefined };
  }

  #cut(): void {
    for (const step of unpackSteps(this.#batch.take())) {
      this.#maker.count(step);
      this.#maker.shoot(step);
    }
    const old = this.#reels.push(this.#maker.take()) - PICTURED_REELS - 1;
    if (old >= 0) this.#reels[old] = { ...this.#reels[old]!, shots: [], layers: [] };
  }
}
