// What the server has to say about a request, shown without touching the page's forms.

const alerts = document.getElementById("alerts");

export function stamp(id) {
  return document.getElementById(id).content.cloneNode(true);
}

/** A question is asked in a dialog, which goes when it is closed, and takes its inputs with it. */
export function present() {
  const question = alerts?.querySelector("dialog");
  if (question) {
    document.body.append(question);
    question.addEventListener("close", () => setTimeout(() => question.remove()));
    question.showModal();
  } else if (alerts?.children.length) {
    alerts.append(stamp("dismiss"));
  }
}

export function tell(notice) {
  for (const dialog of document.querySelectorAll("dialog[open]")) dialog.close();
  alerts.replaceChildren(notice);
  htmx.process(alerts);
  const brief = alerts.querySelector(".brief");
  if (brief) setTimeout(() => brief.remove(), 3000);
  else present();
}

/** An answer that is not one of ours comes from a proxy or from the web server itself. */
export function tellFailure(html = "") {
  const answer = new DOMParser().parseFromString(html, "text/html");
  tell(answer.querySelector("body > :is(.notice, dialog)") ?? stamp("offline"));
}

export function forgetOffline() {
  alerts.querySelector(".offline")?.parentElement.replaceChildren();
}

alerts?.addEventListener("click", ({ target }) => {
  if (target.matches(".dismiss")) alerts.replaceChildren();
});
