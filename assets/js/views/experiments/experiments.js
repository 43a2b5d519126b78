// The buttons of the Experiments view.
(function (polar) {
  "use strict";
  const place = (name) => polar.elements.place(name);
  /** The requests under way, by name, so that a double click cannot save twice. */
  const sending = {};
  /** The data set that the draws were last stored as: {state, key}. */
  let opened = null;

  async function post(name, body, onStep) {
    if (sending[name]) return null;
    const { signal } = (sending[name] = new AbortController());
    const path = `_experiments/${name}?${polar.address.query()}`;
    const answer = await polar.server.post(path, body, { onStep, signal });
    delete sending[name];
    const refusal = name !== "draws" && place("refusal");
    if (refusal) refusal.textContent = answer?.problem ?? "";
    else if (answer?.problem) polar.actions.say(answer.problem);
    if (answer?.stored) polar.recent.note(answer.stored);
    return answer?.problem ? null : answer;
  }

  /** A cell that is not yet one plain number must not pass for a blank. */
  const legible = () =>
    [...place("sheet").querySelectorAll("input")].every((each) => each.reportValidity());

  async function save(body) {
    const from = polar.address.get("data");
    const answer = await post("save", body);
    if (!answer) return;
    polar.actions.say(answer.said);
    if (polar.address.get("data") !== from) return;
    polar.sheet.carry(answer.table, answer.saved, Array.isArray(body));
    polar.address.go({ changes: { data: answer.stored.key, ask: "", stage: "", paused: "" } });
  }

  const actions = {
    open: ({ opens }) => polar.address.go({ changes: { data: opens }, fresh: true }),
    add: () => polar.sheet.add(),
    upload: () => place("file").click(),
    save: () => legible() && save(polar.sheet.rows()),
    suggest() {
      polar.sheet.reopen();
      polar.address.go({ changes: { ask: place("count").value, paused: "" } });
    },
    cancel() {
      if (sending.draws) return sending.draws.abort();
      polar.working.show({});
      polar.address.go({ changes: { paused: "1" } });
    },
    async download() {
      const answer = legible() && (await post("sheet", polar.sheet.rows()));
      if (!answer) return;
      polar.actions.offer(new Blob([answer.csv], { type: "text/csv" }), "polar-experiments.csv");
    },
    async draws({ to }) {
      const { get } = polar.address;
      const state = "data use log kinds least most floor ceiling rule".split(" ").map(get).join("&");
      if (sending.draws) return;
      if (opened?.state !== state || !polar.recent.has(opened.key)) {
        const answer = await post("draws", {}, polar.working.step);
        polar.working.step(null);
        if (!answer) return;
        opened = { state, key: answer.stored.key };
        if (!place("job")) return;
      }
      const w = [...document.querySelectorAll("[data-key=w]")].map((it) => it.value).join(",");
      const { rule } = JSON.parse(polar.address.page().querySelector("[data-text=plan]").textContent);
      const changes = { data: opened.key, w: get("w") && w, x: get("x"), y: get("y"), rule };
      polar.address.go({ to, changes, fresh: true });
    },
  };

  document.addEventListener("click", ({ target }) => {
    const { dataset } = target.closest("[data-experiment]") ?? {};
    if (dataset) actions[dataset.experiment](dataset);
  });

  document.addEventListener("change", ({ target }) => {
    if (target !== place("file") || !target.files.length) return;
    const form = new FormData();
    form.append("file", target.files[0]);
    target.value = "";
    save(form);
  });

  // Suggestions answer the priorities and rules that they were asked for.
  document.addEventListener("input", ({ target }) => {
    const aims = ["w", "rule", "focus"].includes(target.dataset.key);
    if (aims && place("count") && polar.address.get("ask")) polar.address.replace({ ask: "" });
  });

  document.addEventListener("polar:page", () => {
    if (place("count")) place("count").value = polar.address.get("ask") || "3";
  });

  document.addEventListener("polar:drawn", ({ detail }) => {
    const page = polar.address.page();
    const text = detail.kind === "scene" && page?.querySelector("[data-text=plan]")?.textContent;
    if (!text || page.classList.contains("refused")) return;
    const plan = JSON.parse(text);
    const slider = page.querySelector("[data-key=stage]");
    Object.assign(slider, { max: plan.stages || 1, disabled: plan.stages < 2 });
    slider.value = polar.address.get("stage") || slider.max;
    if (plan.inputs) polar.sheet.show(plan);
    if (!plan.next || !polar.address.get("run")) return;
    // Or Back would return to the request, and run it again.
    polar.address.replace({ run: "" });
    polar.address.go({ changes: { data: plan.next, stage: "" } });
  });
})((window.polar ??= {}));
