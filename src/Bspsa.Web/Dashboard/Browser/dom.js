/** @typedef {Node | string | null | false} Content A string is always text, never markup. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Content[]} children
 */
export function element(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Record<string, string>} attributes @param {Content[]} children */
export function shape(tag, attributes, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} label @param {() => void} onClick */
export function button(label, onClick) {
  const made = element("button", { type: "button" }, label);
  made.addEventListener("click", onClick);
  return made;
}

/** One of the server's sentences, with what it puts in backticks as code. @param {string} text */
export function prose(text) {
  return text.split(/`([^`\n]+)`/).map((part, i) => i % 2 === 1 ? element("code", {}, part) : part);
}

/** The server's words begin in lower case, and end with no stop. @param {string} text */
export function sentence(text) {
  return `${text[0].toUpperCase()}${text.slice(1)}${text.endsWith(".") ? "" : "."}`;
}

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (found === null) {
    throw new Error(`The page has no #${id}.`);
  }
  return found;
}

/**
 * Gives the parent these children, keeping the nodes that have not changed, and so the focus and the selection.
 * @param {Node} parent
 * @param {Content[]} children
 */
export function fill(parent, ...children) {
  const present = [...parent.childNodes];
  const wanted = nodes(children);
  wanted.forEach((node, i) => {
    if (i >= present.length) {
      parent.appendChild(node);
    } else if (isAlike(present[i], node)) {
      fill(present[i], ...node.childNodes);
    } else {
      present[i].replaceWith(node);
    }
  });
  present.slice(wanted.length).forEach(node => node.remove());
}

/** Whether a fold is open is the reader's affair. @param {Node} present @param {Node} wanted */
function isAlike(present, wanted) {
  return (present instanceof HTMLDetailsElement && wanted instanceof HTMLDetailsElement)
    || present.cloneNode().isEqualNode(wanted.cloneNode());
}

/** @param {Content[]} children */
function nodes(children) {
  return children.flatMap(child => !child ? [] : typeof child === "string" ? document.createTextNode(child) : child);
}

/** @template {Element} T @param {T} made @param {Record<string, string>} attributes @param {Content[]} children */
function furnish(made, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...nodes(children));
  return made;
}
