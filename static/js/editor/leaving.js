// The ways out of the editor: Save, Cancel, another template, and saving it as a template.

import { tell } from "../alerts.js";
import { post } from "../requests.js";
import { isWaiting, later } from "./ahead.js";
import * as drafts from "./drafts.js";
import { form, formValues, sheet } from "./sheet.js";

/** Gives the value of the button that closed the dialog. */
function ask(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

export async function saveTemplate(from) {
  (from ?? document.getElementById("save")).focus();
  if ((await ask(document.getElementById("naming"))) !== "save") return;
  const answer = await post("template/", formValues({ name: document.getElementById("template-name").value }));
  if (answer) tell(answer);
}

document.querySelector("[data-close]").addEventListener("click", ({ target }) => target.closest("dialog").close());

form.addEventListener("click", async (event) => {
  if (!event.target.matches("#cancel, .kinds-bar a") || !drafts.hasWork()) return;
  event.preventDefault();
  const dialog = document.getElementById("leaving");
  const answer = await ask(dialog);
  if (answer === "keep") await drafts.check();
  else if (answer !== "discard" || !(await drafts.discard(dialog.querySelector("[data-url]").dataset.url))) return;
  location.assign(event.target.href);
});

document.getElementById("save").addEventListener("click", (event) => {
  if (!isWaiting()) return;
  event.preventDefault();
  later(() => event.target.click());
});

// What is typed while a save is on its way would not be in the record.
let focused = null;

function thaw({ detail }) {
  if (!sheet.inert || detail.xhr.getResponseHeader("HX-Redirect")) return;
  sheet.inert = false;
  focused.focus({ preventScroll: true });
}

form.addEventListener("htmx:beforeRequest", () => {
  focused = document.activeElement;
  document.querySelector("dialog[open]")?.close();
  if (focused.closest("dialog")) focused = document.activeElement;
  sheet.inert = true;
});
for (const name of ["htmx:beforeOnLoad", "htmx:afterRequest"]) form.addEventListener(name, thaw);
window.addEventListener("pageshow", () => (sheet.inert = false));
