import { csvText } from "../base/csv.js";
import { PendingFile } from "../base/files.js";
import type { Frame, Observer } from "../run/observer.js";
import type { Actor } from "../vehicle/actor.js";

/** Characters gathered for one write. */
const BATCH = 65_536;

/** `--trace`: a CSV row for each actor at each step. */
export class TraceWriter implements Observer {
  readonly #path: string;
  #file!: PendingFile;
  #batch = "time,id,kind,x,y,z,heading,speed,length,width\n";

  constructor(path: string) {
    this.#path = path;
  }

  start(): void {
    this.#file = new PendingFile(this.#path);
  }

  step({ time, ego, actors }: Frame): void {
    const stamp = time.toFixed(4);
    this.#batch += row(stamp, ego);
    for (const actor of actors) this.#batch += row(stamp, actor);
    if (this.#batch.length >= BATCH) this.#flush();
  }

  finish(): void {
    try {
      this.#flush();
    } catch (error) {
      this.#file.discard();
      throw error;
    }
    this.#file.commit();
  }

  #flush(): void {
    this.#file.write(this.#batch);
    this.#batch = "";
  }
}

/** Speed has more decimals than the rest, because jerk is its second difference. */
function row(stamp: string, { id, kind, x, y, z, heading, speed, length, width }: Actor): string {
  const place = `${x.toFixed(4)},${y.toFixed(4)},${z.toFixed(4)},${heading.toFixed(6)}`;
  return `${stamp},${csvText(id)},${kind},${place},${speed.toFixed(6)},${length.toFixed(4)},${width.toFixed(4)}\n`;
}
