import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../base/errors.js";
import { isFile, MEGABYTE, readInputFile } from "../base/input-file.js";
import { decodeText, printable } from "../base/text.js";
import { summarySchema } from "../record/format.js";
import { problemOf, Recording } from "../record/recording.js";
import { rejudge } from "../record/rejudge.js";
import { RECORDING_FILE, RUN_FILES, SCENARIO_FILE, SUMMARY_FILE } from "../record/run-folder.js";
import type { Summary } from "../run/summary.js";

const MAX_SUMMARY_BYTES = 16 * MEGABYTE;

export interface SavedRun {
  readonly folder: string;
  readonly summary: Summary;
  /** Undefined for a run that was not recorded. */
  readonly recording: Recording | undefined;
}

/** Reads a run's folder, or the folder of one of its files. A run that left no summary is judged from its recording. */
export async function openRun(path: string): Promise<SavedRun> {
  const folder = isFile(path) && RUN_FILES.includes(basename(path)) ? dirname(path) : path;
  const [summaryPath, recordingPath] = [join(folder, SUMMARY_FILE), join(folder, RECORDING_FILE)];
  const recording = isFile(recordingPath) ? await Recording.open(recordingPath) : undefined;
  const summary = isFile(summaryPath) ? readSummary(summaryPath) : recording && recoverSummary(recording);
  if (!summary) throw new InputError(`${printable(path)}: ${whyNoRun(folder)}.`);
  return { folder, summary, recording };
}

function whyNoRun(folder: string): string {
  if (!existsSync(folder)) return "there is no such folder";
  if (isFile(folder)) return "is a file, where a run's folder was expected";
  if (isFile(join(folder, SCENARIO_FILE))) return "the run ended before it had recorded anything or left a summary";
  return `holds no ${SUMMARY_FILE} and no ${RECORDING_FILE}. Give the folder of one run, as \`lanecraft run\` names it`;
}

function readSummary(path: string): Summary {
  const text = decodeText(readInputFile(path, MAX_SUMMARY_BYTES), printable(path));
  try {
    return summarySchema.parse(JSON.parse(text));
  } catch (error) {
    const advice = `Remove it to have it made again from ${RECORDING_FILE}`;
    throw new InputError(printable(`${path}: is not a run's summary: ${problemOf(error)}. ${advice}.`));
  }
}

function recoverSummary(recording: Recording): Summary | undefined {
  for (const entry of recording.entries()) if (entry.type === "summary") return entry.summary;
  const judged = rejudge(recording);
  if (!judged) return undefined;
  const ending = "the run was killed, or is still going: its recording stops without a summary";
  return { formatVersion: 1, ...judged.head.identity, status: "aborted", ending, wallSeconds: 0, ...judged.figures };
}
