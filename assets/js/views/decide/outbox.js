// Edits on their way to the server. Each stays in the browser until the server has it on disk.
(function (polar) {
  "use strict";
  const SLOT = `polar.edit:${polar.address.root}:`;
  const VERSION = 1;
  const RETRY = 2000;
  const PATIENCE = 60_000;
  /** The edits that storage would not take. */
  const unkept = new Map();
  let sending = false;
  /** Why the last try failed, by session. */
  let troubles = new Map();
  let timer;
  let last = 0;

  const token = () =>
    [...crypto.getRandomValues(new Uint8Array(16))]
      .map((byte) => byte.toString(16).padStart(2, "0"))
      .join("");

  /** [{slot, order, label, state, edit, key or owner}], oldest first, from every tab. */
  function items() {
    const found = [...unkept.values()];
    try {
      for (const slot of Object.keys(localStorage).filter((each) => each.startsWith(SLOT))) {
        const item = JSON.parse(localStorage.getItem(slot));
        if (item?.version === VERSION) found.push(item);
      }
    } catch {
      // Storage is barred, so they are all in memory.
    }
    return found.sort((a, b) => a.order - b.order);
  }

  /** A slot for each edit, so that two tabs never write over one another. */
  function add(name, fields) {
    last = Math.max(last + 1, Date.now());
    const item = { version: VERSION, slot: SLOT + name, order: last, ...fields };
    try {
      localStorage.setItem(item.slot, JSON.stringify(item));
    } catch {
      unkept.set(item.slot, item);
    }
    send();
  }

  function drop({ slot, order }) {
    if (items().find((each) => each.slot === slot)?.order !== order) return;
    if (!unkept.delete(slot)) localStorage.removeItem(slot);
  }

  async function post(route, body) {
    const signal = AbortSignal.timeout(PATIENCE);
    const answer = await polar.server.post(`_session/${route}`, body, { signal });
    return answer ?? { problem: "The server is taking too long." };
  }

  const entryOf = ({ key, owner }) =>
    polar.sessions.entries().find((each) => (key ? each.key === key : each.owner === owner));
  const sessionOf = (item) => item.key ?? entryOf(item)?.key ?? item.owner;

  /** The server counts an edit once however often it comes, so when in doubt it is sent again. */
  async function deliver({ key, owner, title, state, edit }) {
    let entry = entryOf({ key, owner });
    if (!entry && !key) {
      const started = await post("start", { owner, state });
      if (started.problem) return started;
      polar.sessions.note((entry = { ...started, owner, title }));
      announce();
    }
    return post("save", { key: key ?? entry.key, secret: entry?.secret ?? "", state, edit });
  }

  async function send() {
    announce();
    if (sending) return;
    sending = true;
    clearTimeout(timer);
    // A session's edits go in order, but one that is stuck holds up no other session's.
    const stuck = new Map();
    for (let item; (item = items().find((each) => !stuck.has(sessionOf(each))));) {
      const { problem, fate, revision } = await deliver(item);
      if (problem && (!fate || fate === "later")) {
        stuck.set(sessionOf(item), problem);
        continue;
      }
      if (problem && item.edit) polar.shortlist.refused(item, problem);
      troubles.delete(sessionOf(item));
      drop(item);
      announce({ revision });
    }
    troubles = stuck;
    if (stuck.size) timer = setTimeout(send, RETRY);
    sending = false;
    announce();
  }

  const trouble = (item) => troubles.get(sessionOf(item));
  const announce = (detail = {}) =>
    document.dispatchEvent(new CustomEvent("polar:outbox", { detail }));

  addEventListener("beforeunload", (event) => {
    if ([...unkept.values()].some((item) => item.edit)) event.preventDefault();
  });
  addEventListener("storage", ({ key }) => key?.startsWith(SLOT) && announce());
  document.addEventListener("polar:page", send);

  polar.outbox = { add, drop, items, token, post, trouble };
})((window.polar ??= {}));
