// A call number that does not fit is made smaller, then wrapped, and last run on as one line.

const TRIES = [
  ...[10, 9, 8, 7].map((size) => [size]),
  ...[9, 8, 7, 6].map((size) => [size, "wrapped"]),
  ...[8, 7, 6, 5].map((size) => [size, "wrapped", "run-on"]),
];

function overflows(label) {
  const text = label.firstElementChild;
  const room = label.clientHeight - 2 * parseFloat(getComputedStyle(label).paddingTop);
  return text.offsetHeight > room + 1 || text.scrollWidth > text.clientWidth;
}

// Whether every label holds its text.
export function fit(holder) {
  let overfull = [...holder.querySelectorAll(".label:not(:empty)")].filter(overflows);
  for (const [size, ...manners] of TRIES) {
    for (const label of overfull) {
      label.firstElementChild.style.fontSize = `${size}pt`;
      label.classList.add(...manners);
    }
    overfull = overfull.filter(overflows);
  }
  for (const label of overfull) label.classList.add("overfull");
  return !overfull.length;
}
