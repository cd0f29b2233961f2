// Adding, repeating, moving and removing the form's rows. New ones come from the server, so the
// page has no copy of the definitions.

import { stamp, tell } from "../alerts.js";
import { get } from "../requests.js";
import { changeAndGo } from "./changes.js";
import { changed, copyOf, describe, form, inputsOf, sheet, subfieldsOf } from "./sheet.js";
import { goTo, spotOf } from "./spots.js";

const isPartner = (row) => row?.matches(".partner") ?? false;
const isPaired = (field) => isPartner(field) || isPartner(field.nextElementSibling);
const isLink = (row) => row?.dataset.code === "6" && isPaired(row.closest(".field"));

/** A field with the 880s under it, which move as one. */
function groupOf(row) {
  while (isPartner(row)) row = row.previousElementSibling;
  const group = [row];
  while (isPartner(group.at(-1).nextElementSibling)) group.push(group.at(-1).nextElementSibling);
  return group;
}

function added(row) {
  changed();
  return spotOf(row);
}

/** After its own kind, else after the nearest lower tag. No other field moves. */
export async function addField(tag) {
  const row = (await get(form.dataset.fieldUrl, { ...describe(), tag }))?.querySelector(".row");
  if (!row) return null;
  let after = null;
  for (const other of sheet.querySelectorAll(":scope > :is(.row:not(.partner), .place)")) {
    const found = other.dataset.tag;
    if (found && found <= tag && (!after || found >= after.dataset.tag)) after = other;
  }
  groupOf(after ?? sheet.firstElementChild).at(-1).after(row);
  return added(row);
}

/** The subfields that one after `row` stands among: in UNIMARC, those of one embedded field. */
export function company(field, row) {
  const all = subfieldsOf(field);
  const isHead = (other) => other.dataset.code === "1";
  const at = row ? all.indexOf(row) : all.length - 1;
  const start = all.slice(0, at + 1).findLastIndex(isHead);
  const end = all.findIndex((other, index) => index > at && isHead(other));
  const codes = all.slice(start + 1, end < 0 ? undefined : end).map((other) => other.dataset.code);
  return { ...describe(field), head: all[start]?.querySelector(".value").value ?? "", present: codes.join(" ") };
}

export async function addSubfield(field, code, after = null) {
  const row = (await get(form.dataset.subfieldUrl, { ...company(field, after), code }))?.querySelector(".row");
  if (!row) return null;
  if (after?.isConnected) after.after(row);
  else field.querySelector(".subfields").append(row);
  return added(row);
}

function giveNewKey(field) {
  const [old, key] = [field.dataset.key, `new${crypto.getRandomValues(new Uint32Array(2)).join("")}`];
  field.dataset.key = key;
  for (const input of inputsOf(field)) {
    if (input.name === "field") input.value = key;
    else input.name = key + input.name.slice(old.length);
  }
}

function empty(row) {
  const seen = new Set();
  for (const subfield of subfieldsOf(row)) {
    if (seen.has(subfield.dataset.code)) subfield.remove();
    seen.add(subfield.dataset.code);
  }
  row.querySelector(".loose")?.remove();
  for (const input of row.querySelectorAll(".value")) {
    input.value = "";
    input.removeAttribute("lang");
    input.parentElement.querySelector(":scope > .meaning")?.replaceChildren();
  }
}

export function repeat(row, withValues) {
  if ("once" in row.dataset) return tell(stamp("once"));
  const copy = copyOf(row);
  if (row.matches(".field")) {
    giveNewKey(copy);
    if (isPaired(row)) copy.querySelector('[data-code="6"]').remove();
  }
  if (!withValues) empty(copy);
  groupOf(row).at(-1).after(copy);
  goTo(added(copy));
}

/** The neighbour is what moves, so that the focus stays where it is. An 880's place stays too. */
export function move(row, up) {
  const group = groupOf(row);
  const step = (from) => (up ? from.previousElementSibling : from.nextElementSibling);
  const places = [];
  let neighbour = step(up ? group[0] : group.at(-1));
  for (; neighbour?.matches(".place"); neighbour = step(neighbour)) places.push(neighbour);
  if (!neighbour?.matches(".row") || isLink(row) || isLink(neighbour)) return;
  if (up) group.at(-1).after(...places.reverse(), ...groupOf(neighbour));
  else group[0].before(...groupOf(neighbour), ...places);
  row.scrollIntoView({ block: "nearest" });
  changed();
}

export function remove(row) {
  if (isLink(row) || (row.matches(".field") && isPaired(row))) {
    return changeAndGo({ do: "remove", ...spotOf(row) });
  }
  const siblings = [...row.parentElement.children].filter((other) => !other.matches(".place"));
  const at = siblings.indexOf(row);
  const next = siblings[at + 1] ?? siblings[at - 1] ?? row.closest(".field");
  row.remove();
  changed();
  goTo(spotOf(next));
}
