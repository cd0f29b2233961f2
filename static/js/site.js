// What every page needs: failed requests told, this browser's drafts sent, search, and menus.

import { forgetOffline, present, tellFailure } from "./alerts.js";
import { currentToken } from "./csrf.js";
import "./early.js";
import * as outbox from "./outbox.js";
import "./search.js";

document.addEventListener("htmx:configRequest", ({ detail }) => {
  const token = currentToken();
  if (detail.verb === "post" && token) detail.parameters.csrfmiddlewaretoken = token;
});

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.xhr.status < 400) return forgetOffline();
  detail.shouldSwap = false;
  tellFailure(detail.xhr.responseText);
});

document.addEventListener("htmx:sendError", () => tellFailure());

document.addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.contains(target) || target.closest("a, [data-do]")) menu.open = false;
  }
});

// The browser's own file chooser would speak the browser's language.
document.addEventListener("change", ({ target }) => {
  const names = target.closest(".drop")?.querySelector("output");
  if (names) names.textContent = [...target.files].map((file) => file.name).join("\n");
});

document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") document.querySelector(".menu[open]")?.removeAttribute("open");
});

present();
outbox.send();
