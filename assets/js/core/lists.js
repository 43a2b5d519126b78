// A list that this browser keeps of what it has opened. The server keeps no such list.
(function (polar) {
  "use strict";
  const VERSION = 1;
  const MOST_BORROWED = 50;

  /** Entries are {key, opened, secret, …}, latest first. */
  polar.remembered = function (name) {
    const slot = `polar.${name}:${polar.address.root}`;
    /** The list itself, where storage is barred, or holds a later release's list. */
    let unsaved = null;

    function entries() {
      if (unsaved) return unsaved;
      try {
        const saved = JSON.parse(localStorage.getItem(slot));
        if (saved?.version > VERSION) return (unsaved = []);
        return saved.entries.filter(({ key }) => key);
      } catch {
        return [];
      }
    }

    function save(list) {
      try {
        if (unsaved) unsaved = list;
        else localStorage.setItem(slot, JSON.stringify({ version: VERSION, entries: list }));
      } catch {
        unsaved = list;
      }
    }

    function note(entry) {
      const list = entries();
      const known = list.find(({ key }) => key === entry.key);
      const latest = { ...known, ...entry, opened: new Date().toISOString() };
      // An entry with a secret is never dropped, since nothing else may have that secret.
      let borrowed = 0;
      const kept = (each) => each !== known && (each.secret || ++borrowed < MOST_BORROWED);
      save([latest, ...list.filter(kept)]);
    }

    const forget = (key) => save(entries().filter((each) => each.key !== key));
    return { slot, entries, note, forget, kept: () => !unsaved };
  };
})((window.polar ??= {}));
