// The blocks of tags. Fields are never sorted, so a block's name stands wherever a run of its
// fields begins.

import { allFields, form, textView } from "./sheet.js";
import { tags } from "./text.js";

const buttons = [...form.querySelectorAll('[data-do="block"]')];
const titles = new Map(buttons.map((button) => [button.value, `${button.value}XX  ${button.title}`]));

export const presentTags = () => [...new Set(textView() ? tags() : allFields().map((field) => field.dataset.tag))].filter((tag) => tag && tag !== "LDR");

function mark() {
  const used = new Set(presentTags().map((tag) => tag[0]));
  for (const button of buttons) button.classList.toggle("unused", !used.has(button.value));
  let last = null;
  for (const field of allFields()) {
    const digit = field.matches(".partner") ? last : (field.dataset.tag[0] ?? last);
    const title = digit === last ? undefined : titles.get(digit);
    if (title) field.dataset.block = title;
    else delete field.dataset.block;
    last = digit;
  }
  for (const tab of form.querySelectorAll('[data-do="switch"]')) tab.ariaPressed = String((tab.value === "text") === Boolean(textView()));
}

form.addEventListener("edited", ({ detail }) => detail.typedIn || mark());
form.addEventListener("checked", () => textView() && mark());
mark();
