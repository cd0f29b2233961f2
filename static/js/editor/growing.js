// Long values grow in place also in a browser that has no `field-sizing`.

import { form, sheet } from "./sheet.js";

function fit(area) {
  area.style.height = "auto";
  area.style.height = `${area.scrollHeight + 2}px`;
}

function fitLong() {
  [...sheet.querySelectorAll("textarea.value")].filter((area) => area.scrollHeight > area.clientHeight).forEach(fit);
}

if (!CSS.supports("field-sizing", "content")) {
  form.addEventListener("edited", ({ detail: { typedIn } }) => (typedIn ? typedIn.matches("textarea.value") && fit(typedIn) : fitLong()));
  window.addEventListener("resize", fitLong);
  fitLong();
}
