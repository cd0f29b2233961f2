// Changes that the server makes, because they need the definitions. It sends back only the rows
// that differ, and the spot to go on from.

import { stamp, tell } from "../alerts.js";
import { post } from "../requests.js";
import { waitFor } from "./ahead.js";
import { arrange, changed, composed, editCount, formValues, sheet } from "./sheet.js";
import { goTo } from "./spots.js";

/** Gives the spot, or null if the request failed. */
export async function change(values) {
  let answer, seen;
  // An answer to an earlier state of the form would undo what was typed since.
  do {
    await composed();
    seen = editCount();
    answer = await post("change/", formValues(values));
    if (!answer) return null;
  } while (seen !== editCount());

  const before = String(formValues());
  const present = new Map([...sheet.children].map((row) => [row.dataset.key, row]));
  arrange([...answer.getElementById("sheet").children].map((row) => ("kept" in row.dataset ? present.get(row.dataset.kept) : row)));
  const isSame = String(formValues()) === before;
  if (!isSame) changed({ toKeep: values.do !== "switch" });
  const told = answer.getElementById("told") ?? (isSame && stamp("unchanged"));
  if (told) tell(told);
  return JSON.parse(answer.getElementById("spot").textContent);
}

export const changeAndGo = (values) => waitFor(() => change(values), goTo);
