// Help for the field that the focus, or the text view's caret, is in.

import { get } from "../requests.js";
import { describe, sheet, textView } from "./sheet.js";
import { caret } from "./text.js";

const help = document.getElementById("help");
let helped = null;

async function explain({ target }) {
  const tag = textView() ? caret().tag : target.closest(".field")?.dataset.tag;
  if (!tag || tag === helped || (textView() && !/^(\d{3}|LDR)$/.test(tag))) return;
  helped = tag;
  const answer = await get(help.dataset.url, { ...describe(), tag }, { quiet: true });
  if (tag === helped) help.replaceChildren(answer ?? "");
}

for (const name of ["focusin", "keyup", "click"]) sheet.addEventListener(name, explain);
