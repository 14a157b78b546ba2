// Small blobs for the page's tests. Each is a pink brick on one joint, which a clip carries about.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

import * as THREE from "three";

import { tendon } from "./browser.js";

// One for each file of tests, since Node runs them side by side.
const folder = `build/web/bricks/${basename(process.argv[1], ".js")}`;
mkdirSync(folder, { recursive: true });

type Point = [number, number, number];

export interface Brick {
  /** Its width, height and depth. */
  size?: Point;
  /** Where its middle is at rest. */
  rest?: Point;
  /** For each clip, where its middle is at each second. */
  clips?: Record<string, Point[]>;
  /** For `tendon import`. */
  flags?: string[];
}

/** Like a real rabbit's file: it stands away from the origin, and its clip travels many lengths. */
export const stray: Brick = {
  size: [0.3, 0.4, 0.9],
  rest: [40, -7, 25],
  clips: {
    dash: [
      [40, -7, 25],
      [46, -7, 25],
    ],
    // There, round a corner with a leap, and not back.
    wander: [
      [-9, 3, 0],
      [-9, 3, 8],
      [-4, 3.5, 8],
      [1, 3, 8],
      [1, 3, 7],
    ],
  },
};

/** Writes a glTF file, compiles it, and returns the blob's bytes. */
export function compileBrick(name: string, brick: Brick): Buffer {
  const { size = [1, 1, 1], rest = [0, 0.5, 0], clips = {}, flags = [] } = brick;
  const arrays: { type: string; numbers: number[] }[] = [];
  const accessor = (type: string, numbers: number[]) => arrays.push({ type, numbers }) - 1;
  const corners = new THREE.BoxGeometry(...size).toNonIndexed().attributes.position.array;
  const primitive = { attributes: { POSITION: accessor("VEC3", [...corners]) }, material: 0 };
  const animations = Object.entries(clips).map(([name, points]) => ({
    name,
    samplers: [
      { input: accessor("SCALAR", [...points.keys()]), output: accessor("VEC3", points.flat()) },
    ],
    channels: [{ sampler: 0, target: { node: 0, path: "translation" } }],
  }));
  const bytes = arrays.map(({ numbers }) => Buffer.from(Float32Array.from(numbers).buffer));
  const gltf = {
    asset: { version: "2.0" },
    scenes: [{ nodes: [0] }],
    nodes: [{ name: "brick", mesh: 0, translation: rest }],
    meshes: [{ primitives: [primitive] }],
    materials: [{ pbrMetallicRoughness: { baseColorFactor: [1, 0, 1, 1] } }],
    animations,
    accessors: arrays.map(({ type, numbers }, bufferView) => ({
      bufferView,
      type,
      componentType: 5126,
      count: numbers.length / (type === "VEC3" ? 3 : 1),
    })),
    bufferViews: bytes.map(({ length }, buffer) => ({ buffer, byteLength: length })),
    buffers: bytes.map((each) => ({
      byteLength: each.length,
      uri: `data:application/octet-stream;base64,${each.toString("base64")}`,
    })),
  };
  writeFileSync(`${folder}/${name}.gltf`, JSON.stringify(gltf));
  return compile(name, `${folder}/${name}.gltf`, ...flags);
}

/** A blob with a joint and a clip, and no mesh. */
export function compileBareJoint(): Buffer {
  const joint = "ROOT hips { OFFSET 0 0 0 CHANNELS 1 Xposition End Site { OFFSET 0 1 0 } }";
  const motion = "MOTION\nFrames: 2\nFrame Time: 0.1\n0\n1\n";
  writeFileSync(`${folder}/bare.bvh`, `HIERARCHY\n${joint}\n${motion}`);
  return compile("bare", `${folder}/bare.bvh`);
}

export function compile(name: string, ...words: string[]): Buffer {
  tendon("import", ...words, "-o", `${folder}/${name}.tendon`);
  return readFileSync(`${folder}/${name}.tendon`);
}
