// The text view: a plain text area over a copy of its lines, which carries their numbers and marks.

import { changed, form, sheet, textView } from "./sheet.js";

const DELIMITED = /([$‡ǂ▼▾](?:\{[^}]*\}|\S))/;
const TAG = /^\s*=?(\w{3})/;

const linesOf = (area) => area.value.split("\n");
const tagOf = (line) => TAG.exec(line)?.[1] ?? "";
const startOf = (lines, index) => lines.slice(0, index).reduce((sum, line) => sum + line.length + 1, 0);

export const tags = () => linesOf(textView()).map(tagOf);
export const lineAt = (number) => sheet.querySelector(".lines")?.children[number - 1];

/** The caret's line, its tag, and the subfield that the caret is in. */
export function caret() {
  const area = textView();
  const before = area.value.slice(0, area.selectionStart).split("\n");
  const row = (before.at(-1).split(DELIMITED).length - 3) / 2;
  return { line: before.length, tag: tagOf(linesOf(area)[before.length - 1]), ...(row >= 0 && { row }) };
}

export function goTo(spot) {
  const area = textView();
  const lines = linesOf(area);
  const index = spot.line ? spot.line - 1 : lines.findIndex((line) => spot.tag && tagOf(line) === spot.tag);
  if (lines[index] === undefined) return false;
  const parts = lines[index].split(DELIMITED);
  const part = Math.min(2 * (spot.row ?? 0) + 2, parts.length - 1);
  const start = startOf(lines, index) + parts.slice(0, part).join("").length;
  const end = start + parts[part].length - (part < parts.length - 1 && parts[part].endsWith(" ") ? 1 : 0);
  const value = start + (part ? 1 : 4);
  if (spot.unread) area.setSelectionRange(startOf(lines, index), startOf(lines, index + 1) - 1);
  else if (Number.isInteger(spot.start)) area.setSelectionRange(value + spot.start, value + spot.end + 1);
  else area.setSelectionRange(end, end);
  area.focus({ preventScroll: true });
  lineAt(index + 1)?.scrollIntoView({ block: "nearest" });
  return true;
}

/** `edit` changes the list of lines, and gives the index of the line that the caret goes to. */
function editLines(edit) {
  const area = textView();
  const [lines, index] = [linesOf(area), caret().line - 1];
  const column = area.selectionStart - startOf(lines, index);
  const to = Math.max(0, Math.min(edit(lines, index), lines.length - 1));
  area.value = lines.join("\n");
  const at = startOf(lines, to) + Math.min(column, lines[to]?.length ?? 0);
  area.setSelectionRange(at, at);
  changed();
  lineAt(to + 1)?.scrollIntoView({ block: "nearest" });
}

export const duplicate = () => editLines((lines, at) => (lines.splice(at, 0, lines[at]), at + 1));
export const remove = () => editLines((lines, at) => (lines.splice(at, 1), at));

export function move(up) {
  editLines((lines, at) => {
    const to = at + (up ? -1 : 1);
    if (lines[to] === undefined) return at;
    [lines[at], lines[to]] = [lines[to], lines[at]];
    return to;
  });
}

/** After the subfield that the caret is in, with the delimiter that the line has. */
export function addSubfield(code, { line, row = -1 }) {
  editLines((lines, at) => {
    const parts = lines[line - 1].split(DELIMITED);
    const [before, after] = [parts.slice(0, 2 * row + 3).join(""), parts.slice(2 * row + 3).join("")];
    lines[line - 1] = `${before.trimEnd()} ${parts[1]?.[0] ?? "$"}${code} ${after && " "}${after}`;
    return at;
  });
  return { line, row: row + 1 };
}

// Elements around the codes would change where a line breaks, and a highlight does not.
const codes = window.Highlight ? new Highlight() : new Set();
CSS.highlights?.set("codes", codes);

function fill(row, line) {
  row.textContent = line;
  for (const { 0: code, index } of line.matchAll(new RegExp(DELIMITED, "g"))) {
    const [startContainer, endContainer] = [row.firstChild, row.firstChild];
    codes.add(new StaticRange({ startContainer, endContainer, startOffset: index, endOffset: index + code.length }));
  }
  return row;
}

/** Only the lines that differ are drawn anew, so the others keep their marks. */
function draw() {
  const area = textView();
  if (!area) return;
  if (!area.previousElementSibling) {
    area.before(Object.assign(document.createElement("div"), { className: "lines passing", ariaHidden: "true", lang: area.lang }));
  }
  const [backdrop, lines] = [area.previousElementSibling, linesOf(area)];
  const drawn = [...backdrop.children];
  while (lines.length && drawn.at(-1)?.textContent === lines.at(-1)) lines.pop(), drawn.pop();
  const next = drawn.length ? drawn.at(-1).nextSibling : backdrop.firstChild;
  for (const row of drawn.slice(lines.length)) row.remove();
  lines.forEach((line, at) => {
    if (!drawn[at]) backdrop.insertBefore(fill(document.createElement("div"), line), next);
    else if (drawn[at].textContent !== line) fill(drawn[at], line);
  });
  for (const range of [...codes]) if (!range.startContainer.isConnected) codes.delete(range);
}

form.addEventListener("edited", draw);
draw();
