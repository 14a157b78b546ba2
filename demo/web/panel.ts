// The elements of index.html.

function element<Kind extends Element>(selector: string, kind: new () => Kind): Kind {
  const found = document.querySelector(selector);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${selector}`);
}

export const canvas = element("canvas", HTMLCanvasElement);
export const openButton = element("#open", HTMLButtonElement);
export const chooser = element("#chooser", HTMLInputElement);
export const clipMenu = element("#clip", HTMLSelectElement);
export const crowdSwitch = element("#crowd", HTMLInputElement);

/** Sets one of the panel's lines. An empty one takes no room. */
export function say(line: "file" | "status" | "error" | "address" | "cost", text: string): void {
  element(`#${line}`, HTMLElement).textContent = text;
}
