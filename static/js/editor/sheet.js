// The record in the page. The order of its rows is the order of the record, except that an 880
// stands under its partner while a hidden input holds its place. The text view is a single row.
//
// Whatever is added to a row only for a while, such as its buttons, has the class `passing`.

export const form = document.getElementById("editor");
export const sheet = document.getElementById("sheet");

export const textView = () => sheet.firstElementChild.querySelector('[name="text"]');
export const allFields = () => [...sheet.querySelectorAll(":scope > .field")];
export const subfieldsOf = (field) => [...field.querySelectorAll(".subfield")];
export const inputsOf = (row) => (row.matches("input") ? [row] : [...row.querySelectorAll("[name]")]);

const format = form.elements.format.value;
let edits = 0;
let composing = false;

export const editCount = () => edits;

/** `typedIn` is the one input that changed. A change of view alone is not `toKeep` as a draft. */
export function changed({ typedIn = null, toKeep = true } = {}) {
  edits += 1;
  form.dispatchEvent(new CustomEvent("edited", { detail: { typedIn, toKeep } }));
}

export function type(input, value) {
  input.value = value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** A key that belongs to a Korean or Vietnamese input method is not ours. */
export const isComposing = (event) => event.isComposing || event.keyCode === 229;

/** Waits until no input method is in the middle of a syllable. */
export async function composed() {
  while (composing) await new Promise((resolve) => setTimeout(resolve, 30));
}

/** What the server needs to know to label a row of this record, or of one of its fields. */
export function describe(field) {
  const record = { format, leader: form.dataset.leader };
  if (!field) return record;
  const link = field.querySelector('[data-code="6"] .value')?.value ?? "";
  const role = field.querySelectorAll(".indicator")[1]?.value ?? "";
  return { ...record, tag: field.dataset.tag, key: field.dataset.key, link, role };
}

export function formValues(more = {}) {
  const values = new URLSearchParams(new FormData(form));
  for (const [name, value] of Object.entries(more)) values.set(name, value);
  return values;
}

export function copyOf(row) {
  const copy = row.cloneNode(true);
  for (const part of copy.querySelectorAll(".passing")) part.remove();
  for (const part of copy.querySelectorAll("[aria-expanded]")) part.ariaExpanded = "false";
  for (const name of ["data-severity", "aria-describedby", "aria-invalid", "aria-activedescendant", "aria-autocomplete"]) {
    for (const part of copy.querySelectorAll(`[${name}]`)) part.removeAttribute(name);
  }
  copy.querySelector('[aria-controls="suggestion-list"]')?.removeAttribute("aria-controls");
  const inputs = inputsOf(row);
  inputsOf(copy).forEach((input, at) => (input.value = inputs[at].value));
  return copy;
}

const shapeOf = (row) => inputsOf(row).map((input) => input.name + (input.type === "hidden" ? input.value : "")).join();

function rewrite(row, model) {
  const inputs = inputsOf(model);
  inputsOf(row).forEach((input, at) => {
    if (input.value === inputs[at].value) return;
    input.value = inputs[at].value;
    input.dispatchEvent(new Event("rewritten", { bubbles: true }));
  });
  return row;
}

/** Show these rows. One that differs only in its values is rewritten, and so keeps the focus. */
export function arrange(wanted) {
  const focused = document.activeElement;
  const present = new Map([...sheet.children].map((row) => [row.dataset.key ?? row, row]));
  const rows = wanted.map((row) => {
    const old = present.get(row.dataset.key);
    return old && old !== row && shapeOf(old) === shapeOf(row) ? rewrite(old, row) : row;
  });
  const staying = new Set(rows);
  for (const row of present.values()) if (!staying.has(row)) row.remove();
  let next = sheet.firstElementChild;
  for (const row of rows) {
    if (row === next) next = next.nextElementSibling;
    else sheet.insertBefore(row, next);
  }
  if (focused.isConnected && focused !== document.activeElement) focused.focus();
  return rows;
}

document.addEventListener("compositionstart", () => (composing = true));
for (const name of ["compositionend", "focusout"]) document.addEventListener(name, () => (composing = false));
sheet.addEventListener("input", ({ target }) => target.name && changed({ typedIn: target }));
