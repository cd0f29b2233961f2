// The keys, as the sheet of shortcuts lists them.

import { isComposing } from "./sheet.js";

const NAMES = { ArrowUp: "↑", ArrowDown: "↓", Slash: "/", NumpadEnter: "Enter" };
const isMac = /Mac|iP/.test(navigator.platform);
const entries = [...document.querySelectorAll("#shortcuts [data-action]")].filter((entry) => entry.dataset.action);
const keysOf = (entry) => [...entry.querySelectorAll("kbd")].map((key) => key.textContent);
const bound = new Map(entries.flatMap((entry) => keysOf(entry).map((key) => [key, entry.dataset.action])));

/** Where the layout has no Latin letter, as in Ukrainian and Korean, a key goes by its place. */
function nameOf(event) {
  const { key, code } = event;
  if (key === "?" && !event.target.matches("input, textarea")) return key;
  const name = /^[a-z]$/i.test(key) ? key.toUpperCase() : key === "Delete" ? key : (NAMES[code] ?? code.replace(/^Key/, ""));
  const held = [(isMac ? event.metaKey : event.ctrlKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
  return [...held.filter(Boolean), name].join("+");
}

const entryOf = (action) => entries.find((entry) => entry.dataset.action === action);

export const titleOf = (action) => entryOf(action).querySelector("dt").textContent;

/** A button's tooltip tells its key. */
export function hint(button, action = button.dataset.do) {
  const key = entryOf(action) && keysOf(entryOf(action))[0];
  button.title = [button.ariaLabel, key && `(${key})`].filter(Boolean).join(" ");
}

export function listen(act) {
  document.addEventListener("keydown", (event) => {
    const action = event.code && bound.get(nameOf(event));
    if (!action || isComposing(event)) return;
    const elsewhere = document.querySelector("dialog[open]") || event.target.matches(".search input");
    // The browser would offer to save the page.
    if (!elsewhere || action === "save") event.preventDefault();
    if (!document.querySelector("dialog[open]") && (!elsewhere || action === "save")) act(action);
  });
}
