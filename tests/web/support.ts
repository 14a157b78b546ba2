// What the tests of the package share.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

import { Asset } from "tendon-animation";

import { site, tendon } from "./browser.js";

export const characterPath = `${site}/character.tendon`;

export function open(path: string): Promise<Asset> {
  return Asset.open(readFileSync(path));
}

export function golden(name: string): Buffer {
  return readFileSync(`tests/golden/${name}.tendon`);
}

/** Writes a file into the site. Test files run side by side, so each has names of its own. */
export function write(name: string, content: Uint8Array | string): string {
  mkdirSync(`${site}/made`, { recursive: true });
  writeFileSync(`${site}/made/${name}`, content);
  return `${site}/made/${name}`;
}

/** Imports a `.glb` file of these bytes, and returns the blob's path. */
export function compile(name: string, glb: Uint8Array, ...words: string[]): string {
  const blob = `${site}/made/${name}.tendon`;
  tendon("import", write(`${name}.glb`, glb), ...words, "-o", blob);
  return blob;
}

/** At 60 frames a second. `before` is called before each. */
export function run(
  animated: { update(seconds: number): void },
  seconds: number,
  before?: () => void,
): void {
  for (let frame = 0; frame < Math.round(60 * seconds); ++frame) {
    before?.();
    animated.update(1 / 60);
  }
}

/** The largest difference between two lists of numbers. */
export function gap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  assert.ok(a.length > 0 && a.length === b.length, `${a.length} and ${b.length} numbers`);
  return Array.from(a).reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);
}

export function assertNear(a: ArrayLike<number>, b: ArrayLike<number>, tolerance: number): void {
  const [first, second] = [a, b].map((list) => Array.from(list).slice(0, 7).join(" "));
  assert.ok(gap(a, b) <= tolerance, `${gap(a, b)} apart: ${first} and ${second}`);
}
