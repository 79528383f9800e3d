/** m. Records closer together than this start at the same place, and differ only by their producer's rounding. */
export const SAME_PLACE = 1e-6;

/** Something that holds from `s`, along the road, until the next of its kind. */
export interface Stretch {
  readonly s: number;
}

/** a + b·ds + c·ds² + d·ds³, where ds is measured from `s`. */
export interface Cubic extends Stretch {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
}

/** A function of s, as cubics in order. There is always one, and the first also holds before its start. */
export type Profile = readonly Cubic[];

export const ZERO: Profile = [{ s: 0, a: 0, b: 0, c: 0, d: 0 }];

/** Sorts by s. Of records at the same place the later in the file holds, even if rounding put it a hair earlier. */
export function inOrder<T extends Stretch>(records: readonly T[]): T[] {
  const sorted = records.map((record, index) => ({ record, index })).sort((a, b) => a.record.s - b.record.s);
  const kept: typeof sorted = [];
  for (const entry of sorted) {
    const last = kept.at(-1);
    if (!last || entry.record.s - last.record.s >= SAME_PLACE) kept.push(entry);
    else if (entry.index > last.index) kept[kept.length - 1] = entry;
  }
  return kept.map((entry) => entry.record);
}

/** The index of the last record that starts at or before `s`, or else 0. */
export function indexAt(records: readonly Stretch[], s: number): number {
  let low = 0;
  let high = records.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (records[middle]!.s <= s) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The record that holds at `s`; undefined before the first. */
export function recordAt<T extends Stretch>(records: readonly T[], s: number): T | undefined {
  const record = records[indexAt(records, s + SAME_PLACE)];
  return record && record.s <= s + SAME_PLACE ? record : undefined;
}

export function cubicAt(profile: Profile, s: number): Cubic {
  return profile[indexAt(profile, s)]!;
}

export function valueAt(cubic: Cubic, s: number): number {
  const ds = s - cubic.s;
  return cubic.a + ds * (cubic.b + ds * (cubic.c + ds * cubic.d));
}

/** The first derivative. */
export function slopeAt(cubic: Cubic, s: number): number {
  const ds = s - cubic.s;
  return cubic.b + ds * (2 * cubic.c + ds * 3 * cubic.d);
}

/** The second derivative. */
export function bendAt(cubic: Cubic, s: number): number {
  return 2 * cubic.c + 6 * cubic.d * (s - cubic.s);
}

export function isZero(profile: Profile): boolean {
  return profile.every(({ a, b, c, d }) => a === 0 && b === 0 && c === 0 && d === 0);
}

/** `first + weight·second` from `start` to `end`. What begins at `end` belongs to the next section and is left out. */
export function addProfiles(first: Profile, weight: number, second: Profile, start: number, end: number): Profile {
  const sum: Cubic[] = [];
  let s = start;
  do {
    const i = indexAt(first, s + SAME_PLACE);
    const j = indexAt(second, s + SAME_PLACE);
    const [p, q] = [first[i]!, second[j]!];
    sum.push({
      s,
      a: valueAt(p, s) + weight * valueAt(q, s),
      b: slopeAt(p, s) + weight * slopeAt(q, s),
      c: (bendAt(p, s) + weight * bendAt(q, s)) / 2,
      d: p.d + weight * q.d,
    });
    s = Math.min(first[i + 1]?.s ?? end, second[j + 1]?.s ?? end);
  } while (s < end - SAME_PLACE);
  return sum;
}
