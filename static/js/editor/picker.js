// The dialog in which a field or a subfield is found by its code or its name.

import { get } from "../requests.js";
import { composed, isComposing, type } from "./sheet.js";
import { goTo } from "./spots.js";

const dialog = document.getElementById("picker");
const input = dialog.querySelector("input");
const list = document.getElementById("choices");
let request = null;
let asked = 0;
let busy = false;

async function refresh(q = input.value) {
  const number = ++asked;
  const answer = await get(dialog.dataset.url, { ...request.values, q });
  if (answer && number === asked) list.replaceChildren(answer);
}

/** The list may still be that of an earlier keystroke. */
async function firstChoice(typed) {
  await refresh(typed);
  return list.querySelector("button");
}

/** The dialog stays until the row is there, and hands it whatever was typed ahead. */
async function choose(find) {
  if (busy) return;
  const typed = input.value;
  [busy, input.value] = [true, ""];
  input.focus();
  const button = await find(typed);
  const spot = button && dialog.open && (await request[button.disabled ? "taken" : "chosen"](button.value));
  await composed();
  busy = false;
  if (!button) return void (input.value = typed + input.value);
  dialog.close();
  if (!goTo(spot) || !input.value) return;
  const target = document.activeElement;
  target.setRangeText(input.value, target.selectionStart, target.selectionEnd, "end");
  type(target, target.value);
}

/** `chosen` makes the change and gives the spot to go to; `taken` gives that of a row that cannot repeat. */
export function pick({ title, typed = "", ...rest }) {
  request = rest;
  dialog.querySelector("h2").textContent = title;
  input.value = typed;
  list.replaceChildren();
  dialog.showModal();
  refresh();
}

input.addEventListener("input", () => busy || refresh());
list.addEventListener("click", ({ target }) => target.closest("button") && choose(() => target.closest("button")));
dialog.addEventListener("keydown", (event) => {
  if (isComposing(event)) return;
  if (event.key === "Enter" && event.target === input) {
    event.preventDefault();
    choose(firstChoice);
  } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    event.preventDefault();
    const stops = [input, ...list.querySelectorAll("button:enabled")];
    stops[stops.indexOf(event.target) + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
  } else if (event.key === "Escape") {
    event.preventDefault();
    dialog.close();
  }
});
