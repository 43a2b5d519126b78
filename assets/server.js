// Requests to the server, and the watch on whether it still answers.
(function (polar) {
  "use strict";
  const PULSE = 3000;
  const RETRY = 1000;
  const PATIENCE = 5000;
  const banner = document.getElementById("offline");
  let timer = setTimeout(check, PULSE);
  let checking = false;

  class Offline extends Error {}

  function lost() {
    banner.textContent =
      "The server is not answering, so the plots may be out of date. Trying again…";
  }

  /** A request has no time limit, since work may be long; this tells slow from gone. */
  async function check() {
    if (checking) return;
    checking = true;
    clearTimeout(timer);
    const options = { cache: "no-store", signal: AbortSignal.timeout(PATIENCE) };
    const alive = await fetch(`${polar.address.root}healthz`, options).then(
      (response) => response.ok,
      () => false,
    );
    checking = false;
    if (!alive) lost();
    else if (banner.textContent) {
      banner.textContent = "";
      polar.address.resume();
    }
    if (!document.hidden) timer = setTimeout(check, alive ? PULSE : RETRY);
  }

  /** The answer as JSON, or as a Blob. A refusal or a fault is {problem: "…"}. */
  async function get(path, signal) {
    try {
      const response = await fetch(polar.address.root + path, { signal });
      if (response.status > 500) throw new Offline();
      if (!response.ok) {
        return { problem: `The server failed to answer (${response.status}). Its log says why.` };
      }
      const json = response.headers.get("Content-Type").startsWith("application/json");
      return await (json ? response.json() : response.blob());
    } catch (error) {
      if (error.name !== "AbortError") lost();
      return null;
    }
  }

  document.addEventListener("visibilitychange", () => document.hidden || check());
  polar.server = { get, check };
})((window.polar ??= {}));
