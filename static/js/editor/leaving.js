// The ways out of the editor other than Save: Cancel, and saving what it holds as a template.

import { tell } from "../alerts.js";
import { post } from "../requests.js";
import * as drafts from "./drafts.js";
import { formValues } from "./sheet.js";

/** Gives the value of the button that closed the dialog. */
function ask(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

export async function saveTemplate() {
  if ((await ask(document.getElementById("naming"))) !== "save") return;
  const answer = await post("template/", formValues({ name: document.getElementById("template-name").value }));
  if (answer) tell(answer);
}

document.querySelector("[data-close]").addEventListener("click", ({ target }) => target.closest("dialog").close());

document.getElementById("cancel").addEventListener("click", async (event) => {
  if (!drafts.hasWork()) return;
  event.preventDefault();
  const dialog = document.getElementById("leaving");
  const answer = await ask(dialog);
  if (answer === "keep") await drafts.check();
  else if (answer !== "discard" || !(await drafts.discard(dialog.querySelector("[data-url]").dataset.url))) return;
  location.assign(event.target.href);
});
