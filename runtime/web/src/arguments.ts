// Checks of numbers that the module would round, or take for 0, without a word.

import { TendonError } from "./memory.js";

/**
 * Seconds. A frame's time stamp can be from before its timer was started or woken, by as long as
 * the page was busy. A step further back than this is more likely a mistake.
 */
const earliestStep = -1;

/** @internal The seconds to move on by, which are 0 for a step that is slightly negative. */
export function stepOf(seconds: number): number {
  if (!(seconds > earliestStep && seconds < Infinity))
    throw new TendonError(`${seconds} is not a step of time`);
  return seconds > 0 ? seconds : 0;
}

/** @internal */
export function requireDuration(seconds: number, what: string): void {
  if (!(seconds >= 0 && seconds < Infinity))
    throw new TendonError(`${what} is ${seconds}, not a length of time`);
}

/** @internal Anything else, such as a path or a `Response`, would pass for too few bytes. */
export function bytesOf(bytes: ArrayBuffer | Uint8Array, what: string): Uint8Array {
  const kind = Object.prototype.toString.call(bytes).slice("[object ".length, -1);
  if (kind === "Uint8Array") return bytes as Uint8Array;
  if (/^(Shared)?ArrayBuffer$/.test(kind)) return new Uint8Array(bytes);
  throw new TendonError(`${what}'s bytes must be an ArrayBuffer or a Uint8Array, not ${kind}`);
}

/** @internal */
export function requireFinite(value: number, what: string): void {
  if (!Number.isFinite(value)) throw new TendonError(`${what} is ${value}, not a finite number`);
}

/** @internal For a count or an index. */
export function requireWhole(value: number, what: string): void {
  if (!(Number.isInteger(value) && value >= 0))
    throw new TendonError(`${what} is ${value}, not a whole number`);
}
