import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { markupText } from "../base/markup.js";

/** Text that is markup already. */
export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[];

/** A template in which every string stays text. Lists are joined, and `false` and `undefined` leave nothing. */
export function html(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(parts.reduce((all, part, i) => all + render(values[i - 1]) + part));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(render).join("");
  return content === undefined || content === false ? "" : markupText(String(content));
}

/** Data for the page's script, which no name inside it can close. */
export function jsonScript(id: string, data: unknown): Markup {
  const json = new Markup(JSON.stringify(data).replaceAll("<", "\\u003c"));
  return html`<script type="application/json" id="${id}">${json}</script>`;
}

/** A file that the build has bundled from `page/`. The path holds from both src/report and dist/report. */
export function asset(name: "style.css" | "main.js"): string {
  return readFileSync(new URL(`../../dist/report/page/${name}`, import.meta.url), "utf8");
}

export interface PageOptions {
  /** Added to the common styles. */
  readonly css?: string;
  readonly script?: string;
  /** Whether the script may ask the server that sent the page. */
  readonly connects?: boolean;
}

/** One whole file. Its content security policy forbids every request, and every script but the one given. */
export function page(title: string, body: Markup, { css = "", script, connects }: PageOptions = {}): string {
  const policy = ["default-src 'none'", "style-src 'unsafe-inline'", "img-src data:"];
  if (script) policy.push(`script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`);
  if (connects) policy.push("connect-src 'self'");
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Lanecraft</title>
<link rel="icon" href="data:,">
<style>${new Markup(asset("style.css") + css)}</style>
</head>
<body>
<main>
${body}
<footer>Made by Lanecraft</footer>
</main>
${script !== undefined && html`<script>${new Markup(script)}</script>`}
</body>
</html>
`.text;
}
