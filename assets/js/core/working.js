// Shows that the server is at work, and notices when slow work ends: see `View.later`.
(function (polar) {
  "use strict";
  const SLOW = 600;
  const PULSE = 300;
  const sign = document.body.appendChild(document.createElement("div"));
  Object.assign(sign, { id: "working", role: "status" });
  let awaited = "";
  let overdue = false;
  let watching = null;

  function paint() {
    const text = awaited || (overdue ? "Working…" : "");
    if (sign.textContent !== text) sign.textContent = text;
    document.body.classList.toggle("overdue", overdue);
  }

  /** Wait for an answer, and say so if it is slow in coming. */
  async function during(answer) {
    const timer = setTimeout(() => {
      overdue = true;
      paint();
    }, SLOW);
    try {
      return await answer;
    } finally {
      clearTimeout(timer);
      overdue = false;
      paint();
    }
  }

  /** Name the work that goes on in the background, given as {job: what}. */
  function show(waiting) {
    const list = new Intl.ListFormat("en-GB").format(new Set(Object.values(waiting)));
    awaited = list && `Working out ${list}…`;
    paint();
  }

  /** Call `then` once one of the jobs has ended, unless `stop` comes first. */
  async function watch(all, then) {
    const jobs = all.filter((job) => !polar.jobs.follow(job));
    const mine = (watching = {});
    while (jobs.length) {
      await new Promise((resolve) => setTimeout(resolve, PULSE));
      if (watching !== mine) return;
      const answer = await polar.server.get(`_working?jobs=${jobs}`);
      // With no answer at all, the page asks for its scene when the server is back.
      if (watching !== mine || !answer) return;
      if (!answer.all) return then();
    }
  }

  polar.working = { during, show, watch, stop: () => (watching = null) };
})((window.polar ??= {}));
