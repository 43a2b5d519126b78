// The preview's tables, of the objectives and of the other columns, with a row for each column.
(function (polar) {
  "use strict";
  const AT_FIRST = 200;
  const GOALS = { "Lower is better": false, "Higher is better": true };
  let made = 0;

  /** A row, whose `show` updates it in place so that the focus and any open list stay. */
  function row({ column, added, cells, roles: allowed }, roles) {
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
    const offered = roles.filter(([value]) => allowed.includes(value));
    const role = make(
      "select",
      { ariaLabel: `Role of ${column}`, onchange: () => edit({ role: role.value }) },
      ...offered.map(([value, label]) => new Option(label, value)),
    );
    const group = `goal-${++made}`;
    const goals = [false, true].map((maximised) =>
      make("input", { type: "radio", name: group, onchange: () => edit({ maximised }) }),
    );
    const better = make(
      "div.goal",
      { role: "radiogroup", ariaLabel: `Goal of ${column}` },
      ...["Lower", "Higher"].map((word, n) => make("label", {}, goals[n], word)),
    );
    const box = make("input", { type: "checkbox", ariaLabel: `Select ${column}` });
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
      name.blur();
      name.focus();
    };
    const unit = text(make("input", { type: "text" }), "unit", `Unit of ${column}`, "no unit");
    const fixed = make("span", {}, column, added && make("small", {}, " added"));
    const values = cells.map(([brief, title]) => make("span", { title }, brief));
    const element = make(
      "tr",
      {},
      make("td.pick", {}, make("label", {}, box)),
      make("th", { scope: "row", title: column }, name, fixed),
      make("td.aim.better", {}, better),
      make("td.aim.unit", {}, unit),
      make("td.aim.log", {}, make("label.switch", {}, log, make("span", {}, "Log"))),
      make("td.role", {}, role),
      make("td.values", {}, make("div", {}, ...values)),
    );
    element.show = (now) => {
      element.dataset.role = role.value = now.role;
      fixed.hidden = now.role === "objective";
      name.hidden = !fixed.hidden;
      goals[Number(now.maximised)].checked = true;
      log.checked = now.log;
      if (!name.typing) name.value = now.name;
      if (!unit.typing) unit.value = now.unit;
    };
    return Object.assign(element, { box, column, allowed });
  }

  /** A table whose `show` takes its rows. The box in its head selects them all. */
  function table(label, heads) {
    const { make } = polar.elements;
    const body = make("tbody");
    const all = make("input", { type: "checkbox", ariaLabel: `Select all ${label.toLowerCase()}` });
    all.onclick = () => [...body.rows].forEach(({ box }) => (box.checked = all.checked));
    const cells = heads.map((each) => make("th", { scope: "col" }, each));
    const head = make("tr", {}, make("td.pick", {}, make("label", {}, all)), ...cells);
    const element = make("table", { ariaLabel: label }, make("thead", {}, head), body);
    let anchor = null;
    body.onclick = ({ target, shiftKey }) => {
      const rows = [...body.rows];
      const [from, to] = [anchor, target].map((it) => rows.findIndex(({ box }) => box === it));
      if (to < 0) return;
      anchor = target;
      if (!shiftKey || from < 0) return;
      const between = rows.slice(Math.min(from, to), Math.max(from, to) + 1);
      for (const { box } of between) box.checked = target.checked;
    };
    element.show = (rows) => {
      for (const old of [...body.rows]) if (!rows.includes(old)) old.remove();
      let next = body.firstChild;
      for (const each of rows) {
        if (each === next) next = next.nextSibling;
        else body.insertBefore(each, next);
      }
      element.hidden = !rows.length;
    };
    element.tally = () => (all.checked = [...body.rows].every(({ box }) => box.checked));
    return element;
  }

  /** What can be done to all the selected rows at once. */
  function bar(selected, clear) {
    const { make, button } = polar.elements;
    const edit = (change) => {
      polar.draft.edit({ columns: selected().map(({ column }) => column), ...change });
      clear();
    };
    const said = make("b", { role: "status" });
    const role = make("select", { ariaLabel: "Role of the selected columns" });
    role.onchange = () => edit({ role: role.value });
    const goals = Object.entries(GOALS).map(([label, maximised]) =>
      button(label, () => edit({ role: "objective", maximised })),
    );
    const element = make("div.selected", {}, said, role, ...goals, button("Clear", clear, "link"));
    element.show = (roles) => {
      const rows = selected();
      const suits = (value) => rows.every(({ allowed }) => allowed.includes(value));
      const offered = roles.filter(([value]) => suits(value) && value !== "time");
      const options = offered.map(([value, label]) => new Option(label, value));
      role.replaceChildren(new Option("Set the role…", ""), ...options);
      said.textContent = `${rows.length.toLocaleString("en")} selected`;
      for (const each of goals) each.disabled = !suits("objective");
      element.hidden = !rows.length;
    };
    return element;
  }

  /** Such as "Input: solvent, time. Not used: notes." */
  function gist(columns, roles) {
    const parts = roles.map(([value, label]) => {
      const names = columns.filter((it) => it.role === value && !(it.added && value === "ignored"));
      const more = names.length > 6 ? ` and ${(names.length - 5).toLocaleString("en")} more` : "";
      const first = names.slice(0, more ? 5 : 6).map(({ column }) => column);
      return names.length ? `${label}: ${first.join(", ")}${more}.` : "";
    });
    return parts.filter(Boolean).join(" ");
  }

  function create() {
    const { make, button } = polar.elements;
    let rows = new Map();
    let most = AT_FIRST;
    let last;
    const aims = table("Objectives", ["Name", "Better", "Unit", "Scale", "Role", "First values"]);
    const others = table("Other columns", ["Name", "Role", "First values"]);
    const more = button("", () => ((most = Infinity), element.show(last)), "link");
    const [guide, said, legend] = [make("p.guide"), make("span.gist"), make("ul.notes")];
    const title = make("h3", { tabIndex: -1 }, "What do you want to improve?");
    const kept = "Columns that are not used are stored too. Anyone with the link can bring them back.";
    const fold = make(
      "details.fold.others",
      {},
      make("summary", {}, make("span", {}, make("span", {}, "Other columns"), " ", said)),
      others,
      make("p.guide", {}, kept),
      make("details.fold", {}, make("summary", {}, "What the roles mean"), legend),
    );
    const selected = () => [...rows.values()].filter(({ box }) => box.checked);
    const actions = bar(selected, () => {
      for (const { box } of selected()) box.checked = false;
      title.focus({ preventScroll: true });
      tally();
    });
    const element = make("div.columns", {}, actions, title, guide, aims, fold, more);
    element.addEventListener("click", ({ target }) => target.matches(".pick input") && tally());

    function tally() {
      actions.show(last.roles);
      for (const each of [aims, others]) each.tally();
    }

    element.show = (form) => {
      const [before, focused] = [rows, document.activeElement];
      const aiming = ({ role }) => role === "objective";
      const [first, rest] = [form.columns.filter(aiming), form.columns.filter((it) => !aiming(it))];
      const drawn = (column) => {
        const key = JSON.stringify([column.column, column.added, column.cells]);
        rows.set(key, before.get(key) ?? row(column, form.roles));
        rows.get(key).show(column);
        return rows.get(key);
      };
      last = form;
      rows = new Map();
      aims.show(first.slice(0, most).map(drawn));
      others.show(rest.slice(0, most).map(drawn));
      fold.hidden = !rest.length;
      fold.open ||= first.length < 2 || Boolean(form.question?.hint);
      // A row that has gone to the other table has lost the focus on the way.
      if (focused !== document.activeElement && focused.closest("tr")?.isConnected) {
        fold.open ||= fold.contains(focused);
        focused.focus({ preventScroll: true });
      }
      guide.textContent = first.length < 2 ? "Give two or more columns the role “Objective”." : form.guide;
      said.textContent = gist(rest, form.roles);
      const meaning = ([, name, text]) => make("li", {}, make("b", {}, name), `: ${text}`);
      legend.replaceChildren(...form.roles.map(meaning));
      element.hidden = !rows.size;
      more.hidden = rows.size === form.columns.length;
      more.textContent = `Show all ${form.columns.length.toLocaleString("en")} columns`;
      tally();
    };
    return element;
  }

  polar.draftColumns = { create };
})((window.polar ??= {}));
