// For a Mixer that is given a list of bones: chooses the nodes to keep up to date, and spares three.js
// the matrices of the rest.

import type * as THREE from "three";

import { TendonError } from "../memory.js";
import { nameInFile, nodesOf } from "./model.js";
import type { Pairing } from "./pairing.js";
import { Patches } from "./patches.js";

/** Nodes of these types draw nothing. */
const bareTypes = ["Bone", "Object3D", "Group"];

function doNothing(): void {
  // Nothing beneath the node is read.
}

/** @internal The nodes of these names, which may be as three.js, the file or the asset has them. */
export function findNodes(names: readonly string[], pairing: Pairing): THREE.Object3D[] {
  const nodes = nodesOf(pairing.root);
  return names.flatMap((name) => {
    const found = nodes.filter((node) =>
      [node.name, nameInFile(node), pairing.nameOf(node)].includes(name),
    );
    if (found.length > 0) return found;
    const choices = [...pairing.joints.keys()].map((node) => node.name || pairing.nameOf(node));
    throw new TendonError(`the model has no bone "${name}"; there are: ${choices.join(", ")}`);
  });
}

/** @internal */
export class Pruning {
  /** Those that matter only if they are named, or something hangs from them. */
  #bare: Set<THREE.Object3D>;
  #skips = new Patches();

  /** `keep` is told of the nodes to keep, now and whenever something is attached or taken off. */
  constructor(
    private root: THREE.Object3D,
    rig: THREE.Object3D[],
    private named: THREE.Object3D[],
    patches: Patches,
    private keep: (nodes: Set<THREE.Object3D>) => void,
  ) {
    this.#bare = new Set(rig.filter(({ type }) => bareTypes.includes(type)));
    for (const node of this.#bare) {
      for (const method of ["add", "attach", "remove"] as const) {
        const own = node[method].bind(node);
        patches.set(node, method, (...objects: [THREE.Object3D]) => {
          if (method === "attach") this.#plan(node); // That asks where the node is.
          own(...objects);
          this.#plan();
          return node;
        });
      }
    }
    patches.atUndo(() => {
      this.#skips.undo();
    });
    this.#plan();
  }

  #plan(...extra: THREE.Object3D[]): void {
    const nodes = nodesOf(this.root);
    const isWanted = (node: THREE.Object3D) => !this.#bare.has(node);
    const kept = new Set([this.root]);
    for (const wanted of [...nodes.filter(isWanted), ...this.named, ...extra])
      for (let node: THREE.Object3D | null = wanted; node && !kept.has(node); node = node.parent)
        kept.add(node);
    this.#skips.undo();
    for (const node of nodes)
      if (!kept.has(node) && node.parent && kept.has(node.parent))
        this.#skips.set(node, "updateMatrixWorld", doNothing);
    this.keep(kept);
  }
}
