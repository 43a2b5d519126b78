// Shows how far the server's work is, and tells it which jobs the page still waits for: see
// components/server/working.py.
(function (polar) {
  "use strict";
  const SLOW = 600;
  const PULSE = 300;
  const sign = document.body.appendChild(document.createElement("div"));
  Object.assign(sign, { id: "working", role: "status" });
  /** What the scene lacks, as {job: what}. */
  let waiting = {};
  /** The jobs of a view that has its own bar and Cancel. They go on while another is on show. */
  let kept = [];
  let dropped = [];
  /** The number of requests that are slow in coming. */
  let overdue = 0;
  /** The server's last word: {job, request}, each {done, text}. */
  let heard = {};
  /** Progress that a view follows for itself. */
  let own = null;
  let began = 0;
  let then = null;
  let pulsing = false;

  const jobs = () => Object.keys(waiting);
  const bar = () => polar.elements.place("job");

  function paint() {
    const list = new Intl.ListFormat("en-GB").format(new Set(Object.values(waiting)));
    const step = overdue ? heard.request : heard.job;
    const queued = heard.job?.text.startsWith("Waiting");
    let text = list && (queued ? `Waiting to work out ${list}…` : `Working out ${list}…`);
    if (overdue) text = step?.text ? `${step.text}…` : text || "Working…";
    if (sign.textContent !== text) sign.textContent = text;
    began = text ? began || performance.now() : 0;
    const seconds = text ? Math.floor((performance.now() - began) / 1000) : 0;
    const share = step?.done ? `${Math.floor(100 * step.done)}%` : "";
    sign.dataset.taken = seconds ? [share, `${seconds} s`].filter(Boolean).join(" · ") : "";
    sign.style.setProperty("--done", share || "0%");
    document.body.classList.toggle("overdue", overdue > 0);
    if (bar()) paintBar(own ?? (list ? (heard.job ?? {}) : null));
  }

  function paintBar(step) {
    bar().classList.toggle("running", Boolean(step));
    bar().querySelector("progress").value = step?.done ?? 0;
    bar().querySelector("span").textContent = step ? `${step.text || "Starting"}…` : "";
  }

  async function pulse() {
    if (pulsing) return;
    pulsing = true;
    while (overdue || jobs().length || kept.length || dropped.length) {
      await new Promise((resolve) => setTimeout(resolve, PULSE));
      const asked = waiting;
      // Once nothing else is awaited, the kept jobs are followed to their end.
      const followed = jobs().length ? jobs() : kept;
      const hidden = document.hidden ? "1" : "";
      const query = new URLSearchParams({ jobs: followed, kept, dropped, hidden });
      dropped = [];
      const answer = await polar.server.get(`_working?${query}`);
      // With no answer at all, the page asks for its scene when the server is back.
      if (!answer) break;
      if (asked !== waiting) continue;
      heard = answer;
      paint();
      if (answer.all) continue;
      if (followed === kept) kept = [];
      const call = then;
      then = null;
      call?.();
    }
    pulsing = false;
  }

  /** Wait for an answer, and say so if it is slow in coming. */
  async function during(answer) {
    let late = false;
    const timer = setTimeout(() => {
      late = true;
      overdue++;
      heard.request = null;
      paint();
      pulse();
    }, SLOW);
    try {
      return await answer;
    } finally {
      clearTimeout(timer);
      if (late) overdue--;
      paint();
    }
  }

  /** Wait for these jobs, given as {job: what}, and for no earlier ones. */
  function show(wanted) {
    const before = [...jobs(), ...kept];
    if (String(jobs()) !== String(Object.keys(wanted))) heard = {};
    waiting = { ...wanted };
    if (bar()) kept = jobs();
    dropped = [...dropped, ...before].filter((job) => !(job in waiting || kept.includes(job)));
    paint();
    pulse();
  }

  /** Call `ended` once one of the jobs has ended, unless `stop` comes first. */
  function watch(all, ended) {
    then = all.length ? ended : null;
  }

  function step(progress) {
    own = progress;
    paint();
  }

  polar.working = { during, show, watch, step, stop: () => (then = null) };
})((window.polar ??= {}));
