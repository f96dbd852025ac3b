/* global document */
// The way back from the API reference to the site. TypeDoc's own links can't be relative.
const href = `${document.documentElement.dataset.base}../index.html`;
document
  .querySelector("#tsd-toolbar-links")
  ?.append(Object.assign(document.createElement("a"), { href, textContent: "Papers" }));
