// The preview of a draft, drawn from components/uploads/form.py.
(function (polar) {
  "use strict";
  const same = (first, second) => JSON.stringify(first) === JSON.stringify(second);
  const set = (option, value) => polar.draft.edit({ options: { [option]: value } });

  const kinds = {
    one({ option, label, value, choices }) {
      const { make } = polar.elements;
      const options = choices.map(
        ([each, text]) => new Option(text, text, false, same(each, value)),
      );
      const select = make("select", { name: option, ariaLabel: label }, ...options);
      select.onchange = () => set(option, choices[select.selectedIndex][0]);
      return make("label.field", {}, make("span", {}, label), select);
    },
    number({ option, label, value }) {
      const { make } = polar.elements;
      const expected = { whole: true, least: 0 };
      const input = polar.numbers.make({ name: option, placeholder: "Detect" }, expected);
      polar.numbers.put(input, value);
      input.onchange = () => set(option, input.value ? +polar.numbers.value(input) : null);
      return make("label.field", {}, make("span", {}, label), input);
    },
    some({ option, label, value, choices }) {
      const { make } = polar.elements;
      const boxes = choices.map(([each]) =>
        make("input", {
          type: "checkbox",
          name: `${option} ${each}`,
          checked: value.includes(each),
        }),
      );
      const onchange = () =>
        set(
          option,
          choices.filter((_, n) => boxes[n].checked).map(([each]) => each),
        );
      const labels = boxes.map((box, n) => make("label", {}, box, choices[n][1]));
      const legend = make("legend", {}, `${label} (with none ticked, Polar chooses)`);
      return make("fieldset", { onchange }, legend, ...labels);
    },
  };

  /** Draw some controls anew, and leave the focus with the one of the same name. */
  function redraw(element, children) {
    const focused = element.contains(document.activeElement) && document.activeElement.name;
    element.replaceChildren(...children);
    [...element.querySelectorAll("[name]")].find(({ name }) => name === focused)?.focus();
  }

  function asking({ text, hint, answers }) {
    const { make, button } = polar.elements;
    const buttons = answers.map(({ label, edit }) => button(label, () => polar.draft.edit(edit)));
    const sentence = make("p", {}, text, hint && make("b", {}, ` ${hint}`));
    return make("div.notice.question", {}, sentence, make("div.buttons", {}, ...buttons));
  }

  function telling(sentence) {
    const { make } = polar.elements;
    const [size] = sentence.split(";");
    return make("p.loaded", {}, make("b", {}, size), sentence.slice(size.length));
  }

  function create(draft) {
    const { make, button } = polar.elements;
    const edit = (change) => () => polar.draft.edit(change);
    const fold = (title, body) => make("details.fold", {}, make("summary", {}, title), body);
    const history = [
      button("Undo", edit({ undo: true }), "link"),
      button("Start again", edit({ restart: true }), "link"),
    ];
    let corrections = [];
    const offer = make(
      "div.notice.offer",
      {},
      make("p", {}, "You have corrected a file with these columns before."),
      button("Make the same corrections", () => polar.draft.edit({ corrections })),
    );
    const [settings, rare, notes] = [make("div.settings"), make("div.settings"), make("ul.notes")];
    const rareFold = fold("How the files are read", rare);
    const notesFold = Object.assign(fold("Notes on the data", notes), { open: true });
    const columns = polar.draftColumns.create();
    const outcome = make("div.outcome", { role: "status" });
    const title = make("input", { type: "text", maxLength: 200, value: draft.title });
    title.oninput = () => polar.draft.retitle(title.value);
    const opens = make("div.buttons");
    const onsubmit = (event) => {
      event.preventDefault();
      polar.draft.keep(event.submitter.value);
    };
    const heading = make("h2", { tabIndex: -1 }, draft.form.heading);
    const element = make(
      "section.card.draft",
      {},
      make(
        "header",
        {},
        heading,
        make("div.buttons", {}, ...history, button("Discard", polar.draft.discard)),
      ),
      ...[offer, settings, columns, rareFold, notesFold],
      make(
        "footer",
        {},
        outcome,
        make("form", { onsubmit }, make("label.field", {}, make("span", {}, "Title"), title), opens),
      ),
    );

    element.show = (form) => {
      const lost = outcome.contains(document.activeElement);
      columns.show(form);
      corrections = polar.corrections.offered(form.correctable);
      if (offer.contains(document.activeElement)) heading.focus();
      offer.hidden = !corrections.length;
      rareFold.hidden = !form.rare.length;
      redraw(
        settings,
        form.settings.map((each) => kinds[each.kind](each)),
      );
      redraw(
        rare,
        form.rare.map((each) => kinds[each.kind](each)),
      );
      const asked = form.rare.some(({ option }) => option === form.question?.option);
      rareFold.open ||= !form.question?.answers.length && (asked || !form.columns.length);
      notes.replaceChildren(...form.notes.map((note) => make("li", {}, note)));
      notesFold.hidden = !form.notes.length;
      outcome.replaceChildren(form.question ? asking(form.question) : telling(form.sentence));
      if (form.doubt && !form.question) outcome.prepend(asking(form.doubt));
      for (const each of history) each.disabled = !form.edited;
      const { views } = form;
      if (String(views) !== String([...opens.children].map(({ value }) => value))) {
        const open = (value, n) => make(n ? "button" : "button.primary", { value }, `Open in ${value}`);
        opens.replaceChildren(...views.map(open));
      }
      for (const each of opens.children) each.disabled = !form.ready;
      if (lost) (outcome.querySelector("button") ?? opens.firstChild).focus();
    };
    return Object.assign(element, { draft });
  }

  function show(place, draft) {
    if (!draft?.form) return place.replaceChildren();
    const fresh = place.firstChild?.draft !== draft;
    if (fresh) place.replaceChildren(create(draft));
    place.firstChild.show(draft.form);
    if (fresh) place.querySelector("h2").focus();
  }

  polar.draftForm = { show };
})((window.polar ??= {}));
