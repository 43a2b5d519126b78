// The progress of the Data view's work, and what has gone wrong with it.
(function (polar) {
  "use strict";
  const shown = new WeakMap();

  function progress(place) {
    const { make, button } = polar.elements;
    const bar = make("progress", { ariaLabel: "Progress" });
    const cancel = button("Cancel", () => shown.get(place).work?.stop());
    return make("div.card.progress", {}, make("p", { role: "status" }), bar, cancel);
  }

  function notice({ text, again }) {
    const { make, button } = polar.elements;
    const retry = again && button("Upload them again", again);
    return make("div.notice.problem", { role: "alert" }, make("p", {}, text), retry);
  }

  /** `work` is {text, done, stop} and `trouble` is {text, again}; either may be null. */
  function show(work, trouble) {
    const place = polar.elements.place("status");
    if (!place) return;
    if (shown.get(place)?.trouble !== trouble) {
      place.querySelector(".problem")?.remove();
      if (trouble) place.appendChild(notice(trouble)).scrollIntoView({ block: "nearest" });
    }
    shown.set(place, { work, trouble });
    if (!work) return place.querySelector(".progress")?.remove();
    const card = place.querySelector(".progress") ?? place.appendChild(progress(place));
    const [text, bar, cancel] = card.children;
    if (text.textContent !== `${work.text}…`) text.textContent = `${work.text}…`;
    // One file is read in one step, and a bar that stood at 0 meanwhile would look stuck.
    if (work.done) bar.value = work.done;
    else bar.removeAttribute("value");
    cancel.hidden = !work.stop;
    card.classList.toggle("floating", !work.stop);
  }

  polar.draftStatus = { show };
})((window.polar ??= {}));
