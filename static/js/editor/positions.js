// Coded data by name. The raw string is the value; each control shows and changes a part of it.

import { get } from "../requests.js";
import { waitFor } from "./ahead.js";
import { explain } from "./combobox.js";
import { composed, describe, form, sheet, type } from "./sheet.js";

const FILL = "|";

const hostOf = (element) => element.closest(".head, .subfield");
const rawOf = (host) => host.querySelector(".value");
const panelOf = (host) => host.querySelector(".positions");
const spanOf = ({ dataset }) => [Number(dataset.start), Number(dataset.width)];
const leader = () => sheet.querySelector('[name="leader"]').value;
// All that can decide which positions a value has.
const materialOf = (host) => leader().slice(6, 8) + rawOf(host).value.slice(0, 1);

// The raw string as it was when the focus came into a control.
let before = "";

function fill(host, except) {
  for (const slot of host.querySelectorAll(".slot")) {
    if (slot === except) continue;
    const [start, width] = spanOf(slot);
    const part = rawOf(host).value.slice(start, start + width);
    slot.value = part.trimEnd() || (part && slot.role ? "#" : "");
    if (slot.role) explain(slot);
  }
}

/** While a name is being typed in place of a code, the string stays as it was. */
function write(slot) {
  const [host, [start, width]] = [hostOf(slot), spanOf(slot)];
  let text = before;
  if (slot.value.length <= width && /^[ -~]*$/.test(slot.value)) {
    const code = slot.value.replaceAll("#", " ").padEnd(width);
    text = before.padEnd(start, FILL).slice(0, start) + code + before.slice(start + width);
    if (/^.?\|*$/.test(before)) text = text.replace(/\|+$/, "").padEnd(panelOf(host).dataset.shortest, FILL);
  }
  if (text !== rawOf(host).value) type(rawOf(host), text);
}

/** A control that names the material stays, with the focus, while the others change around it. */
function replace(panel, fresh) {
  const chosen = panel.contains(document.activeElement) && panel.querySelector(".position");
  if (!chosen) return panel.replaceWith(fresh);
  Object.assign(panel.dataset, fresh.dataset);
  for (const part of [...panel.children]) if (part !== chosen) part.remove();
  fresh.querySelector(".position").remove();
  chosen.before(...fresh.querySelectorAll(".material"));
  chosen.after(...fresh.children);
  write(chosen.querySelector(".slot"));
}

async function load(host) {
  const material = (host.dataset.loaded = materialOf(host));
  const { owner = host.closest(".field").dataset.tag, code = "" } = host.dataset;
  const values = { ...describe(), tag: owner, code, value: rawOf(host).value.slice(0, 1), leader: leader() };
  const fresh = (await get(form.dataset.positionsUrl, values))?.querySelector(".positions");
  await composed();
  if (!fresh || material !== host.dataset.loaded) return;
  const panel = panelOf(host);
  if (!panel) host.append(fresh);
  else if (panel.dataset.material !== fresh.dataset.material) replace(panel, fresh);
  fill(host, document.activeElement);
}

export function toggle(element) {
  const host = element && hostOf(element);
  const button = host?.querySelector(".by-name");
  if (!button) return;
  if (panelOf(host)) {
    rawOf(host).focus();
    panelOf(host).remove();
    delete host.dataset.loaded;
    button.ariaExpanded = "false";
    return;
  }
  waitFor(() => load(host).then(() => panelOf(host)), (panel) => {
    button.ariaExpanded = "true";
    panel.scrollIntoView({ block: "nearest" });
    (panel.querySelector(".slot[role]") ?? panel.querySelector(".slot"))?.focus();
  });
}

function follow({ target, type: kind }) {
  if (target.matches(".slot")) return write(target);
  if (!target.matches(".coded")) return;
  const isUndone = kind === "rewritten";
  if (isUndone && hostOf(target).contains(document.activeElement)) before = target.value;
  fill(hostOf(target), isUndone ? null : document.activeElement);
  for (const panel of sheet.querySelectorAll(".head > .positions")) {
    if (panel.parentElement.dataset.loaded !== materialOf(panel.parentElement)) load(panel.parentElement);
  }
}

for (const name of ["input", "rewritten"]) sheet.addEventListener(name, follow);
sheet.addEventListener("focusin", ({ target }) => target.matches(".slot") && (before = rawOf(hostOf(target)).value));
sheet.addEventListener("focusout", ({ target }) => target.matches(".slot") && hostOf(target) && fill(hostOf(target)));
