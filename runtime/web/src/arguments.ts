// Checks of numbers that the module would round, or take for 0, without a word.

import { TendonError } from "./memory.js";

/** @internal */
export function requireStep(seconds: number): void {
  if (!(seconds >= 0 && seconds < Infinity))
    throw new TendonError(`${seconds} is not a step of time`);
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
