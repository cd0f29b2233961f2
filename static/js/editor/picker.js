// The dialog in which a field or a subfield is found by its code or its name.

import { stamp } from "../alerts.js";
import { get } from "../requests.js";
import { waitFor } from "./ahead.js";
import { isComposing } from "./sheet.js";
import { goTo } from "./spots.js";

const dialog = document.getElementById("picker");
const input = dialog.querySelector("input");
const list = document.getElementById("choices");
let request = null;
let asked = 0;

const found = (options) => get(dialog.dataset.url, { ...request.values, q: input.value }, options);

async function refresh() {
  const number = ++asked;
  const answer = await found({ quiet: true });
  if (number === asked) list.replaceChildren(answer ?? stamp("offline"));
}

/** Without a button it takes the first choice, which the list may not show yet. */
function choose(button) {
  dialog.close();
  const work = async () => {
    const choices = button ?? (await found());
    const chosen = button ?? choices?.querySelector("button");
    if (chosen) return request[chosen.disabled ? "taken" : "chosen"](chosen.value);
    return choices && { again: true };
  };
  waitFor(work, (spot) => (spot.again ? pick({ ...request, typed: input.value }) : goTo(spot)));
}

/** `chosen` makes the change and gives the spot to go to; `taken` gives that of a row that cannot repeat. */
export function pick(wanted) {
  request = wanted;
  dialog.querySelector("h2").textContent = wanted.title;
  input.value = wanted.typed ?? "";
  list.replaceChildren();
  dialog.showModal();
  refresh();
}

input.addEventListener("input", refresh);
list.addEventListener("click", ({ target }) => target.closest("button") && choose(target.closest("button")));
dialog.addEventListener("keydown", (event) => {
  if (isComposing(event)) return;
  if (event.key === "Enter" && event.target === input) {
    choose();
  } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    const stops = [input, ...list.querySelectorAll("button:enabled")];
    stops[stops.indexOf(event.target) + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
  } else if (event.key === "Escape") {
    dialog.close();
  } else {
    return;
  }
  event.preventDefault();
  event.stopPropagation();
});
