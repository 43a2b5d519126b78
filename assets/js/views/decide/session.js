// The session on show: starting it, the right to edit it, and keeping up with other people.
// The address only ever holds the key that views. The secret that edits stays in this browser.
(function (polar) {
  "use strict";
  const POLL = 2000;
  const AWAITED = `polar.starting:${polar.address.root}`;
  /** {data, owner} while this tab waits for a session on that data to start. */
  let starting = null;
  /** The revision that the page has drawn, and the latest known. */
  let drawn, latest;
  let gone = "";
  let settled = null;
  let polling = false;
  /** This tab's own edits, to undo. */
  let made = [];

  const data = () => polar.address.get("data");
  const key = () => (polar.sessions.isKey(data()) ? data() : "");
  const entry = () => polar.sessions.entries().find((each) => each.key === key());
  const state = () => Object.fromEntries(new URLSearchParams(polar.address.query()));
  const picker = () => polar.address.page()?.querySelector("[data-key=data]");
  const own = (item) => (key() && item.key === key()) || (item.owner && item.owner === owner());
  const awaited = () =>
    starting && starting.data === picker()?.value ? starting.owner : undefined;
  const owner = () => (key() ? entry()?.owner : awaited());
  const pending = () => polar.outbox.items().filter((item) => item.edit && own(item));

  function awaiting(value) {
    starting = value;
    try {
      sessionStorage.setItem(AWAITED, JSON.stringify(value));
    } catch {
      // Then a reload finds the new session in the list, and does not open it by itself.
    }
  }

  /** Make an edit and give its id, starting a session if need be. `label` names it until saved. */
  function edit(fields, label) {
    const [id, now] = [polar.outbox.token(), state()];
    const previous = pending().at(-1);
    const gist = (change, where) => JSON.stringify([{ ...change, id }, where]);
    if (previous && gist(previous.edit, previous.state) === gist(fields, now)) return;
    if (!key() && !owner()) awaiting({ data: picker().value, owner: polar.outbox.token() });
    const title = picker().selectedOptions[0].text;
    const where = key() ? { key: key() } : { owner: owner(), title };
    if (fields.kind === "undo") made = made.filter((each) => each.id !== fields.item);
    else if (fields.kind !== "redo") made.push({ id, label, ...where });
    polar.outbox.add(id, { ...where, label, state: now, edit: { ...fields, id } });
    return id;
  }

  function undo() {
    const last = made.findLast(own);
    edit({ kind: "undo", item: last.id }, `Undo: ${last.label}`);
    polar.actions.say(`Undone: ${last.label}. The history can redo it.`);
  }

  /** Move the page into the session that it started, without laying it out again. */
  function adopt() {
    const started = !key() && awaited() && polar.sessions.entries().find(own);
    if (!started) return;
    awaiting(null);
    settled = { key: started.key };
    const [x, y] = ["x", "y"].map(
      (axis) => document.querySelector(`[data-key=${axis}]`)?.value ?? "",
    );
    polar.address.replace({ data: started.key, x, y });
    polar.sessions.show();
    if (document.body.dataset.status !== "moving") polar.scene.settle();
  }

  function status() {
    const waiting = pending();
    const trouble = waiting.map(polar.outbox.trouble).find(Boolean);
    if (gone) return ["failed", gone];
    if (trouble) {
      const labels = waiting.map((item) => item.label).join("; ");
      const cause = trouble.replace(/ Try again\.$/, "");
      return ["failed", `Not saved yet: ${labels}. ${cause} This browser keeps trying. `];
    }
    if (waiting.length) return ["", "Saving…"];
    if (!key()) return ["", ""];
    if (!entry()?.secret) return ["", "View only. You can explore, but not change this session."];
    return [
      "",
      polar.sessions.kept()
        ? "Saved"
        : "Saved. This browser will forget it, so copy its link under “Notes, history and sharing”.",
    ];
  }

  async function discard() {
    const text = "The edits that are not saved will be lost.";
    if (!(await polar.elements.confirm("Give up saving?", text, "Give up"))) return;
    pending().forEach(polar.outbox.drop);
    show();
  }

  function show() {
    document.body.classList.toggle("viewer", Boolean(key() && (gone || !entry()?.secret)));
    document.body.classList.toggle("owner", Boolean(key() && !gone && entry()?.owner));
    const place = polar.elements.place("saving");
    if (!place) return;
    const [look, text] = status();
    place.className = look;
    if (place.firstChild?.data !== text) {
      const giveUp = look && !gone ? [polar.elements.button("Give up", discard, "link")] : [];
      place.replaceChildren(text, ...giveUp);
    }
    polar.address.page().querySelector("[data-session=undo]").hidden = !made.some(own);
  }

  /** Draw other people's edits, and our own, but never in the middle of a drag. */
  function catchUp() {
    const still = ["idle", "waiting"].includes(document.body.dataset.status);
    if (still && latest > drawn && polar.elements.place("saving")) polar.scene.settle();
  }

  async function poll() {
    const asked = key();
    if (!asked || polling || !polar.elements.place("saving") || document.hidden) return;
    polling = true;
    const answer = await polar.server.get(
      `_session/revision?data=${asked}`,
      AbortSignal.timeout(10_000),
    );
    polling = false;
    if (!answer || asked !== key()) return;
    gone = answer.fate === "absent" ? answer.problem : "";
    latest = answer.revision;
    show();
    catchUp();
  }

  /** The settings that an editor leaves are those that the session opens with. */
  function keepSettings() {
    const now = JSON.stringify(state());
    const changed = settled?.key === key() && settled.state !== now;
    settled = { key: key(), state: now };
    if (changed && entry()?.secret) polar.outbox.add(key(), { key: key(), state: state() });
  }

  async function restore(wanted, owner) {
    const { problem, secret } = await polar.outbox.post("own", { key: wanted, owner });
    if (!problem) polar.sessions.note({ key: wanted, secret, owner });
    polar.actions.say(problem ?? "This browser now owns the session.");
    polar.sessions.show();
    show();
  }

  /** Take the secret out of a link to edit or to own, so that the address can be shared. */
  async function admit() {
    const [given, wanted] = [new URLSearchParams(location.hash.slice(1)), key()];
    const [secret, owner] = [given.get("edit"), given.get("own")];
    if (secret === null && owner === null) return;
    history.replaceState(history.state, "", location.pathname + location.search);
    if (wanted && owner !== null) return restore(wanted, owner);
    if (!wanted || entry()?.secret === secret) return;
    const before = entry()?.secret;
    polar.sessions.note({ key: wanted, secret });
    const { fate } = await polar.outbox.post("save", { key: wanted, secret });
    if (fate !== "forbidden") return show();
    polar.sessions.note({ key: wanted, secret: before });
    polar.actions.say("That link to edit is incomplete or wrong. Ask for it again.");
    show();
  }

  document.addEventListener("polar:outbox", ({ detail: { revision } }) => {
    adopt();
    show();
    if (revision !== undefined) poll();
  });
  document.addEventListener("polar:page", () => {
    [drawn, latest, gone] = [];
    adopt();
    show();
  });
  document.addEventListener("polar:drawn", ({ detail: { kind } }) => {
    const page = polar.address.page();
    const text = page?.querySelector("[data-text=session]")?.textContent;
    if (kind !== "scene" || !text || !key() || page.matches(".refused")) return;
    const { revision, title } = JSON.parse(text);
    drawn = revision;
    if (entry()?.title !== title) polar.sessions.note({ key: key(), title });
    polar.sessions.show();
    keepSettings();
    setTimeout(catchUp);
  });
  document.addEventListener("DOMContentLoaded", () => {
    try {
      starting = JSON.parse(sessionStorage.getItem(AWAITED));
    } catch {
      starting = null;
    }
    admit();
    addEventListener("hashchange", admit);
    setInterval(poll, POLL);
  });

  /** Go on under a new key. */
  function redraw() {
    gone = "";
    if (!polar.address.page()?.dataset.live) return location.reload();
    polar.sessions.show();
    show();
    polar.scene.settle();
  }

  polar.session = { key, entry, edit, undo, pending, redraw };
})((window.polar ??= {}));
