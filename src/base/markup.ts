import { printable } from "./text.js";

/** Halves of surrogate pairs, and the two non-characters that XML forbids. */
const NOT_XML = /[\p{Cs}\ufffe\uffff]/gu;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** A name that stays text in HTML, XML or SVG, between tags or in a quoted attribute. It comes out on one line. */
export function markupText(text: string): string {
  return printable(text)
    .replace(NOT_XML, "\ufffd")
    .replace(/[&<>"']/g, (mark) => ENTITIES[mark]!);
}
