import { quoted } from "./text.js";

/** `Did you mean "…"?` with the known name nearest to a mistyped one, or "" if none is near. */
export function didYouMean(name: string, known: readonly string[]): string {
  const typed = name.trim().toLowerCase();
  let nearest: string | undefined;
  let fewest = Number.POSITIVE_INFINITY;
  for (const candidate of known) {
    const edits = editsIfNear(typed, candidate.toLowerCase());
    if (edits < fewest) [nearest, fewest] = [candidate, edits];
  }
  return nearest === undefined ? "" : `Did you mean ${quoted(nearest)}?`;
}

/** Near is one slip in three letters, or one name being a good part of the other. Otherwise Infinity. */
function editsIfNear(a: string, b: string): number {
  const [short, long] = a.length <= b.length ? [a, b] : [b, a];
  const extra = long.length - short.length;
  if (short.length >= 3 && long.includes(short)) return extra;
  const allowed = Math.max(1, Math.round(long.length / 3));
  const edits = extra > allowed ? extra : editDistance(a, b);
  return edits <= allowed && edits < long.length ? edits : Number.POSITIVE_INFINITY;
}

/** Insertions, deletions, substitutions and swaps of neighbouring letters (optimal string alignment). */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const edits = Math.min(previous[j]! + 1, row[j - 1]! + 1, previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row.push(swapped ? Math.min(edits, older[j - 2]! + 1) : edits);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length]!;
}
