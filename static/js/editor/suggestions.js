// The records that a linking field may lead to, and the headings that complete a controlled one.
// The list only shows: nothing in it is chosen until ↓ or the pointer goes there, so Enter and Tab
// move on as ever, and an input method is never disturbed.

import { stamp, tell } from "../alerts.js";
import { post } from "../requests.js";
import { changeAndGo } from "./changes.js";
import { form, formValues, isComposing, sheet, textView } from "./sheet.js";
import { goTo, spotOf } from "./spots.js";
import * as text from "./text.js";

const PAUSE = 200;

const box = document.getElementById("suggestions");
const status = document.getElementById("suggested");
const tags = new Set(box.dataset.tags.split(" ").filter(Boolean));
// The input that the list is for, with its spot, from the first request until the list is closed.
let owner = null;
let requests = 0;
let timer = null;

export const suggests = (tag) => tags.has(tag);

const options = () => [...box.querySelectorAll('[role="option"]')];
const active = () => box.querySelector("[aria-selected]");
const hasList = (input) => input.matches(".value:not([role])") && suggests(input.closest(".field").dataset.tag);
const spotAt = (input) => (textView() ? text.caret() : spotOf(input));

function hide() {
  box.hidden = true;
  box.replaceChildren();
  status.textContent = "";
  for (const name of ["aria-activedescendant", "aria-autocomplete", "aria-controls"]) owner?.input.removeAttribute(name);
}

function close() {
  clearTimeout(timer);
  requests += 1;
  hide();
  owner = null;
}

function activate(option) {
  active()?.removeAttribute("aria-selected");
  if (!option) return owner.input.removeAttribute("aria-activedescendant");
  option.ariaSelected = "true";
  owner.input.setAttribute("aria-activedescendant", option.id);
}

function place() {
  const { left, top, bottom } = (textView() ? text.lineAt(owner.spot.line) : owner.input).getBoundingClientRect();
  const above = bottom + box.offsetHeight > innerHeight && top > box.offsetHeight;
  box.style.left = `${scrollX + Math.max(0, Math.min(left, innerWidth - box.offsetWidth - 20))}px`;
  box.style.top = `${scrollY + (above ? top - box.offsetHeight - 2 : bottom + 2)}px`;
}

function show(answer) {
  const chosen = active()?.dataset.value;
  hide();
  if (!answer?.firstElementChild) return;
  box.append(answer);
  box.hidden = false;
  status.textContent = box.querySelector(".hint")?.textContent ?? "";
  place();
  if (!options().length) return;
  owner.input.setAttribute("aria-autocomplete", "list");
  owner.input.setAttribute("aria-controls", "suggestion-list");
  // Making an authority takes a key that is pressed with the list in sight.
  activate(options().find(({ dataset }) => (owner.wantsFirst ? dataset.change !== "establish" : dataset.value === chosen)));
  owner.wantsFirst = false;
}

async function refresh() {
  const number = ++requests;
  const answer = await post("suggest/", formValues({ ...owner.spot, ...(owner.asked && { asked: 1 }) }), { quiet: !owner.asked });
  if (number === requests) show(answer);
}

function open(input, { asked = false, wantsFirst = false, pause = 0 }) {
  if (owner?.input !== input) close();
  clearTimeout(timer);
  requests += 1;
  owner = { input, spot: spotAt(input), asked: asked || Boolean(textView()), wantsFirst };
  timer = setTimeout(refresh, pause);
}

/** For the field of this element or button, or the line of the text view. */
export function ask(from) {
  const tag = textView() ? text.caret().tag : from?.closest(".field").dataset.tag;
  if (!suggests(tag)) return tell(stamp("nothing-to-find"));
  const isInside = from?.closest(".field")?.contains(document.activeElement) && hasList(document.activeElement);
  if (textView()) textView().focus();
  else if (!isInside) goTo(spotOf(from));
  open(document.activeElement, { asked: true });
}

function choose({ dataset: { change, value } }) {
  const { spot } = owner;
  close();
  changeAndGo({ do: change, value, ...spot });
}

function press(event) {
  const { target, key } = event;
  if (isComposing(event) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const all = options();
  if (key === "ArrowDown" && all.length) activate(all[all.indexOf(active()) + 1] ?? all[0]);
  else if (key === "ArrowUp" && active()) activate(all[all.indexOf(active()) - 1]);
  else if (key === "Enter" && active()) choose(active());
  else if (key === "Escape" && owner) close();
  else if (key === "ArrowDown" && hasList(target) && target.selectionEnd === target.value.length) open(target, { asked: true, wantsFirst: true });
  else return;
  event.preventDefault();
  event.stopPropagation();
}

sheet.addEventListener("keydown", press);
sheet.addEventListener("focusout", close);
sheet.addEventListener("focusin", ({ target }) => {
  const isEmpty = () => ![...target.closest(".field").querySelectorAll(".value")].some((input) => input.value);
  if (hasList(target) && isEmpty()) open(target, { pause: PAUSE });
});
form.addEventListener("edited", ({ detail: { typedIn } }) => {
  const goesOn = typedIn && typedIn === owner?.input && spotAt(typedIn).line === owner.spot.line;
  if (typedIn !== document.activeElement || !(goesOn || hasList(typedIn))) return close();
  // What was chosen before these letters is not chosen after them.
  if (goesOn) activate(null);
  open(typedIn, { pause: PAUSE });
});
form.addEventListener("checked", () => box.hidden || requestAnimationFrame(() => box.hidden || place()));
for (const name of ["click", "keyup"]) {
  sheet.addEventListener(name, () => owner?.spot.line && text.caret().line !== owner.spot.line && close());
}

box.addEventListener("mousedown", (event) => event.preventDefault());
box.addEventListener("click", ({ target }) => target.closest('[role="option"]') && choose(target.closest('[role="option"]')));
