// Text that does not fit its card goes on to continuation cards.

// More characters than any card holds, so that a long note is never measured whole.
const MOST = 2500;
const LONGEST_WORD = 24;
const letters = new Intl.Segmenter();

function element(name, className, ...children) {
  const made = document.createElement(name);
  made.className = className;
  made.append(...children);
  return made;
}

const bottom = (box) => box.getBoundingClientRect().bottom;
const overflows = (paragraph) => bottom(paragraph) > bottom(paragraph.parentElement) + 0.5;

// Where the text may be cut: after a space, or between the letters of a long word or address.
function cuts(text) {
  const found = [];
  for (const { 0: word, index } of text.slice(0, MOST).matchAll(/\S+\s*/g)) {
    if (word.length > LONGEST_WORD) {
      for (const letter of letters.segment(word.trimEnd())) {
        if (letter.index) found.push(index + letter.index);
      }
    }
    found.push(index + word.length);
  }
  return found;
}

// Leaves in the paragraph as much of the text as fits, and gives the rest.
function shorten(paragraph, text, mustTakeSome) {
  const ends = [0, ...cuts(text)];
  let [fits, tooLong] = [mustTakeSome ? 1 : 0, ends.length];
  while (tooLong - fits > 1) {
    const middle = (fits + tooLong) >> 1;
    paragraph.textContent = text.slice(0, ends[middle]);
    if (overflows(paragraph)) tooLong = middle;
    else fits = middle;
  }
  paragraph.textContent = text.slice(0, ends[fits]);
  if (!fits) paragraph.remove();
  return text.slice(ends[fits]);
}

// Takes from `waiting` what the card holds. An empty card always takes something.
function fill(card, waiting) {
  for (let taken = 0; waiting.length; taken++) {
    const paragraph = waiting[0].cloneNode();
    const text = waiting[0].textContent;
    paragraph.textContent = text.slice(0, MOST);
    card.querySelector(".text").append(paragraph);
    const rest = text.length > MOST || overflows(paragraph) ? shorten(paragraph, text, !taken) : "";
    if (rest) {
      waiting[0].textContent = rest;
      if (paragraph.isConnected) waiting[0].classList.add("carried");
      return;
    }
    waiting.shift();
  }
}

function continued(first, bench, words) {
  const waiting = [...first.querySelector(".text").children];
  first.querySelector(".text").replaceChildren();
  const cards = [];
  while (waiting.length) {
    const card = first.cloneNode(true);
    if (cards.length) {
      const number = element("span", "", words.numbered.replace("{}", cards.length + 1));
      card.querySelector(".text").append(element("p", "head", number, first.dataset.head));
    }
    bench.replaceChildren(card);
    fill(card, waiting);
    if (waiting.length) card.append(element("footer", "", words.continued));
    cards.push(card);
  }
  return cards;
}

export function deal(holder) {
  const given = [...holder.children];
  const long = new Set(given.filter((card) => overflows(card.querySelector(".text > :last-child"))));
  // Alone on the page, a card is measured without laying out thousands of others.
  holder.replaceChildren();
  const cards = given.flatMap((card) => (long.has(card) ? continued(card, holder, holder.dataset) : card));
  holder.replaceChildren();
  const places = Number(holder.dataset.places);
  for (let at = 0; at < cards.length; at += places) {
    holder.append(element("div", "sheet", ...cards.slice(at, at + places)));
  }
  return { cards: cards.length, sheets: holder.children.length };
}
