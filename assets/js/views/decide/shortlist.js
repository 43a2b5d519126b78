// The buttons of a session: see components/views/decide/grids.py and record.py.
(function (polar) {
  "use strict";
  const LONGEST = { name: 120, note: 5000 };
  const LABELS = { rename: "a new name", note: "a note", reword: "a note", position: "a position" };

  /** Ask for text. A dialog is safe from the redrawing that other people's edits cause. */
  function ask(title, text, isNote) {
    const { make, button, open } = polar.elements;
    const field = isNote ? make("textarea", { rows: 5 }) : make("input", { type: "text" });
    const maxLength = LONGEST[isNote ? "note" : "name"];
    Object.assign(field, { value: text, maxLength, ariaLabel: title, required: !(isNote && text) });
    const guide = isNote && text && make("p.guide", {}, "Leave it empty to remove the note.");
    const save = make("button.primary", { value: "yes" }, "Save");
    const cancel = button("Cancel", () => form.parentElement.close());
    const form = make(
      "form",
      { method: "dialog" },
      field,
      guide,
      make("div.buttons", {}, cancel, save),
    );
    const answer = open(title, form);
    if (!isNote) field.select();
    return answer.then((yes) => (yes ? field.value.trim() : null));
  }

  async function edit(pressed) {
    const { edit: kind, item = "", first, ask: title, text: before = "" } = pressed.dataset;
    const label = LABELS[kind] ?? pressed.ariaLabel ?? pressed.textContent;
    if (first) {
      if (polar.session.pending().some((each) => each.label === label)) return;
      const pin = polar.session.edit({ kind: first, item }, "a pin");
      return pin && polar.session.edit({ kind, item: pin }, label);
    }
    if (!title) return polar.session.edit({ kind, item }, label);
    const text = await ask(title, before, kind === "note" || kind === "reword");
    if (text === null || text === before) return;
    polar.session.edit(text ? { kind, item, text } : { kind: "remove", item }, label);
  }

  /** An edit that the server will never take. Its words are shown, so that they can be copied. */
  function refused({ label, edit: { text } }, problem) {
    polar.elements.tell(`Not saved: ${label}`, problem, text && `You wrote: ${text}`);
  }

  /** A file waits for the edits that are on their way, since it must not lack them. */
  function download(route) {
    const waiting = polar.session.pending();
    if (!waiting.length) return polar.actions.save(`_session/${route}?${polar.address.query()}`);
    if (waiting.some(polar.outbox.trouble)) {
      return polar.actions.say("Your last edits are not saved yet. Try again once they are.");
    }
    document.addEventListener("polar:outbox", () => download(route), { once: true });
  }

  const link = () => polar.sessions.link(polar.session.key());
  const actions = {
    undo: () => polar.session.undo(),
    report: () => download("report"),
    export: () => download("export"),
    import: () => document.querySelector("input[name=session]").click(),
    shortlist: () => document.querySelector(".shortlist").scrollIntoView({ behavior: "smooth" }),
    "view-link": () =>
      polar.actions.copyLink(link(), "Anyone who has it can view this session, but not change it"),
    "edit-link": () =>
      polar.actions.copyLink(
        `${link()}#edit=${polar.session.entry().secret}`,
        "Anyone who has it can change this session",
      ),
    "owner-link": () =>
      polar.actions.copyLink(
        `${link()}#own=${polar.session.entry().owner}`,
        "Keep it to yourself: it lets any browser delete this session, or withdraw its links",
      ),
    withdraw: () => polar.sessions.withdraw(polar.session.entry()),
  };

  document.addEventListener("click", ({ target, detail: clicks }) => {
    const pressed = target.closest("[data-edit], [data-session]");
    // The first click of two may have put another button under the pointer.
    if (pressed?.dataset.edit) return clicks > 1 || edit(pressed);
    if (pressed) actions[pressed.dataset.session]();
    else if (target.matches(".pin-tools [data-set]")) {
      document.querySelector(".card.answer").scrollIntoView({ behavior: "smooth", block: "end" });
    }
  });

  polar.shortlist = { refused };
})((window.polar ??= {}));
