// Runs the job that a scene waits for as a Dash background callback: see components/jobs.
(function (polar) {
  "use strict";
  /** {name, unwanted}: one at a time, so that Dash's "no longer running" is never ambiguous. */
  let current = null;
  /** The jobs that have just ended by themselves. One that is wanted again and again has failed. */
  let ended = [];
  let step = null;
  let turn = 0;

  const tell = (store, data) => dash_clientside.set_props(`job-${store}`, { data });

  /** Show progress, as {done, text}, in the view's place for it. Null hides that. */
  function show(progress) {
    step = progress;
    const place = polar.elements.place("job");
    if (!place) return;
    place.classList.toggle("running", Boolean(step));
    place.querySelector("progress").value = step?.done ?? 0;
    place.querySelector("span").textContent = step ? `${step.text}…` : "";
  }

  function stop() {
    if (!current) return;
    current.unwanted = true;
    tell("cancelled", ++turn);
  }

  /** Take on a job that the scene waits for, if it is of this kind. */
  function follow(name) {
    if (!name.startsWith("job-")) return false;
    if (current) {
      if (current.name !== name) stop();
    } else if (ended.filter((each) => each === name).length > 1) {
      ended = [];
      polar.address.go({ changes: { paused: "failed" } });
    } else {
      current = { name };
      show({ done: 0, text: "Starting" });
      tell("asked", { job: name, turn: ++turn });
    }
    return true;
  }

  (window.dash_clientside ??= {}).jobs = {
    progress(progress) {
      // Dash cannot cancel a job until the server has said which process it is.
      if (current?.unwanted) stop();
      else if (current && progress) show(progress);
    },
    running(running) {
      if (running || !current) return;
      ended = current.unwanted ? [] : [...ended.slice(-1), current.name];
      current = null;
      show(null);
      // A drag asks for the scene itself, when it ends.
      const waiting = polar.elements.place("job") && document.body.dataset.status !== "moving";
      if (waiting) polar.scene.settle();
    },
  };

  document.addEventListener("polar:page", () => show(step));
  polar.jobs = { follow, stop, show };
})((window.polar ??= {}));
