// The panel beside the record, kept current, and each of its problems shown at its place too.

import { changeAndGo } from "./changes.js";
import { form, sheet, textView } from "./sheet.js";
import { fieldAt, inputAt } from "./spots.js";
import { lineAt } from "./text.js";

const panel = document.getElementById("findings");
const items = () => [...panel.querySelectorAll("[data-spot]")];

export const spotIn = (element) => JSON.parse(element.closest("[data-spot]").dataset.spot);

/** The element that is marked, and the one that the message goes into. */
function placeOf(spot) {
  if (textView()) return [lineAt(spot.line)];
  const field = fieldAt(spot);
  const marked = inputAt(spot) ?? field?.querySelector(".name");
  // What is only still missing is not worth a message under an empty row.
  const isThere = spot.key || spot.tag === "LDR";
  return [marked, isThere && marked?.closest(".head, .subfield, .loose")];
}

function message(item) {
  const line = document.createElement("p");
  line.className = item.className;
  line.dataset.spot = item.dataset.spot;
  const spot = spotIn(item);
  const position = Number.isInteger(spot.start) || spot.indicator ? `${item.querySelector(".where .muted").textContent}: ` : "";
  line.append(position + item.querySelector(".where + p").firstChild.textContent.trim(), " ");
  const fix = item.querySelector("[data-fix]")?.cloneNode(true);
  if (fix) line.append(Object.assign(fix, { tabIndex: -1 }));
  return line;
}

function mark() {
  for (const marked of sheet.querySelectorAll("[data-severity]")) {
    for (const name of ["data-severity", "aria-invalid", "aria-describedby"]) marked.removeAttribute(name);
  }
  const boxes = new Map();
  // The list has the worst first.
  for (const item of items().filter((found) => !found.matches(".note"))) {
    const [marked, host] = placeOf(spotIn(item));
    if (marked) marked.dataset.severity ??= item.className;
    if (!host) continue;
    if (!boxes.has(host)) boxes.set(host, Object.assign(document.createElement("div"), { className: "inline passing", id: `inline-${boxes.size}` }));
    boxes.get(host).append(message(item));
    marked.setAttribute("aria-describedby", boxes.get(host).id);
    if (marked.name && item.matches(".error")) marked.ariaInvalid = "true";
  }
  for (const old of sheet.querySelectorAll(".inline")) {
    if (boxes.get(old.parentElement)?.isEqualNode(old)) boxes.delete(old.parentElement);
    else old.remove();
  }
  for (const [host, box] of boxes) host.insertBefore(box, host.querySelector(".positions"));
}

export function fix(spot) {
  changeAndGo(spot.unread || spot.stale ? { do: spot.stale ? "unlink" : "join", key: spot.key } : { do: "fix", value: spot.id });
}

/** The problem with a fix at this input, or on this line of the text view. */
export function fixable(input, line) {
  const isHere = (spot) => (line ? spot.line === line : placeOf(spot)[0]?.closest(".row, .field") === input?.closest(".row, .field"));
  return items().filter((item) => item.querySelector("[data-fix]")).map(spotIn).find(isHere);
}

let visited = -1;

export function next() {
  const all = items();
  return all.length ? spotIn(all[(visited = (visited + 1) % all.length)]) : null;
}

export function first() {
  visited = -1;
  return next();
}

form.addEventListener("edited", () => (panel.ariaBusy = "true"));
form.addEventListener("checked", ({ detail: answer }) => {
  for (const section of answer.querySelectorAll("section")) {
    const shown = document.getElementById(section.id);
    if (shown.innerHTML === section.innerHTML) continue;
    if (shown === panel) visited = -1;
    shown.replaceChildren(...section.childNodes);
  }
  panel.ariaBusy = null;
  mark();
});

// A record that is not begun yet is not marked.
if (!("begin" in sheet.dataset)) mark();
