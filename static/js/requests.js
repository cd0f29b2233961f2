// Requests for a part of a page. Each gives a fragment, or null if it failed.

import { forgetOffline, tellFailure } from "./alerts.js";
import { currentToken } from "./csrf.js";

async function request(url, { quiet, ...options }) {
  let html;
  try {
    const answer = await fetch(url, { headers: { "HX-Request": "true" }, redirect: "error", ...options });
    html = await answer.text();
    if (answer.ok) {
      forgetOffline();
      const holder = document.createElement("template");
      holder.innerHTML = html;
      return document.importNode(holder.content, true);
    }
  } catch {
    // No answer came.
  }
  if (!quiet) tellFailure(html);
  return null;
}

export function get(url, values, options = {}) {
  return request(`${url}?${new URLSearchParams(values)}`, options);
}

export function post(url, values, options = {}) {
  const body = new URLSearchParams(values);
  body.set("csrfmiddlewaretoken", currentToken());
  return request(url, { method: "POST", body, ...options });
}
