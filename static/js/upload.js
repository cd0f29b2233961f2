// The names of the chosen files, and how much of them has been sent.

const form = document.getElementById("upload");
const input = form.elements.files;
const progress = form.querySelector("progress");

function showNames() {
  form.querySelector("output").textContent = [...input.files].map((file) => file.name).join("\n");
  document.getElementById("alerts").replaceChildren();
}

input.addEventListener("change", showNames);
form.addEventListener("htmx:xhr:progress", ({ detail }) => {
  progress.hidden = false;
  if (detail.lengthComputable) progress.value = detail.loaded / detail.total;
});
form.addEventListener("htmx:afterRequest", () => {
  progress.hidden = true;
});
