import { parseDecimal, printable } from "./text.js";

/**
 * A name as one CSV cell that stays text. What a spreadsheet would run as a formula gets a leading apostrophe; a plain
 * number such as the id `-12` is no formula, and is left alone.
 */
export function csvText(text: string): string {
  const isFormula = /^\s*[=+\-@]/.test(text) && parseDecimal(text) === undefined;
  const cell = printable(isFormula ? `'${text}` : text);
  return /[",;]|^ | $/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}
