// Building the page's elements. Strings only ever become text nodes, so no name can turn into markup.

const SVG = "http://www.w3.org/2000/svg";
const SVG_TAGS = ["svg", "path", "g", "line", "circle", "text", "title"];

export const byId = (id) => document.getElementById(id);

export const embedded = (id) => JSON.parse(byId(id).textContent);

export function element(tag, attributes = {}, ...children) {
  const made = SVG_TAGS.includes(tag) ? document.createElementNS(SVG, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name, value);
    else if (value !== undefined) made.setAttribute(name, value);
  }
  made.append(...children.flat(2).filter(Boolean));
  return made;
}

export const button = (label, click, attributes = {}) =>
  element("button", { type: "button", click, ...attributes }, label);

// Replace a panel's content, and keep the keyboard on the control with the same `data-key`.
export function refill(panel, ...children) {
  const hadFocus = panel.contains(document.activeElement);
  const key = document.activeElement?.dataset?.key;
  panel.replaceChildren(...children.flat(2).filter(Boolean));
  if (!hadFocus) return;
  const twin = [...panel.querySelectorAll("[data-key]")].find((control) => control.dataset.key === key);
  (twin ?? panel).focus({ preventScroll: true });
}

const DECIMALS = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const FRACTIONS = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

export const formatted = (number) => (Math.abs(number) < 1 ? FRACTIONS : DECIMALS).format(number);

export const counted = (count, noun) => `${formatted(count)} ${noun}${count === 1 ? "" : "s"}`;

export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

// Lower case without accents, so that "koln" finds Köln.
export const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
