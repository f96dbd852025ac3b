/* global document, window, location, matchMedia */
// All that a reader who only reads loads of the live page: a way to ask for the rest.
if (!matchMedia("(min-width: 78rem)").matches) {
  document.querySelector(".contents details")?.removeAttribute("open");
}

const toolbar = document.querySelector(".toolbar");
if (toolbar) {
  const live = (window.greenbookLive = { storageKey: `greenbook:${location.pathname}` });
  const status = toolbar.querySelector("[role=status]");
  /** @param {string} src @returns {Promise<void>} */
  const load = (src) =>
    new Promise((onload, fail) => {
      const onerror = () => fail(new Error(`${src} is missing beside this page.`));
      document.head.append(
        Object.assign(document.createElement("script"), { src, onload, onerror }),
      );
    });

  let loading;
  /** @param {string} wish @param {Element | null} section @returns {void} */
  const goLive = (wish, section) => {
    if (!loading) status.textContent = "Loading the editor …";
    const scripts = [toolbar.dataset.book, "assets/live-worker.js", "assets/live-page.js"];
    loading ??= Promise.all(scripts.map(load));
    loading
      .then(() => live.start(wish, section))
      .catch((error) => (status.textContent = `The page can't be made live: ${error.message}`));
  };
  document.addEventListener("click", ({ target }) => {
    const wish = target.closest("button[data-live]")?.dataset.live;
    if (wish) goLive(wish, target.closest(".cells > section"));
  });
  try {
    // Edits from an earlier visit come back. Nothing runs.
    if (localStorage.getItem(live.storageKey)) goLive("restore", null);
  } catch {
    // This browser keeps nothing for the page.
  }
}
