// From chosen files to a stored data set: see components/uploads/routes.py.
(function (polar) {
  "use strict";
  const SLOT = `polar.draft:${polar.address.root}`;
  const WRAPPING = 200; // The most bytes that a form adds to each file, beside its name.
  /** {token, title, form}, and the files and edits behind it unless the page was reloaded. */
  let draft = recalled();
  let work = null;
  let trouble = null;
  let queue = Promise.resolve();
  let waiting = 0;

  function recalled() {
    try {
      const saved = JSON.parse(sessionStorage.getItem(SLOT));
      return saved?.version === 1 ? { token: saved.token, title: saved.title, edits: [] } : null;
    } catch {
      return null;
    }
  }

  function hold(next) {
    draft = next;
    try {
      const saved = draft && { version: 1, token: draft.token, title: draft.title };
      sessionStorage.setItem(SLOT, JSON.stringify(saved));
    } catch {
      // Storage can be barred; a reload then loses the preview.
    }
  }

  /** Run tasks one after another, so that each edit sees those before it. */
  function enqueue(task) {
    waiting++;
    polar.elements.place("draft")?.setAttribute("aria-busy", "true");
    queue = queue
      .then(task)
      .catch(reportError)
      .then(() => {
        work = null;
        waiting--;
        paint();
      });
  }

  function paint() {
    polar.draftStatus.show(work, trouble);
    const place = polar.elements.place("draft");
    place?.setAttribute("aria-busy", String(waiting > 0));
    // An answer to an earlier edit would set the controls of a later one back.
    if (place && (!waiting || !place.firstChild)) polar.draftForm.show(place, draft);
  }

  function report(text, done, stop) {
    work = { text, done, stop };
    polar.draftStatus.show(work, trouble);
  }

  async function ask(route, body, text) {
    report(text);
    const onStep = (step) => report(step.text, step.done);
    const answer = await polar.server.post(
      `_data/${route}`,
      { draft: draft.token, ...body },
      { onStep },
    );
    if (!answer.problem) return answer;
    const old = draft;
    trouble = { text: answer.problem };
    if (answer.expired) hold(null);
    if (answer.expired && old.files) trouble.again = () => upload(old.files, old);
    return null;
  }

  function refusal(files) {
    const limits = document.querySelector(".drop").dataset;
    const names = new Blob(files.map(({ path }) => path)).size + WRAPPING * files.length;
    const bytes = files.reduce((total, { file }) => total + file.size, names);
    if (!files.length) return "That folder has no files. Choose one that holds results.";
    if (files.length > Number(limits.files)) {
      const [given, most] = [files.length, +limits.files].map((n) => n.toLocaleString("en"));
      return `That is ${given} files, and the limit is ${most}. Join them into one table.`;
    }
    const size = (Math.ceil((10 * bytes) / 2 ** 20) / 10).toLocaleString("en");
    return bytes > Number(limits.bytes) ? `That is ${size} MB. ${limits.limit}` : "";
  }

  async function send(files) {
    const body = new FormData();
    for (const { path, file } of files) body.append("files", file, path);
    const controller = new AbortController();
    const stop = () => controller.abort();
    report("Uploading", 0, stop);
    return polar.server.post("_data/upload", body, {
      onSent: (done) => (done < 1 ? report("Uploading", done, stop) : report("Reading", 0, stop)),
      onStep: ({ text, done }) => report(text, done, stop),
      signal: controller.signal,
    });
  }

  async function change(edit) {
    if (!draft) return;
    const answer = await ask("edit", { edit }, "Reading");
    if (!answer) return;
    hold(Object.assign(draft, { token: answer.draft, form: answer.form }));
    if (edit) draft.edits.push(edit);
  }

  /** Upload files. With the `expired` draft of the same files, its edits are made again. */
  function upload(files, expired) {
    work?.stop?.();
    enqueue(async () => {
      if (!polar.elements.place("draft")) await arrival();
      trouble = null;
      const problem = refusal(files);
      const answer = problem ? { problem } : await send(files);
      if (answer?.problem) trouble = { text: answer.problem };
      if (!answer?.form) return;
      drop();
      const title = expired?.title ?? answer.form.title;
      hold({ token: answer.draft, title, form: answer.form, files, edits: [] });
      for (const edit of expired?.edits ?? []) await change(edit);
    });
  }

  function arrival() {
    return new Promise((resolve) => {
      const look = () => polar.elements.place("draft") && resolve(stop.abort());
      const stop = new AbortController();
      document.addEventListener("polar:page", look, { signal: stop.signal });
    });
  }

  function drop() {
    if (draft) polar.server.post("_data/discard", { draft: draft.token });
    hold(null);
  }

  /** Do something that the user asked for, and stop showing what went wrong before it. */
  function act(task) {
    trouble = null;
    enqueue(task);
  }

  async function store(view) {
    // An edit that failed on the way here must not be left out unnoticed.
    if (!draft || trouble) return;
    const stored = await ask("keep", { title: draft.title }, "Storing the data set");
    if (!stored) return;
    const { corrections, ...entry } = stored;
    hold(null);
    polar.recent.note(entry);
    polar.corrections.note(corrections);
    polar.address.go({ to: view.toLowerCase(), changes: { data: stored.key }, fresh: true });
  }

  /** Change the columns of a data set: see components/uploads/revision.py. */
  async function revise(key) {
    drop();
    hold({ token: JSON.stringify([key]), title: "", edits: [] });
    await change();
    hold(draft?.form ? Object.assign(draft, { title: draft.form.title }) : null);
  }

  document.addEventListener("click", ({ target: { dataset } }) => {
    if (dataset.revise) act(() => revise(dataset.revise));
  });

  document.addEventListener("polar:page", () => {
    if (polar.elements.place("draft") && draft && !draft.form) enqueue(() => change());
    paint();
  });

  polar.draft = {
    upload,
    edit: (edit) => act(() => change(edit)),
    keep: (view) => act(() => store(view)),
    discard: () => act(drop),
    retitle: (title) => hold(Object.assign(draft, { title })),
  };
})((window.polar ??= {}));
