// Small things that every part of the board needs.

export const pair = (text) => text.split(",").map(Number);

// The token of a cell, header, city, loop or subset, as Python writes it.
export const tokenOf = (element) =>
  element.dataset.cell ? `cell:${element.dataset.cell}` : element.dataset.pick;

export function find(root, token) {
  const cell = token.startsWith("cell:");
  const [name, value] = cell ? ["cell", token.slice(5)] : ["pick", token];
  return root.querySelector(`[data-${name}="${CSS.escape(value)}"]`);
}

// Where an element is within the board, whatever the page has scaled it by.
export function boxIn(root, element) {
  const [inner, outer] = [element.getBoundingClientRect(), root.getBoundingClientRect()];
  const scale = outer.width / root.offsetWidth || 1;
  return {
    left: (inner.left - outer.left) / scale - root.clientLeft,
    top: (inner.top - outer.top) / scale - root.clientTop,
    width: inner.width / scale,
    height: inner.height / scale,
  };
}

export function placeOf(city) {
  const { e, f } = city.transform.baseVal[0].matrix;
  return [e, f];
}

const ready = new Map();

function parsed(markup) {
  const holder = document.createElement("div");
  holder.innerHTML = markup;
  return holder;
}

// Parse what may be shown next, while the reader is looking at this.
export function prepare(...markups) {
  ready.clear();
  for (const markup of markups) if (markup) ready.set(markup, parsed(markup));
}

// Markup comes from Python, which has escaped the reader's text. What is unchanged is left alone.
export function fill(element, markup = "") {
  if (element.markup === markup) return false;
  const fresh = ready.get(markup) ?? parsed(markup);
  ready.delete((element.markup = markup));
  if (element.matches(".tb-panes")) patch(element, fresh);
  else element.replaceChildren(...fresh.childNodes);
  return true;
}

// Laying out a hundred cells again is most of a step's time, so those that are the same stay.
function patch(old, fresh) {
  const [olds, news] = [[...old.childNodes], [...fresh.childNodes]];
  const holder = (node) => node.matches?.("div, svg, g:not([data-cell], [data-pick], [data-arc])");
  for (const extra of olds.splice(news.length)) extra.remove();
  news.forEach((node, k) => {
    const was = olds[k];
    if (!was) old.append(node);
    else if (was.isEqualNode(node)) return;
    else if (was.nodeName !== node.nodeName || !holder(was) || !holder(node)) was.replaceWith(node);
    else {
      for (const name of was.getAttributeNames()) if (!node.hasAttribute(name)) was.removeAttribute(name);
      for (const { name, value } of node.attributes) {
        if (was.getAttribute(name) !== value) was.setAttribute(name, value);
      }
      patch(was, node);
    }
  });
}

// A selector that finds the same control again after a redraw.
export function selectorOf(element) {
  const names = ["data-cell", "data-pick", "data-act", "data-value", "data-enter"];
  const known = names.filter((name) => element.hasAttribute(name));
  const parts = known.map((name) => `[${name}="${CSS.escape(element.getAttribute(name))}"]`);
  return parts.join("") || (element.localName === "summary" ? "summary" : "");
}
