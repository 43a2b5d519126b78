// The preview's table: a row for each column of the files, with its role and its first values.
(function (polar) {
  "use strict";
  const AT_FIRST = 200;

  /** A row, whose `show` updates it in place so that the focus and any open list stay. */
  function row({ column, added, cells }, roles) {
    const { make } = polar.elements;
    const edit = (change) => polar.draft.edit({ column, ...change });
    const text = (input, key, ariaLabel, placeholder) => {
      Object.assign(input, { maxLength: 200, spellcheck: false, ariaLabel, placeholder });
      input.oninput = () => (input.typing = true);
      input.onchange = () => {
        input.typing = false;
        edit({ [key]: input.value });
      };
      return input;
    };
    const offered = roles.filter(([, , needsCells]) => !(added && needsCells));
    const role = make(
      "select",
      { ariaLabel: `Role of ${column}`, onchange: () => edit({ role: role.value }) },
      ...offered.map(([value, label]) => new Option(label, value)),
    );
    const better = make(
      "select",
      { ariaLabel: `Goal of ${column}`, onchange: () => edit({ maximised: !!better.value }) },
      new Option("Lower is better", ""),
      new Option("Higher is better", "1"),
    );
    const log = make("input", {
      type: "checkbox",
      role: "switch",
      ariaLabel: `Log scale for ${column}`,
    });
    log.onchange = () => edit({ log: log.checked });
    // A text area, so that a long name wraps.
    const name = text(make("textarea", { rows: 1 }), "name", `Name of ${column}`, column);
    name.onkeydown = (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      role.focus();
    };
    const unit = text(make("input", { type: "text" }), "unit", `Unit of ${column}`, "no unit");
    const fixed = make("span", {}, column, added && make("small", {}, " added"));
    const values = cells.map(([brief, title]) => make("span", { title }, brief));
    const element = make(
      "tr",
      {},
      make("th", { scope: "row", title: column }, name, fixed),
      make("td.role", {}, role),
      make("td.aim", {}, better),
      make("td.aim", {}, unit),
      make("td.aim", {}, make("label.switch", {}, log, make("span", {}, "Log"))),
      make("td.values", {}, make("div", {}, ...values)),
    );
    element.show = (now) => {
      element.dataset.role = role.value = now.role;
      fixed.hidden = now.role === "objective";
      for (const control of [name, better, unit, log.parentElement]) control.hidden = !fixed.hidden;
      better.value = now.maximised ? "1" : "";
      log.checked = now.log;
      if (!name.typing) name.value = now.name;
      if (!unit.typing) unit.value = now.unit;
    };
    return element;
  }

  function create() {
    const { make, button } = polar.elements;
    const heads = ["Column", "Role", "Goal", "Unit", "Scale", "First values"];
    const head = make("tr", {}, ...heads.map((each) => make("th", { scope: "col" }, each)));
    const body = make("tbody");
    let rows = new Map();
    let most = AT_FIRST;
    let last;
    const more = button("", () => ((most = Infinity), element.show(last)), "link");
    const table = make("table", { ariaLabel: "Columns" }, make("thead", {}, head), body);
    const element = make("div.columns", {}, table, more);

    element.show = (form) => {
      last = form;
      const before = rows;
      rows = new Map();
      for (const column of form.columns.slice(0, most)) {
        const key = JSON.stringify([column.column, column.added, column.cells]);
        rows.set(key, before.get(key) ?? row(column, form.roles));
        rows.get(key).show(column);
      }
      for (const [key, old] of before) if (!rows.has(key)) old.remove();
      let next = body.firstChild;
      for (const each of rows.values()) {
        if (each === next) next = next.nextSibling;
        else body.insertBefore(each, next);
      }
      element.hidden = !rows.size;
      more.hidden = rows.size === form.columns.length;
      more.textContent = `Show all ${form.columns.length.toLocaleString("en")} columns`;
    };
    return element;
  }

  polar.draftColumns = { create };
})((window.polar ??= {}));
