// Making and changing elements. Text goes in as text, never as markup.

type Attributes = Record<string, string | number | boolean | undefined>;

function filled<Made extends Element>(
  element: Made,
  attributes: Attributes,
  children: (Node | string)[],
): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) continue;
    element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...children);
  return element;
}

/** An element. An attribute that is true is present, and one that is false is left out. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

/** The same, of a drawing. */
export function svg(
  tag: keyof SVGElementTagNameMap,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Puts new rows in a table or a list, and keeps the keyboard on the button that had it. */
export function refill(list: HTMLElement, ...parts: HTMLElement[]): void {
  const id = list.contains(document.activeElement) ? document.activeElement?.id : undefined;
  list.replaceChildren(...parts);
  if (id) document.getElementById(id)?.focus({ preventScroll: true });
}

/** Whether a drop is of text into a box for text, which the browser does by itself. */
export const isTextForField = ({ target, dataTransfer }: DragEvent): boolean =>
  !dataTransfer?.files.length &&
  target instanceof Element &&
  target.matches("textarea, dialog input");

// These two are called for every frame, and so leave alone what has not changed.

export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setAttribute(element: Element, name: string, value: string | boolean): void {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/** Shows an element at [x, y, width, height] in pixels, or hides it. Sizes may be left out. */
export function place(element: HTMLElement, box: readonly number[] | null | undefined): void {
  element.hidden = !box;
  if (!box) return;
  const [x, y = 0, width, height] = box;
  element.style.transform = `translate(${x}px, ${y}px)`;
  if (width !== undefined) element.style.width = `${width}px`;
  if (height !== undefined) element.style.height = `${height}px`;
}
