// After each pause in the typing the form goes to the server, which checks it and keeps it as a
// draft. What the server cannot be given waits in this browser.

import * as outbox from "../outbox.js";
import { post } from "../requests.js";
import { editCount, form, formValues } from "./sheet.js";

const PAUSE = 300;
const LONGEST_WAIT = 3000;
const RETRY = 5000;
// Browsers refuse to send more than 64 KB from a page that is closing.
const LARGEST_LAST_WORD = 60_000;

const url = `${location.pathname}check/`;
const status = document.getElementById("kept");
const token = [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
document.getElementById("draft").value = token;

let sequence = 0;
let safe = 0;
let failing = false;
let timer = null;
let waitingSince = null;

export const hasWork = () => sequence > safe || status.textContent.trim() !== "";

function reached(number) {
  safe = Math.max(safe, number);
  if (safe === sequence) outbox.remove(token);
}

function show(text, failed) {
  failing = failed;
  status.textContent = text;
  status.classList.toggle("at-risk", failed);
}

export async function check() {
  clearTimeout(timer);
  waitingSince = null;
  const [seen, number] = [editCount(), sequence];
  const answer = await post(url, formValues(), { quiet: true });
  if (!answer) {
    if (sequence > safe) show(status.dataset[outbox.put(token, url, formValues()) ? "here" : "nowhere"], true);
    if (seen === editCount()) timer = setTimeout(check, RETRY);
    return;
  }
  if (number && number >= safe) show(answer.getElementById("kept").textContent, false);
  reached(number);
  if (seen === editCount()) form.dispatchEvent(new CustomEvent("checked", { detail: answer }));
}

/** So that a reload, or a change of language, comes back to the draft. */
function nameInAddress() {
  const address = new URL(location);
  address.searchParams.set("draft", token);
  history.replaceState(null, "", address);
  document.querySelector('#language-menu [name="next"]').value = address.pathname + address.search;
}

form.addEventListener("edited", ({ detail: { typedIn, toKeep } }) => {
  if (toKeep) {
    if (!sequence) nameInAddress();
    document.getElementById("sequence").value = sequence += 1;
  }
  waitingSince ??= Date.now();
  clearTimeout(timer);
  timer = setTimeout(check, typedIn && Date.now() - waitingSince < LONGEST_WAIT ? PAUSE : 50);
});

export async function discard(address) {
  const values = { draft: token, sequence, resumed: document.getElementById("resumed")?.value ?? "" };
  if (!(await post(address, values))) return false;
  reached(values.sequence);
  return true;
}

let saving = 0;
form.addEventListener("htmx:beforeRequest", () => (saving = sequence));
form.addEventListener("htmx:beforeOnLoad", ({ detail }) => {
  if (detail.xhr.getResponseHeader("HX-Redirect")) reached(saving);
});

function lastWord() {
  if (sequence === safe) return;
  const values = formValues();
  outbox.put(token, url, values);
  if (String(values).length < LARGEST_LAST_WORD) post(url, values, { quiet: true, keepalive: true });
}

window.addEventListener("online", () => failing && check());
window.addEventListener("pagehide", lastWord);
document.addEventListener("visibilitychange", () => document.hidden && lastWord());
window.addEventListener("beforeunload", (event) => {
  if (sequence > safe && (failing || !outbox.put(token, url, formValues()))) event.preventDefault();
});
