// A spot is a place in the record, as the server names it: a field's `key` or only a `tag`, with a
// subfield's `row`, an `indicator`, or positions from `start` to `end`. The text view has a `line`.

import { allFields, sheet, subfieldsOf, textView } from "./sheet.js";
import * as text from "./text.js";

export function spotOf(element) {
  const [field, row] = [element.closest(".field"), element.closest(".subfield")];
  return { key: field.dataset.key, ...(row && { row: subfieldsOf(field).indexOf(row) }) };
}

export function fieldAt({ key, tag }) {
  if (key) return sheet.querySelector(`:scope > [data-key="${CSS.escape(key)}"]`);
  return allFields().find((field) => tag && field.dataset.tag === tag);
}

/** Null where a spot is a whole data field, or a subfield that is missing. */
export function inputAt(spot) {
  const field = fieldAt(spot);
  if (!field) return null;
  if (spot.indicator) return field.querySelectorAll(".indicator")[spot.indicator - 1];
  const row = "row" in spot ? subfieldsOf(field)[spot.row] : subfieldsOf(field).find((found) => found.dataset.code === spot.code);
  return (row ?? field).querySelector(row ? ".value" : ":is(.head, .loose) .value");
}

/** False if there is no such place. */
export function goTo(spot) {
  if (!spot) return false;
  if (textView()) return text.goTo(spot);
  const field = fieldAt(spot);
  const input = inputAt(spot) ?? field?.querySelector(':not([data-code="6"]) > .value') ?? field?.querySelector(".indicator");
  if (!input) return false;
  input.focus();
  if (Number.isInteger(spot.start)) input.setSelectionRange(spot.start, spot.end + 1);
  else if (!spot.indicator) input.setSelectionRange(input.value.length, input.value.length);
  return true;
}
