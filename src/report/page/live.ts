import type { News } from "../reel.js";
import { byId } from "./dom.js";

/** ms between two requests. */
const INTERVAL = 150;

/** Asks the server for news until the run ends or the server goes, and then says which. */
export async function followRun(heard: (news: News) => void): Promise<void> {
  for (let known = 0; ; ) {
    const news = await ask(known);
    if (!news) {
      Object.assign(document.querySelector(".badge")!, { className: "badge aborted", textContent: "disconnected" });
      return;
    }
    known += news.reels.length;
    heard(news);
    if (news.ending) {
      // The server has escaped every name in it.
      for (const [id, markup] of Object.entries(news.ending)) byId(id).innerHTML = markup;
      return;
    }
    await new Promise((resolve) => setTimeout(resolve, INTERVAL));
  }
}

function ask(known: number): Promise<News | undefined> {
  return fetch(`news?known=${known}`)
    .then((response) => response.json())
    .catch(() => undefined);
}
