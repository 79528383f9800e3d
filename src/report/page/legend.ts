import type { LayerMessage } from "../../record/format.js";
import { PLAN_COLOUR } from "../../record/look.js";
import { byId, element } from "./dom.js";
import { palette, tintOf } from "./layers.js";

/** Kinds of one layer that get an entry. */
const MOST_KINDS = 6;

/** A switch for each layer that has been seen, with the colours of its kinds of line. */
export class Legend {
  readonly #entries = new Map<string, { button: HTMLElement; kinds: Set<string> }>();
  readonly #hidden = new Set<string>();
  readonly #changed: () => void;

  constructor(changed: () => void) {
    this.#changed = changed;
    byId("legend").append(element("span", "entry", swatch(PLAN_COLOUR), "plan"));
  }

  /** Takes note of the layers, and returns those that are switched on. */
  filter(layers: readonly LayerMessage[]): LayerMessage[] {
    for (const layer of layers) {
      if (!layer.grid && !layer.lines?.length) continue;
      const { button, kinds } = this.#entries.get(layer.name) ?? this.#add(layer);
      for (const { kind } of layer.lines ?? []) {
        if (kinds.has(kind) || kinds.size === MOST_KINDS) continue;
        kinds.add(kind);
        if (kind === layer.name) button.prepend(swatch(palette.of(kind)));
        else button.append(element("span", "kind", swatch(palette.of(kind)), kind));
      }
    }
    return layers.filter(({ name }) => !this.#hidden.has(name));
  }

  #add({ name, grid }: LayerMessage): { button: HTMLElement; kinds: Set<string> } {
    const button = element("button", "entry", ...(grid ? [swatch(`rgb(${tintOf(name)})`)] : []), name);
    button.title = "Show or hide this layer";
    button.ariaPressed = "true";
    button.addEventListener("click", () => {
      if (!this.#hidden.delete(name)) this.#hidden.add(name);
      button.ariaPressed = String(!this.#hidden.has(name));
      this.#changed();
    });
    byId("legend").append(button);
    const entry = { button, kinds: new Set<string>() };
    this.#entries.set(name, entry);
    return entry;
  }
}

function swatch(colour: string): HTMLElement {
  const mark = element("i", "swatch");
  mark.style.background = colour;
  return mark;
}
