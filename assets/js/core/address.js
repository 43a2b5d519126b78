// The URL is the state: its path names the view, and its query holds every setting.
(function (polar) {
  "use strict";
  const root = document.body.dataset.root;
  const STRUCTURAL = ["data", "use", "worst"];
  const tab = Math.random().toString(36);
  let view, state;
  let visit = 0;
  let page = null;
  let focus = null;

  function read() {
    view = location.pathname.slice(root.length).replace(/\/$/, "");
    state = Object.fromEntries(new URLSearchParams(location.search));
  }

  const structure = () => JSON.stringify([view, STRUCTURAL.map((key) => state[key])]);

  function query(extra = {}) {
    return new URLSearchParams({ ...state, ...extra }).toString().replaceAll("%2C", ",");
  }

  /** Set keys, or places in their lists, as in {x: "cost", w: {2: 80}}. Empty is the default. */
  function change(changes) {
    for (let [key, value] of Object.entries(changes)) {
      if (typeof value === "object") {
        value = Object.assign((state[key] ?? "").split(","), value).join(",").replace(/,+$/, "");
      }
      if (value === "") delete state[key];
      else state[key] = String(value);
    }
  }

  /** Write the state to the history. A drag does so only when it ends. */
  function record() {
    const url = root + view + (query() ? `?${query()}` : "");
    if (url !== location.pathname + location.search) history.pushState({ undo: true }, "", url);
  }

  /** Make changes that are no step of the user's, and that leave the layout as it is. */
  function replace(changes) {
    change(changes);
    history.replaceState(history.state, "", `?${query()}`);
  }

  /** Have Dash lay the page out anew. */
  function layOut() {
    const control = document.activeElement?.closest("[data-key], [data-tab]");
    if (page) {
      const folds = [...page.querySelectorAll(".rail details[open] > summary")];
      focus = { data: { ...control?.dataset }, folds: folds.map((each) => each.textContent) };
    }
    page = null;
    polar.scene.cancel();
    polar.server.check();
    const laidOut = (resolve) => document.addEventListener("polar:page", resolve, { once: true });
    polar.working.during(new Promise(laidOut));
    dash_clientside.set_props("address", { data: { view, state: { ...state }, visit: ++visit, tab } });
  }

  /** Go to a view, or stay on this one, with the changes made. */
  function go({ to = view, changes = {}, fresh = false }) {
    const before = structure();
    view = to;
    if (fresh) state = {};
    change(changes);
    record();
    show(before);
  }

  function show(before) {
    if (structure() !== before || !page) layOut();
    else polar.scene.settle();
  }

  function retitle() {
    const picker = page.querySelector("[data-key=data]");
    const tab = page.querySelector("[aria-current=page]");
    const names = [picker.selectedOptions[0]?.text, tab?.text, "Polar"];
    document.title = names.filter(Boolean).join(" · ");
  }

  function arrived(element) {
    if (element.dataset.boot) return layOut();
    if (Number(element.dataset.visit) !== visit) return;
    page = element;
    document.documentElement.dataset.view = page.dataset.view;
    polar.controls.restore(page, focus);
    retitle();
    document.dispatchEvent(new CustomEvent("polar:page", { detail: page }));
    polar.scene.settle();
  }

  // The bare address opens the first data set as its picker would. Any other means what it says.
  if (location.pathname === root && !location.search && document.body.dataset.rule) {
    history.replaceState(null, "", `${root}explore?rule=${document.body.dataset.rule}`);
  }
  read();
  addEventListener("popstate", () => {
    const before = structure();
    read();
    show(before);
  });

  polar.address = {
    root,
    query,
    change,
    record,
    replace,
    go,
    arrived,
    retitle,
    get: (key) => state[key] ?? "",
    /** The page's root element, or null while it is being laid out. */
    page: () => page,
    resume: () => show(structure()),
  };
})((window.polar ??= {}));
