// `npm run maps`: writes the bundled maps beside this file.
import { writeFileSync } from "node:fs";
import { generateMaps } from "./bundled.js";

for (const [name, text] of generateMaps()) {
  writeFileSync(new URL(`${name}.xodr`, import.meta.url), text);
  console.log(`wrote maps/${name}.xodr`);
}
