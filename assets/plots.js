/* global document, vegaEmbed, window */
// Replaces each plot's picture by a plot with tooltips. Where that fails, the picture stays.
/** @param {Element} figure @returns {void} */
window.greenbookDraw = (figure) => {
  // A specification is a cell's output. Its `usermeta` could override these options.
  const spec = { ...JSON.parse(figure.querySelector("script").textContent), usermeta: {} };
  const holder = figure.appendChild(document.createElement("div"));
  const actions = { export: true, source: false, compiled: false, editor: false };
  // With `ast`, its expressions are interpreted, and never compiled to script.
  vegaEmbed(holder, spec, { mode: "vega-lite", renderer: "svg", ast: true, actions }).then(
    () => figure.querySelector("img")?.remove(),
    (error) => console.error(error),
  );
};
document.querySelectorAll("figure.plot").forEach(window.greenbookDraw);
