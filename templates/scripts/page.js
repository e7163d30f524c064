// What every page needs: finding elements, the theme, ages, and state that outlives a reload.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T[]}
 */
function findAll(selector, kind) {
  return [...document.querySelectorAll(selector)].flatMap((element) => (element instanceof kind ? [element] : []));
}

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T}
 */
function find(selector, kind) {
  const element = document.querySelector(selector);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${selector}`);
}

/**
 * @param {string} selector
 * @param {() => void} action
 */
function onClick(selector, action) {
  find(selector, HTMLElement).addEventListener("click", action);
}

/** @param {number} number */
function grouped(number) {
  return number.toLocaleString("en-US");
}

/**
 * Stores a value if one is given, and returns what is stored. A browser may refuse storage.
 * @param {"localStorage" | "sessionStorage"} storage
 * @param {string} key
 * @param {unknown} [value]
 */
function stored(storage, key, value) {
  try {
    if (value !== undefined) window[storage].setItem(key, JSON.stringify(value));
    return JSON.parse(window[storage].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Keeps what `describe` returns when the page is left, and gives what was kept the last time.
 * @template T
 * @param {string} name
 * @param {() => T} describe
 * @returns {T | null}
 */
function carryOver(name, describe) {
  const key = `mazeroute ${name} ${location.pathname}`;
  addEventListener("pagehide", () => stored("sessionStorage", key, describe()));
  return stored("sessionStorage", key);
}

/** @param {HTMLInputElement} filter */
function carryFilterOver(filter) {
  const earlier = carryOver("filter", () => ({ text: filter.value, hasFocus: document.activeElement === filter }));
  filter.value = earlier?.text ?? "";
  if (earlier?.hasFocus) filter.focus({ preventScroll: true });
}

function startTheme() {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const announce = () => dispatchEvent(new Event("themechange"));
  dataset.theme = stored("localStorage", "mazeroute theme") ?? "";
  system.addEventListener("change", announce);
  onClick("#theme", () => {
    // A second click goes back to following the system.
    const other = system.matches ? "light" : "dark";
    dataset.theme = dataset.theme === other ? "" : other;
    stored("localStorage", "mazeroute theme", dataset.theme);
    announce();
  });
}

function showAges() {
  /** @type {[Intl.RelativeTimeFormatUnit, number][]} */
  const units = [
    ["day", 86400],
    ["hour", 3600],
    ["minute", 60],
  ];
  const words = new Intl.RelativeTimeFormat("en");
  for (const element of findAll("time", HTMLTimeElement)) {
    const time = new Date(element.dateTime);
    const seconds = (Date.now() - time.getTime()) / 1000;
    const unit = units.find(([, length]) => seconds >= length);
    element.textContent = unit ? words.format(-Math.floor(seconds / unit[1]), unit[0]) : "just now";
    element.title ||= time.toString();
  }
}

startTheme();
showAges();
setInterval(showAges, 20_000);
