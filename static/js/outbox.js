// Drafts that the server has not got yet. They wait in this browser for their author's next page.

import { post } from "./requests.js";

const account = document.getElementById("alerts")?.dataset.account;
const prefix = `draft ${account} `;

/** Storage may be full or forbidden, and then the work gives `otherwise`. */
function stored(work, otherwise) {
  try {
    return work(localStorage);
  } catch {
    return otherwise;
  }
}

export function put(token, url, body) {
  const entry = JSON.stringify({ url, body: String(body) });
  return stored((storage) => (storage.setItem(prefix + token, entry), true), false);
}

export function remove(token) {
  stored((storage) => storage.removeItem(prefix + token));
}

function isMissingFromPage(body) {
  const token = body.get("draft");
  if (new URLSearchParams(location.search).get("draft") !== token) return location.pathname === "/records/" && !location.search;
  return document.getElementById("resumed")?.value !== `${token}-${body.get("sequence")}`;
}

/** An editor that was opened on one of these drafts takes no typing until it has the latest. */
export async function send() {
  const [main, opened] = [document.querySelector("main"), new URLSearchParams(location.search).get("draft")];
  const entries = stored(Object.entries, []).filter(([key]) => account && key.startsWith(prefix));
  if (!entries.length) return;
  let [touched, outdated] = [false, false];
  document.addEventListener("input", () => (touched = true), { once: true });
  main.inert = entries.some(([key]) => key === prefix + opened);
  for (const [key, entry] of entries) {
    const { url, body } = JSON.parse(entry);
    if (!(await post(url, body, { quiet: true })) || localStorage.getItem(key) !== entry) continue;
    localStorage.removeItem(key);
    outdated ||= isMissingFromPage(new URLSearchParams(body));
  }
  if (outdated && !touched) location.reload();
  else main.inert = false;
}
