// Buttons, tabs and menus.
(function (polar) {
  "use strict";
  const toast = document.getElementById("toast");
  const VIEW_ONLY = "It shows this view and the whole session, but cannot change the session";
  let timer;

  function say(text) {
    toast.textContent = text;
    clearTimeout(timer);
    timer = setTimeout(() => (toast.textContent = ""), 5000);
  }

  /** Copy a link, or show it where the clipboard is barred, as it is over plain HTTP. */
  async function copyLink(link, meaning = "It opens this very view") {
    try {
      await navigator.clipboard.writeText(link);
      const local = ["127.0.0.1", "localhost", "[::1]"].includes(location.hostname);
      say(`Link copied. ${meaning}.${local ? " It works on this computer only." : ""}`);
    } catch {
      prompt(`Copy this link. ${meaning}.`, link);
    }
  }

  function reset() {
    const rule = document.querySelector("[data-key=data] :checked")?.dataset.rule ?? "";
    polar.address.go({ changes: { data: polar.address.get("data"), rule }, fresh: true });
  }

  const actions = {
    theme: () => polar.theme.toggle(),
    share: () => copyLink(location.href, polar.session.key() ? VIEW_ONLY : undefined),
    undo: () => (history.state?.undo ? history.back() : reset()),
    reset,
    skip: () => document.querySelector("main").focus(),
  };

  async function download(name) {
    const page = polar.address.page();
    const filename = `polar-${name}`;
    await save(`_table/${page.dataset.view}/${name}?${polar.address.query()}`, `${filename}.csv`);
  }

  /** Save what a route gives, under the name that it gives unless there is another. */
  async function save(path, name) {
    const file = await polar.server.get(path);
    if (file?.problem) say(file.problem);
    if (file instanceof Blob) offer(file, name);
  }

  function offer(file, name) {
    const href = URL.createObjectURL(file);
    Object.assign(document.createElement("a"), { href, download: name ?? file.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  function closeMenus(except) {
    for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu === except;
  }

  document.addEventListener("click", (event) => {
    closeMenus(event.target.closest("summary")?.parentElement);
    const pressed = event.target.closest("[data-action], [data-set], [data-download], [data-tab]");
    if (!pressed) return;
    const { action, set, tab, to } = pressed.dataset;
    if (action) actions[action]();
    else if (set) polar.address.go({ to, changes: JSON.parse(set) });
    else if (pressed.dataset.download) download(pressed.dataset.download);
    else {
      // For a new window, the link itself must carry the state.
      const changes = pressed.dataset.flag ? { [pressed.dataset.flag]: "1" } : {};
      pressed.search = polar.address.query(changes);
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      polar.address.go({ to: tab, changes });
    }
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && closeMenus());

  polar.actions = { say, copyLink, save, offer };
})((window.polar ??= {}));
