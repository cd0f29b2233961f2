// Fits the text to its cards or labels, with the fonts that this computer will print in.

import { deal } from "./printing/cards.js";
import { fit } from "./printing/labels.js";

const byId = (id) => document.getElementById(id);
const inDigits = (number) => number.toLocaleString(document.documentElement.lang);

if (byId("cards")) {
  const { cards, sheets } = deal(byId("cards"));
  byId("card-count").value = inDigits(cards);
  byId("page-count").value = inDigits(sheets);
}
if (byId("labels")) byId("overfull").hidden = fit(byId("labels"));

byId("print").addEventListener("click", () => print());
