// The experiments that await their results. The browser keeps them until they are saved.
(function (polar) {
  "use strict";
  const SLOT = `polar.sheet:${polar.address.root}`;
  const VERSION = 1;
  /** What the server says of the inputs, the objectives and the suggestions. */
  let plan = null;
  /** {rows: [{inputs, results, failed, expected, likely, risk, touched, unread}], taken} */
  let sheet = null;
  let drawn = null;

  const slot = (key) => `${SLOT}${key}`;
  const filled = (row) => row.failed || row.results.some(Boolean);

  function load(key) {
    try {
      const saved = JSON.parse(localStorage.getItem(slot(key)));
      if (saved.version === VERSION) return saved;
    } catch {
      // There is none, or storage is barred.
    }
    return { rows: [] };
  }

  function keep(key = plan.table, { rows, taken } = sheet) {
    try {
      if (!rows.length) localStorage.removeItem(slot(key));
      else localStorage.setItem(slot(key), JSON.stringify({ version: VERSION, rows, taken }));
    } catch {
      // Then the sheet lasts only as long as the page.
    }
  }

  function change(rows) {
    sheet.rows = rows;
    keep();
    draw();
  }

  const blank = () => ({
    inputs: plan.inputs.map(({ levels, used }) => (used && levels[0]) || ""),
    results: plan.objectives.map(() => ""),
  });

  /** Only Suggest replaces suggestions, which may be running, and never what the user has typed. */
  function show(next) {
    if (plan?.table !== next.table) sheet = load(next.table);
    plan = next;
    const [place, taken] = [polar.elements.place("sheet"), JSON.stringify(plan.suggested)];
    document.querySelector("[data-experiment=suggest]").disabled = !plan.modelled;
    if (plan.suggested && !sheet.taken) {
      const kept = sheet.rows.filter((row) => row.touched);
      const fresh = ({ inputs }) => !kept.some((row) => String(row.inputs) === String(inputs));
      sheet.taken = taken;
      change([...kept, ...plan.suggested.filter(fresh).map((row) => ({ ...blank(), ...row }))]);
    } else if (drawn?.place !== place || drawn.inputs !== JSON.stringify(plan.inputs)) draw();
  }

  function field(row, list, index, ariaLabel, { levels = [], ...properties }) {
    const { make } = polar.elements;
    const value = row[list][index];
    const place = `${list} ${index}`;
    const control = levels.length
      ? make("select", {}, ...[...new Set([...levels, value])].map((it) => new Option(it, it)))
      : polar.numbers.make(properties);
    if (levels.length) control.value = value;
    else if (row.unread?.[place]) {
      control.value = row.unread[place];
      control.setCustomValidity("Type this number again.");
    } else polar.numbers.put(control, value);
    control.oninput = () => {
      const understood = levels.length ? control.value : polar.numbers.value(control);
      row[list][index] = understood ?? "";
      row.unread = { ...row.unread, [place]: understood === null ? control.value : undefined };
      row.touched = true;
      keep();
    };
    return Object.assign(control, { ariaLabel });
  }

  function draw() {
    const { make, button, place } = polar.elements;
    const { rows } = sheet;
    drawn = { place: place("sheet"), inputs: JSON.stringify(plan.inputs) };
    if (!drawn.place) return;
    for (const name of ["save", "download"]) {
      document.querySelector(`[data-experiment=${name}]`).disabled = !rows.length;
    }
    if (!rows.length) {
      const steps = [
        "Press Suggest for the inputs that should add most to the front, or that fill a gap.",
        "Run those experiments.",
        "Type their results here, or download the list, fill it in and upload it.",
      ];
      const aim = "Suggestions keep to your rules. Move a slider to aim them at your priorities.";
      const list = make("ol", {}, ...steps.map((step) => make("li", {}, step)));
      return drawn.place.replaceChildren(list, make("p.guide", {}, aim));
    }
    const line = ({ name, short = name }, title, cell) =>
      make(
        "tr",
        {},
        make("th", { scope: "row", title }, short),
        ...rows.map((row, n) => make("td", {}, cell(row, `${name}, experiment ${n + 1}`))),
      );
    const heads = rows.map((row, n) => {
      const remove = button("×", () => change(rows.filter((each) => each !== row)), "link");
      remove.ariaLabel = remove.title = `Remove experiment ${n + 1}`;
      return make("th", { scope: "col" }, `No. ${n + 1}`, remove);
    });
    const inputs = plan.inputs.map((input, d) => {
      const cell = (row, label) => field(row, "inputs", d, label, { levels: input.levels });
      return input.used && line(input, `${input.name}: ${input.hint}`, cell);
    });
    const results = plan.objectives.map((objective, m) =>
      line(objective, objective.name, (row, label) => {
        const hints = { placeholder: row.expected?.[m] ?? "", title: row.likely?.[m] ?? "" };
        return field(row, "results", m, label, hints);
      }),
    );
    const failures = line({ name: "Failed" }, "It gave no result", (row, ariaLabel) => {
      const box = make("input", { type: "checkbox", checked: Boolean(row.failed), ariaLabel });
      box.onchange = () => {
        Object.assign(row, { failed: box.checked, touched: true });
        keep();
      };
      return row.risk ? make("span.risk", {}, box, row.risk[0]) : box;
    });
    const title = make("tr", {}, make("th", { colSpan: 2 }, "Results (≈ expected)"));
    drawn.place.replaceChildren(
      make(
        "table",
        {},
        make("thead", {}, make("tr", {}, make("th", {}, "Inputs"), ...heads)),
        make("tbody", {}, ...inputs),
        make("tbody.results", {}, title, ...results, failures),
      ),
    );
  }

  /** Results are stored as `table`. The rows that still lack theirs go with it. */
  function carry(table, saved, typed) {
    const same = (a, b) => a === "" || a === b || Number(a) === Number(b);
    const sent = (row) => saved.some((each) => row.inputs.every((it, d) => same(it, each[d])));
    const rows = sheet.rows.filter((row) => !(typed ? filled(row) : sent(row)));
    keep(plan.table, { rows: [] });
    [sheet, plan, drawn] = [{ rows }, { ...plan, table }, null];
    keep();
  }

  polar.sheet = {
    show,
    carry,
    rows: () => sheet.rows,
    add: () => change([...sheet.rows, { ...blank(), touched: true }]),
    /** Let the same suggestions come again. */
    reopen: () => delete sheet.taken,
  };
})((window.polar ??= {}));
