// Writes the local transforms of a model's nodes.

import type * as THREE from "three";

import { TendonTransform, TendonWebNode, TendonWebWay } from "../layout.js";
import { heap, Resource } from "../memory.js";
import { type Address, native } from "../native.js";
import { Members } from "../struct.js";
import type { Fit } from "./fit.js";
import { deferEuler } from "./lazy-euler.js";
import { areAlike, identity, inverse, product, scaling } from "./matrices.js";
import { isBone } from "./model.js";
import type { Patches } from "./patches.js";
import { toRows } from "./rig.js";

/** Where a `Quaternion` keeps its parts. Writing these tells nobody. */
type Parts = Record<"_x" | "_y" | "_z" | "_w", number>;

interface Driven {
  node: THREE.Object3D;
  /** If the program gives it another, it is the program's to place. */
  parent: THREE.Object3D | null;
  isBone: boolean;
}

const {
  sizeof: stride,
  has_moved: hasMoved,
  has_turned: hasTurned,
  has_grown: hasGrown,
} = TendonWebNode;
const { translation, rotation, scale } = TendonTransform;

function describe(
  entry: Members<keyof typeof TendonWebNode>,
  node: THREE.Object3D,
  fit: Fit,
): void {
  const { rig, root, nodes } = fit.pairing;
  const [own, above] = [fit.anchorOf(node), fit.anchorOf(node.parent ?? root)];
  const [before, after] = [inverse(above.jointFromNode), own.jointFromNode];
  const unit = after.elements[0];
  const isChild =
    above.joint === (rig.parents[own.joint] < 0 ? nodes.length : rig.parents[own.joint]);
  const reach = rig.size / (rig.rest.at(above.joint) ?? identity).getMaxScaleOnAxis() / unit;
  const isCopy =
    after.equals(scaling(unit)) && areAlike(product(before, after), identity, reach / 100);
  entry.setWord("joint", own.joint);
  entry.setWord("above", above.joint);
  entry.setWord(
    "way",
    TendonWebWay.indexOf(!isChild ? "reparented" : isCopy ? "copied" : "wrapped"),
  );
  entry.setFloat("unit", 1 / unit);
  entry.floats("before", 12).set(toRows(before));
  entry.floats("after", 12).set(toRows(after));
  entry.floats("local", 10).fill(NaN); // So that all of it counts as changed.
}

/** @internal */
export class Nodes extends Resource {
  #all: Driven[];
  /** A `TendonWebNode` for each of all, as it was made. */
  #described: Address;
  #chosen: Driven[] = [];
  #entries: Address;
  #clock = { ticks: 0 };

  /** The patches give each node its transform back. */
  constructor(fit: Fit, patches: Patches) {
    super();
    const nodes = [...fit.pairing.joints.keys()];
    this.#all = nodes.map((node) => ({ node, parent: node.parent, isBone: isBone(node) }));
    this.#described = this.bytes(nodes.length * stride);
    this.#entries = this.bytes(nodes.length * stride);
    this.#all.forEach(({ node, parent, isBone }, index) => {
      describe(new Members(this.#described + index * stride, TendonWebNode), node, fit);
      const [position, quaternion] = [node.position.clone(), node.quaternion.clone()];
      const [size, matrix] = [node.scale.clone(), node.matrix.clone()];
      patches.atUndo(() => {
        if (node.parent !== parent) return;
        node.position.copy(position);
        node.quaternion.copy(quaternion);
        node.scale.copy(size);
        node.matrix.copy(matrix);
        node.matrixWorldNeedsUpdate = true;
      });
      if (isBone) patches.atUndo(deferEuler(node, this.#clock));
    });
  }

  /** Only these are written from now on. */
  choose(isChosen: (node: THREE.Object3D) => boolean): void {
    this.#chosen = [];
    this.#all.forEach((driven, index) => {
      if (!isChosen(driven.node)) return;
      const start = this.#described + index * stride;
      heap().u8.copyWithin(this.#entries + this.#chosen.length * stride, start, start + stride);
      this.#chosen.push(driven);
    });
  }

  /** A bone's rotation is always written, so that a turn added to it lasts for one frame. */
  write(pose: Address, model: Address): void {
    const chosen = this.#chosen;
    native.tendon_web_pose_nodes(pose, model, this.#entries, chosen.length);
    ++this.#clock.ticks;
    const { u8, f32 } = heap();
    for (let index = 0, entry = this.#entries; index < chosen.length; ++index, entry += stride) {
      const { node, parent, isBone } = chosen[index];
      if (node.parent !== parent) continue;
      if (u8[entry + hasMoved]) node.position.fromArray(f32, (entry + translation) >>> 2);
      if (u8[entry + hasGrown]) node.scale.fromArray(f32, (entry + scale) >>> 2);
      const at = (entry + rotation) >>> 2;
      if (isBone) {
        const parts = node.quaternion as THREE.Quaternion & Parts;
        parts._x = f32[at];
        parts._y = f32[at + 1];
        parts._z = f32[at + 2];
        parts._w = f32[at + 3];
      } else if (u8[entry + hasTurned]) {
        node.quaternion.fromArray(f32, at);
      }
      if (!node.matrixAutoUpdate) node.updateMatrix();
    }
  }
}
