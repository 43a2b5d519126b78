/** The dialog that saves a plot as a figure for a paper, with its caption. */
import { fitted, SIZES } from "./sizing.mjs";

const { make, open, button } = polar.elements;
/** Enough for 300 dots an inch, at the stated widths. */
const SCALE = 3;

/** @param {HTMLElement} pressed */
async function offer(pressed) {
  const { figure: name, title = "" } = pressed.dataset;
  const plot = /** @type {Plot | null} */ (document.querySelector(`[data-plot=${name}]`));
  if (!plot?.data) return polar.actions.say("There is nothing in this plot to download.");
  const options = Object.keys(SIZES).map((label) => make("option", {}, label));
  const size = /** @type {HTMLSelectElement} */ (make("select", { onchange: load }, ...options));
  const preview = make("img", { alt: `Preview of the figure: ${title}` });
  const caption = /** @type {HTMLTextAreaElement} */ (make("textarea", { rows: 6 }));
  const status = make("p.guide", { role: "status" });
  /** @type {Promise<Drawn | undefined>} */
  let ready;

  async function fetched() {
    const chosen = SIZES[/** @type {keyof SIZES} */ (size.value)];
    const extra = { theme: "light", [`width.${name}`]: String(chosen.width), figure: `${name}` };
    const answer = /** @type {{figure?: Drawn, caption?: string, problem?: string} | null} */ (
      await polar.server.get(polar.scene.path("figure", extra))
    );
    status.textContent = answer?.figure ? "" : (answer?.problem ?? "The server did not answer.");
    if (!answer?.figure) return undefined;
    caption.value ||= `${title}. ${answer.caption}`;
    return { ...answer.figure, layout: fitted(answer.figure.layout, plot?.layout ?? {}, chosen) };
  }

  async function load() {
    ready = fetched();
    const mine = ready;
    const figure = await mine;
    const src = figure && (await Plotly.toImage(figure, { format: "svg", ...sizeOf(figure) }));
    if (src && mine === ready) Object.assign(preview, { src });
  }

  /** @param {"png" | "svg"} format */
  async function save(format) {
    const figure = await ready;
    const [filename, scale] = [`polar-${name}`, format === "png" ? SCALE : 1];
    if (figure) await Plotly.downloadImage(figure, { format, filename, scale, ...sizeOf(figure) });
  }

  async function copy() {
    caption.select();
    // The clipboard is barred over plain HTTP, but the text is then selected.
    const copied = await navigator.clipboard?.writeText(caption.value).then(
      () => true,
      () => false,
    );
    status.textContent = copied ? "Caption copied." : "The caption is selected: press Ctrl+C.";
  }

  const close = button("Close", () => close.closest("dialog")?.close());
  load();
  await open(
    `${title}, as a figure`,
    make(
      "div.figure",
      {},
      make("label.field", {}, make("span", {}, "Size"), size),
      preview,
      make("label", {}, "Caption", caption),
      status,
    ),
    make(
      "div.buttons",
      {},
      close,
      button("Copy the caption", copy),
      button("Save as SVG", () => save("svg")),
      button("Save as PNG", () => save("png"), "primary"),
    ),
  );
}

/** @param {Drawn} figure */
const sizeOf = ({ layout: { width, height } }) => ({ width, height });

document.addEventListener("click", ({ target }) => {
  if (target instanceof HTMLElement && target.dataset.figure) offer(target);
});
