import { writeWhole } from "../base/files.js";
import { Recorder } from "../record/recorder.js";
import { Recording } from "../record/recording.js";
import { RECORDING_FILE, REPORT_FILE, type RunFolder } from "../record/run-folder.js";
import type { Observer } from "../run/observer.js";
import { runPage } from "./run-page.js";

/** The observers that fill a run's folder, in the order that they need. Without a recording, a report has no replay. */
export function savingTo(folder: RunFolder, { record = true }: { record?: boolean | undefined } = {}): Observer[] {
  const report: Observer = {
    async finish(summary) {
      const recording = record ? await Recording.open(folder.file(RECORDING_FILE)) : undefined;
      writeWhole(folder.file(REPORT_FILE), runPage(summary, recording));
    },
  };
  return record ? [folder, new Recorder(folder), report] : [folder, report];
}
