// The sessions that this browser has opened, and their files. The server keeps no such list.
(function (polar) {
  "use strict";
  const MOST_IN_PICKER = 20;
  /** [{key, title, opened, secret, owner, successor}]. A secret edits; an owner's token deletes. */
  const list = polar.remembered("sessions");
  const isKey = (text) => /^s[0-9a-f]{32}$/.test(text);
  const link = (key) => `${location.origin}${polar.address.root}session/${key}`;
  const titleOf = (entry) => entry.title ?? "Untitled session";
  const AGAIN = "This browser tries again when it next opens Polar.";
  let shown = "";

  async function remove(entry) {
    const text =
      "It will be erased with its history, and its links will stop working for everyone.";
    if (!(await polar.elements.confirm(`Delete “${titleOf(entry)}”?`, text, "Delete"))) return;
    const { problem } = await polar.outbox.post("delete", { owner: entry.owner });
    polar.actions.say(problem ?? `“${titleOf(entry)}” is deleted.`);
    if (!problem) forget(entry);
  }

  async function withdraw(entry) {
    const text =
      "The links to view, to edit and to own will stop working, even for people who have the " +
      "session open. It keeps its pins and history, and you get new links to give out.";
    if (!(await polar.elements.confirm("Withdraw all links?", text, "Withdraw"))) return;
    if (polar.session.pending().length) {
      return polar.actions.say("Your last edits are not saved yet. Try again once they are.");
    }
    // Kept before it is sent, so that a lost answer cannot lose the session.
    const successor = entry.successor ?? polar.outbox.token();
    list.note({ key: entry.key, successor });
    const problem = await reissue({ ...entry, successor });
    if (problem) polar.elements.tell("The links may still work", problem, AGAIN);
  }

  /** It is safe to repeat. Gives the problem, if there is one. */
  async function reissue({ key, title, owner, successor }) {
    const { problem, fate, ...tokens } = await polar.outbox.post("reissue", { owner, successor });
    if (fate && fate !== "later") list.note({ key, successor: undefined });
    if (problem) return problem;
    list.note({ ...tokens, title, owner: successor });
    list.forget(key);
    polar.actions.say("The old links are withdrawn. Copy the new ones, and your owner’s link.");
    if (polar.session.key() !== key) return show();
    polar.address.replace({ data: tokens.key });
    polar.session.redraw();
  }

  async function leave(entry) {
    const text = "The session stays on the server, but you will need its link to edit it again.";
    const sure =
      !entry.secret ||
      (await polar.elements.confirm(`Forget “${titleOf(entry)}”?`, text, "Forget"));
    if (sure) forget(entry);
  }

  function forget({ key }) {
    list.forget(key);
    if (polar.session.key() === key) polar.address.go({ fresh: true });
    else show();
  }

  function item(entry) {
    const { make, button } = polar.elements;
    const action = entry.owner
      ? button("Delete", () => remove(entry))
      : button("Forget", () => leave(entry));
    action.ariaLabel = `${action.textContent} ${titleOf(entry)}`;
    const when = new Date(entry.opened).toLocaleDateString("en-GB", { dateStyle: "medium" });
    const right = entry.owner ? "Yours" : entry.secret ? "Can edit" : "View only";
    const facts = `${right} · ${entry.key === polar.session.key() ? "open now" : `last opened ${when}`}`;
    const name = make("a", { href: link(entry.key) }, titleOf(entry));
    return make("li", {}, make("div", {}, name, make("p.guide", {}, facts)), action);
  }

  function show() {
    const { make, place } = polar.elements;
    const [page, key, entries] = [polar.address.page(), polar.session.key(), list.entries()];
    const now = JSON.stringify([page?.dataset.visit, key, entries]);
    if (!page || now === shown) return;
    shown = now;
    const picker = page.querySelector("[data-key=data]");
    picker.querySelector(".sessions")?.remove();
    // The server knows a session's data as one more data set, by that data's title.
    for (const option of picker.querySelectorAll("option")) option.hidden = isKey(option.value);
    const options = entries
      .slice(0, MOST_IN_PICKER)
      .map((each) => make("option", { value: each.key }, `Session: ${titleOf(each)}`));
    if (options.length)
      picker.append(make("optgroup.sessions", { label: "Your sessions" }, ...options));
    const current = options.find((option) => option.value === key);
    if (current) {
      [current.selected, picker.dataset.value] = [true, key];
      polar.address.retitle();
    }
    const none = make("p.guide", {}, "Those that you start, or open from a link, are listed here.");
    place("sessions")?.replaceChildren(
      entries.length ? make("ul.recent", {}, ...entries.map(item)) : none,
    );
  }

  async function takeIn(file) {
    const [form, owner] = [new FormData(), polar.outbox.token()];
    form.append("owner", owner);
    form.append("file", file);
    polar.actions.say(`Importing ${file.name}…`);
    const { problem, ...entry } = await polar.server.post("_session/import", form);
    if (problem) return polar.elements.tell("The session was not imported", problem);
    list.note({ ...entry, owner });
    location.assign(`${link(entry.key)}#edit=${entry.secret}`);
  }

  /** A session's file is taken wherever data would be, and before the Data view sees it. */
  function intercept(event, files) {
    if (files?.length !== 1) return;
    if (!/\.polar$/i.test(files[0].name) && event.target.name !== "session") return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.remove("dropping");
    takeIn(files[0]);
    if (event.type === "change") event.target.value = "";
  }

  addEventListener("drop", (event) => intercept(event, event.dataTransfer?.files), true);
  addEventListener(
    "change",
    (event) => {
      const { dataset, value, files } = event.target;
      if (dataset.key !== "data" || !isKey(value)) return intercept(event, files);
      event.stopPropagation();
      location.assign(link(value));
    },
    true,
  );
  document.addEventListener("polar:page", ({ detail: page }) => {
    const [key, picker] = [polar.session.key(), page.querySelector("[data-key=data]")];
    const title = polar.session.entry()?.title ?? picker.selectedOptions[0]?.text;
    if (key && picker.dataset.stored) list.note({ key, title });
    show();
  });
  document.addEventListener("DOMContentLoaded", () => {
    for (const entry of list.entries()) if (entry.successor) reissue(entry);
  });
  addEventListener("storage", show);

  polar.sessions = { ...list, isKey, link, show, withdraw };
})((window.polar ??= {}));
