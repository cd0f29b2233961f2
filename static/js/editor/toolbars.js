// A row's buttons, made when the pointer or the focus first comes to it. Each has a key, so none
// is a stop for Tab.

import { stamp } from "../alerts.js";
import { hint, titleOf } from "./keys.js";
import { form, sheet } from "./sheet.js";
import { suggests } from "./suggestions.js";

function equip(row) {
  const isField = row.matches(".field");
  const host = isField ? row.querySelector(".head") : row;
  if (host.querySelector(":scope > .tools")) return;
  const tools = stamp("tools").firstElementChild;
  const hasSubfields = isField && !row.matches(".control");
  const wanted = {
    "add-subfield": hasSubfields,
    pair: hasSubfields && row.dataset.tag !== form.dataset.alternate,
    suggest: isField && suggests(row.dataset.tag),
  };
  for (const button of [...tools.children]) {
    const action = button.dataset.do;
    if (wanted[action] === false) button.remove();
    button.disabled = action === "repeat" && "once" in row.dataset;
    hint(button, isField && !(action in wanted) ? `${action}-field` : action);
  }
  host.append(tools);
  const code = host.querySelector(".name > [data-do]");
  if (code) code.title = titleOf(code.dataset.do);
}

function equipAround({ target }) {
  for (const row of [target.closest(".subfield"), target.closest(".field.row")]) if (row) equip(row);
}

for (const name of ["pointerover", "focusin"]) sheet.addEventListener(name, equipAround);
sheet.addEventListener("mousedown", (event) => event.target.closest(".tools") && event.preventDefault());
