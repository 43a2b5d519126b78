// The React halves of components/native.py.
(function (polar) {
  "use strict";
  const { createElement, useEffect, useRef } = window.React;

  polar.Input = function Input({ attributes }) {
    return createElement("input", attributes);
  };

  polar.Canvas = function Canvas({ attributes }) {
    const element = useRef(null);
    useEffect(() => polar.plots.watch(element.current), []);
    return createElement("div", { ...attributes, ref: element });
  };

  polar.Page = function Page({ attributes, children }) {
    const element = useRef(null);
    useEffect(() => polar.address.arrived(element.current), [attributes["data-visit"]]);
    return createElement("div", { ...attributes, ref: element }, children);
  };
})((window.polar ??= {}));
