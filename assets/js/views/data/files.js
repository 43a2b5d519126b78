// Files that are dropped on any page, or picked in the Data view, each with its relative path.
(function (polar) {
  "use strict";
  const holdsFiles = (event) => event.dataTransfer?.types.includes("Files");
  const highlight = (on) => document.body.classList.toggle("dropping", on);
  // A folder's hidden parts, such as .git, are never results, and may be very large.
  const hidden = (path) => path.includes("/.");

  async function below(entry) {
    const path = entry.fullPath.slice(1);
    if (hidden(path)) return [];
    if (entry.isFile) return [{ path, file: await new Promise((...then) => entry.file(...then)) }];
    const reader = entry.createReader();
    const found = [];
    // Each call gives only some of the entries.
    for (let some; (some = await new Promise((...then) => reader.readEntries(...then))).length;) {
      found.push(await Promise.all(some.map(below)));
    }
    return found.flat(2);
  }

  async function dropped(transfer) {
    const items = [...transfer.items].filter((item) => item.kind === "file");
    const found = items.map((item) => {
      const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
      return entry?.isDirectory ? below(entry) : [{ path: file.name, file }];
    });
    return (await Promise.all(found)).flat();
  }

  document.addEventListener("dragover", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    highlight(true);
  });
  document.addEventListener("dragleave", (event) => event.relatedTarget || highlight(false));
  document.addEventListener("drop", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    highlight(false);
    polar.address.go({ to: "data" });
    dropped(event.dataTransfer).then(polar.draft.upload, () =>
      polar.actions.say("The browser could not read all of that folder. Try “Choose a folder”."),
    );
  });

  document.addEventListener("click", ({ target }) => {
    const name = target.dataset.pick;
    if (name) document.querySelector(`.drop input[name=${name}]`).click();
  });
  document.addEventListener("change", ({ target }) => {
    if (!target.matches(".drop input") || !target.files.length) return;
    const files = [...target.files].map((file) => ({
      path: file.webkitRelativePath || file.name,
      file,
    }));
    target.value = ""; // Or choosing the same file again, once corrected, would be no change.
    polar.draft.upload(files.filter(({ path }) => !hidden(path)));
  });
})((window.polar ??= {}));
