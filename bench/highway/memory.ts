// `npm run build && npx tsx bench/highway/memory.ts [flags of run]`: peak memory of ten hours on Town04 against one.
import { measure } from "./measure.js";

const [one, ten] = [3600, 36_000].map(
  (seconds) => measure("highway", "--duration", `${seconds}`, ...process.argv.slice(2)).megabytes,
) as [number, number];
console.log(`one hour ${one.toFixed(0)} MB, ten hours ${ten.toFixed(0)} MB: ${(ten / one).toFixed(2)} times`);
