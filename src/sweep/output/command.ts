import { join } from "node:path";
import { failureFiles } from "../folder.js";

/** For a POSIX shell, in the folder that the sweep was started in. */
export function rerunCommand(folder: string, index: number): string {
  const path = join(folder, failureFiles(index).scenario).replace(/^-/, "./-");
  return `lanecraft run ${/^[\w./:@+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`}`;
}
