// A fast cataloguer types on while the server answers. Those keys are caught, and played in their
// order once the focus is where they were meant for.

import { composed, isComposing, sheet } from "./sheet.js";

const catcher = document.getElementById("ahead");
const queue = [];
let waiting = false;

export const isWaiting = () => waiting;

function takeText() {
  queue.push(...[...catcher.value].map((character) => () => document.execCommand("insertText", false, character)));
  catcher.value = "";
}

export function later(step) {
  takeText();
  queue.push(step);
}

/** A key that a script presses has no effect of its own, so Tab and a new line are done here. */
function press(pressed) {
  const target = document.activeElement;
  if (!target.dispatchEvent(new KeyboardEvent("keydown", { ...pressed, bubbles: true, cancelable: true }))) return;
  if (pressed.key === "Enter" && target.matches("textarea")) document.execCommand("insertText", false, "\n");
  if (pressed.key !== "Tab") return;
  const stops = [...sheet.querySelectorAll(':is(.value, .slot, .indicator):not([tabindex="-1"]), :focus')];
  stops[stops.indexOf(target) + (pressed.shiftKey ? -1 : 1)]?.focus();
}

/** `arrive` moves the focus once `work` is done. If that gave nothing, the keys have no place. */
export async function waitFor(work, arrive) {
  if (waiting) return later(() => waitFor(work, arrive));
  const from = document.activeElement;
  waiting = true;
  sheet.ariaBusy = "true";
  catcher.focus({ preventScroll: true });
  let result = null;
  try {
    result = await work();
    await composed();
  } finally {
    takeText();
    [waiting, sheet.ariaBusy] = [false, null];
    if (document.activeElement === catcher) from.focus({ preventScroll: true });
    if (result) arrive(result);
    else queue.length = 0;
    while (queue.length && !waiting) queue.shift()();
  }
}

catcher.addEventListener("keydown", (event) => {
  const { key, code, ctrlKey, metaKey, altKey, shiftKey } = event;
  const isCommand = /^(Enter|Tab|F\d+)$/.test(key) || metaKey || ctrlKey !== altKey;
  // What is pasted lands in the catcher, as text.
  if (isComposing(event) || !isCommand || code === "KeyV") return;
  event.preventDefault();
  event.stopPropagation();
  later(() => press({ key, code, ctrlKey, metaKey, altKey, shiftKey }));
});
