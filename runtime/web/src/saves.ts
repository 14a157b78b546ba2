// A character that follows its Animator is saved as the C API saves it. After `play` or `blend`,
// those bytes come last, after `mark`, the JSON of what it plays, and a zero byte.

import { TendonError } from "./memory.js";
import type { Playing } from "./sources.js";

const mark = "TNWB";

/** @internal */
export function joinSave(playing: Playing | undefined, body: Uint8Array): Uint8Array {
  if (!playing) return body;
  const start = new TextEncoder().encode(`${mark}${JSON.stringify(playing)}\0`);
  const saved = new Uint8Array(start.length + body.length);
  saved.set(start);
  saved.set(body, start.length);
  return saved;
}

/** @internal The numbers and names of `playing` are still to be checked. */
export function splitSave(saved: Uint8Array): { playing?: Playing; body: Uint8Array } {
  const text = (start: number, end: number) => new TextDecoder().decode(saved.slice(start, end));
  if (text(0, mark.length) !== mark) return { body: saved };
  const end = saved.indexOf(0);
  try {
    const playing = JSON.parse(text(mark.length, end)) as Playing;
    if ("clip" in playing || playing.weights instanceof Object)
      return { playing, body: saved.subarray(end + 1) };
  } catch {
    // It is refused below.
  }
  throw new TendonError("the bytes are not a save of such a character");
}
