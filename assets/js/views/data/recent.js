// The stored data sets that this browser has opened. The server keeps no such list.
(function (polar) {
  "use strict";
  const MOST_IN_PICKER = 20;
  const OWN = "+";
  /** [{key, title, size, opened, secret}]. Only an uploader has the secret. */
  const { slot, entries, note, kept, forget: drop } = polar.remembered("data-sets");

  function forget(key) {
    drop(key);
    show();
  }

  async function remove({ key, secret, title }) {
    const text =
      "It will be erased from the server, and its link will stop working for everyone. " +
      "A decision session on it keeps its own copy, until that session is deleted.";
    if (!(await polar.elements.confirm(`Delete “${title}”?`, text, "Delete"))) return;
    const { problem } = await polar.server.post("_data/delete", { key, secret });
    polar.actions.say(problem ?? `“${title}” is deleted.`);
    if (problem) return;
    forget(key);
    if (polar.address.get("data") === key) polar.address.go({ fresh: true });
  }

  function item(entry) {
    const { make, button } = polar.elements;
    const { key, title, size, secret } = entry;
    const link = make("a", { href: `${polar.address.root}explore?data=${key}` }, title);
    link.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      polar.address.go({ to: "explore", changes: { data: key }, fresh: true });
    };
    const when = new Date(entry.opened).toLocaleDateString("en-GB", { dateStyle: "medium" });
    const action = secret
      ? button("Delete", () => remove(entry))
      : button("Forget", () => forget(key));
    action.ariaLabel = `${action.textContent} ${title}`;
    const facts = [size, `Last opened ${when}`].map((text) => make("p.guide", {}, text));
    return make("li", {}, make("div", {}, link, ...facts), action);
  }

  function show() {
    const { make, place } = polar.elements;
    const group = polar.address.page()?.querySelector("[data-own]");
    if (!group) return;
    const list = entries();
    for (const option of group.querySelectorAll(".recent")) option.remove();
    const listed = [...group.children].map((option) => option.value);
    const others = list.filter(({ key }) => !listed.includes(key)).slice(0, MOST_IN_PICKER);
    group.lastChild.before(
      ...others.map(({ key, title }) => make("option.recent", { value: key }, title)),
    );

    const guide = !kept()
      ? "This browser cannot keep the list, so save your links before you close the page."
      : list.length
        ? "Only this browser has this list, and only it can delete what it uploaded."
        : "The data sets that you upload, or open from a link, are listed here for you alone.";
    place("recent")?.replaceChildren(
      make("ul.recent", {}, ...list.map(item)),
      make("p.guide", {}, guide),
    );
  }

  document.addEventListener("polar:page", ({ detail: page }) => {
    const picker = page.querySelector("[data-key=data]");
    const size = picker.dataset.stored;
    const plain = size && !polar.sessions.isKey(picker.value);
    if (plain) note({ key: picker.value, title: picker.selectedOptions[0].text, size });
    show();
    // Before the document hears of it, since this entry is no data set.
    picker.addEventListener("change", (event) => {
      if (picker.value !== OWN) return;
      event.stopPropagation();
      picker.value = picker.dataset.value;
      polar.address.go({ to: "data" });
      page.querySelector("[data-pick]")?.focus();
    });
  });
  addEventListener("storage", ({ key }) => key === slot && show());

  polar.recent = { note, has: (key) => entries().some((each) => each.key === key) };
})((window.polar ??= {}));
