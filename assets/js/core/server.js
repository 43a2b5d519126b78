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

  function lost(why) {
    banner.textContent =
      why || "The server is not answering, so the plots may be out of date. Trying again…";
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

  function nameOf(response) {
    const name = response.headers.get("Content-Disposition")?.match(/([^='"]+)"?$/)?.[1];
    return decodeURIComponent(name ?? "polar");
  }

  /** The answer as JSON, or as a File. A refusal or a fault is {problem: "…"}. */
  async function get(path, signal, onHeaders) {
    try {
      const response = await fetch(polar.address.root + path, { signal });
      onHeaders?.(response.headers);
      if (response.status > 500) {
        throw new Offline(response.headers.has("Retry-After") ? await response.text() : "");
      }
      if (!response.ok && response.status !== 401) {
        return { problem: `The server failed to answer (${response.status}). Its log says why.` };
      }
      const json = response.headers.get("Content-Type").startsWith("application/json");
      if (json) return await response.json();
      const blob = await response.blob();
      return new File([blob], nameOf(response), { type: blob.type });
    } catch (error) {
      if (error.name !== "AbortError") lost(error instanceof Offline && error.message);
      return null;
    }
  }

  /**
   * Post JSON or a FormData, and read the lines of components/uploads/progress.py as they come.
   * Gives the last line, {problem: "…"} for a fault, or null if `signal` stopped it.
   */
  function post(path, body, { onSent, onStep, signal } = {}) {
    const request = new XMLHttpRequest(); // fetch cannot tell how much has been sent.
    request.open("POST", polar.address.root + path);
    request.setRequestHeader("X-Polar", "1");
    const json = !(body instanceof FormData);
    if (json) request.setRequestHeader("Content-Type", "application/json");

    function latest() {
      if (!request.getResponseHeader("Content-Type")?.includes("json")) return null;
      const line = request.responseText.split("\n").slice(0, -1).findLast(Boolean);
      return line ? JSON.parse(line) : null;
    }

    function fault({ status }) {
      if (status === 413) return "The server, or a proxy before it, takes no upload this large.";
      if (status > 200) return `The server failed to answer (${status}). Try again.`;
      return "The connection broke before the server had answered. Try again.";
    }

    request.upload.onprogress = ({ loaded, total }) => onSent?.(loaded / total);
    request.onprogress = () => {
      const line = latest();
      if (line && "done" in line) onStep?.(line);
    };
    signal?.addEventListener("abort", () => request.abort());
    return new Promise((resolve) => {
      request.onloadend = () => {
        const line = latest();
        if (signal?.aborted) resolve(null);
        else resolve(line && !("done" in line) ? line : { problem: fault(request) });
      };
      request.send(json ? JSON.stringify(body) : body);
    });
  }

  document.addEventListener("visibilitychange", () => document.hidden || check());
  polar.server = { get, post, check, lost };
})((window.polar ??= {}));
