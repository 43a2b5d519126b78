/** Explains a term where it stands, and lists the page's terms under Help. */
import { pieces, used } from "./terms.mjs";

const { make, open, button } = polar.elements;
const tip = document.body.appendChild(
  make("div", { id: "meaning", role: "tooltip", hidden: true }),
);
/** Those whose text no React component owns in pieces. */
const PROSE = "main :is(p[data-text], p.guide), .rail p.guide";

/** @type {Promise<import("./terms.mjs").Term[]> | null} */
let glossary = null;

function terms() {
  glossary ??= polar.server.get("_glossary").then((answer) => {
    if (Array.isArray(answer)) return answer;
    glossary = null;
    return [];
  });
  return glossary;
}

/** Underline the first use of each term that is on show. */
async function mark() {
  let left = (await terms()).filter((term) => term.marked);
  for (const paragraph of document.querySelectorAll(PROSE)) {
    if (paragraph.querySelector(":not(.term)") || !paragraph.checkVisibility()) continue;
    const cut = pieces(paragraph.textContent ?? "", left);
    const own = cut.flatMap(({ term }) => term ?? []);
    left = left.filter((term) => !own.includes(term));
    const before = [...paragraph.children].map((each) => each.ariaDescription);
    if (String(before) === String(own.map((term) => term.meaning))) continue;
    paragraph.replaceChildren(
      ...cut.map(({ text, term }) =>
        term ? make("span.term", { tabIndex: 0, ariaDescription: term.meaning }, text) : text,
      ),
    );
  }
}

/** @param {Event} event */
function explain({ target }) {
  const term = target instanceof Element ? target.closest(".term") : null;
  if (target === tip || (!term && tip.hidden)) return;
  tip.hidden = !term;
  if (!term) return;
  tip.textContent = term.ariaDescription;
  const { left, bottom } = term.getBoundingClientRect();
  tip.style.left = `${Math.max(8, Math.min(left, innerWidth - tip.offsetWidth - 8))}px`;
  tip.style.top = `${Math.min(bottom + 4, innerHeight - tip.offsetHeight - 8)}px`;
}

async function help() {
  const page = polar.address.page();
  const tab = page?.querySelector("[aria-current=page]");
  const text = [...(page?.querySelectorAll(".body *") ?? [])]
    .filter((each) => each.checkVisibility())
    .flatMap((each) => [...each.childNodes].map((node) => node.nodeValue ?? ""))
    .join(" ");
  const rows = used(text, await terms()).flatMap(({ name, meaning }) => [
    make("dt", {}, name),
    make("dd", {}, meaning),
  ]);
  const close = button("Close", () => close.closest("dialog")?.close());
  await open(
    `${tab?.textContent ?? "Polar"}: ${tab?.getAttribute("title") ?? "help"}`,
    make(
      "p.guide",
      {},
      "The words on this page. A dotted underline explains a word where it stands.",
    ),
    make("dl.glossary", { tabIndex: 0 }, ...rows),
    make("div.buttons", {}, close),
  );
}

document.addEventListener("polar:drawn", ({ detail }) => detail.kind === "scene" && mark());
document.addEventListener("toggle", mark, true);
document.addEventListener("pointerover", explain);
document.addEventListener("focusin", explain);
document.addEventListener("scroll", () => (tip.hidden = true), true);
document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") tip.hidden = true;
});
document.addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.closest("[data-help]")) help();
});
