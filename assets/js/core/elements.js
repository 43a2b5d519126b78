// For the parts of a page that only the browser can know. Text is only ever added as text.
(function (polar) {
  "use strict";

  /** An element, from "tag.class.class", its properties, and its children. */
  function make(name, properties = {}, ...children) {
    const [tag, ...classes] = name.split(".");
    const element = Object.assign(document.createElement(tag), properties);
    if (classes.length) element.classList.add(...classes);
    element.append(...children.filter(Boolean));
    return element;
  }

  const button = (label, onclick, look = "") =>
    make("button", { type: "button", onclick, className: look }, label);

  /** Set an element's text. Keeping its text node spares the browser a search for styles to redo. */
  function write(element, text) {
    const node = element.firstChild;
    if (element.textContent === text) return;
    if (text && node instanceof Text && !node.nextSibling) node.data = text;
    else element.textContent = text;
  }

  /** The element that a view has left for a script to fill, if that view is on show. */
  const place = (name) => polar.address.page()?.querySelector(`[data-place=${name}]`);

  /** Show a dialog. Gives whether it was closed with "yes". */
  function open(title, ...children) {
    const dialog = make("dialog.card", { ariaLabel: title }, make("h2", {}, title), ...children);
    document.body.append(dialog);
    dialog.showModal();
    return new Promise((resolve) => {
      dialog.onclose = () => {
        dialog.remove();
        resolve(dialog.returnValue === "yes");
      };
    });
  }

  const closing = (label, value, look) =>
    button(label, ({ target }) => target.closest("dialog").close(value), look);

  /** Ask before something is done that cannot be undone. Gives whether to go on. */
  function confirm(title, text, verb) {
    const buttons = [closing("Cancel", ""), closing(verb, "yes", "danger")];
    return open(title, make("p", {}, text), make("div.buttons", {}, ...buttons));
  }

  /** Say something that must not be missed. */
  function tell(title, ...texts) {
    const paragraphs = texts.filter(Boolean).map((text) => make("p", {}, text));
    return open(title, ...paragraphs, make("div.buttons", {}, closing("Close", "")));
  }

  polar.elements = { make, button, write, place, open, confirm, tell };
})((window.polar ??= {}));
