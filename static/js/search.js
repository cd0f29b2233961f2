// Results while typing: in place on the catalogue's page, and under the box on any other.

import { get } from "./requests.js";

const PAUSE_MS = 200;
const form = document.querySelector("form.search");
const quick = document.getElementById("quick");
let timer;
let latest = 0;
let shown = location.search;

function close() {
  clearTimeout(timer);
  latest += 1;
  quick.hidden = true;
}

async function showInPlace(query, isLatest) {
  if (query === (new URLSearchParams(location.search).get("q") ?? "").trim()) return;
  // A new query looks at the whole catalogue, as Enter does.
  const values = query ? { q: query } : {};
  const found = (await get(form.action, values, { quiet: true }))?.querySelector("#results");
  if (!found || !isLatest()) return;
  document.getElementById("results").replaceWith(found);
  htmx.process(found);
  document.title = found.dataset.title;
  // Back returns to a list that was narrowed, sorted or paged, but not to each keystroke.
  const wasNarrowed = [...new URLSearchParams(location.search).keys()].some((name) => name !== "q");
  history[wasNarrowed ? "pushState" : "replaceState"](null, "", query ? `?${new URLSearchParams(values)}` : location.pathname);
  shown = location.search;
  for (const next of document.querySelectorAll(".top [name=next]")) next.value = location.pathname + location.search;
  document.getElementById("searched").textContent = found.querySelector("#total, h1").textContent;
  document.dispatchEvent(new Event("results"));
}

async function showUnder(query, isLatest) {
  const found = query && (await get(form.dataset.quick, { q: query }, { quiet: true }));
  if (!isLatest()) return;
  quick.hidden = !found;
  if (!found) return;
  quick.replaceChildren(found);
  document.getElementById("searched").textContent = quick.querySelector(".all, p").textContent;
}

function step(event) {
  const stops = [form.elements.q, ...quick.querySelectorAll("a")];
  const by = event.key === "ArrowDown" ? 1 : -1;
  stops.at((stops.indexOf(document.activeElement) + by) % stops.length).focus();
  event.preventDefault();
}

if (form) {
  form.elements.q.addEventListener("input", ({ target }) => {
    clearTimeout(timer);
    const turn = ++latest;
    const show = document.getElementById("results") ? showInPlace : showUnder;
    timer = setTimeout(() => show(target.value.trim(), () => turn === latest), PAUSE_MS);
  });
  addEventListener("popstate", () => location.search === shown || location.reload());
  form.addEventListener("submit", close);
  form.addEventListener("keydown", (event) => {
    if (quick.hidden || event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") step(event);
    if (event.key === "Escape") {
      event.preventDefault();
      form.elements.q.focus();
      close();
    }
  });
  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, ({ target }) => form.contains(target) || (quick.hidden = true));
  }
}
