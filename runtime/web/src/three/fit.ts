// How a program's model lies on an asset's skeleton. In the root's space, a paired node's matrix is
//
//     rootFromModel * (its joint's matrix in model space) * (its offset)
//
// and neither of the two outer ones ever changes.

import * as THREE from "three";

import { areAlike, axisTurns, cheapest, identity, inverse, product, scaling } from "./matrices.js";
import { matrixWithin } from "./model.js";
import { type Link, offsetsOf, overlay, placeTolerance, sharedOffset } from "./offsets.js";
import type { Pairing } from "./pairing.js";

/** @internal What a node of the model moves with. */
export interface Anchor {
  /** The number of joints stands for the model's own space. */
  joint: number;
  jointFromNode: THREE.Matrix4;
}

type Pair = [node: THREE.Object3D, joint: number];

/** @internal */
export class Fit {
  readonly rootFromModel: THREE.Matrix4;

  /** Parents come before their children, in the model. */
  #pairs: Pair[] = [];
  #offsets = new Map<THREE.Object3D, THREE.Matrix4>();

  /** `likely` takes the asset to the axes and unit that the model most likely has. */
  constructor(
    readonly pairing: Pairing,
    private likely: THREE.Matrix4,
  ) {
    const { root, joints, inverseBinds, rig } = pairing;
    root.traverse((node) => {
      const joint = joints.get(node);
      if (joint !== undefined) this.#pairs.push([node, joint]);
    });
    const bones = this.#pairs.filter(([node]) => inverseBinds.has(node));
    // A rigid mesh is bound by the identity, which tells nothing of its joint.
    const bindOf = (joint: number) =>
      rig.inverseBinds[joint].find((each) => !each.equals(identity));
    const bound = bones.filter(([, joint]) => bindOf(joint));
    const conversion = this.#findConversion(bound);

    const atRest = this.#linksOf(bones.length > 0 ? bones : this.#pairs, ([node, joint]) => [
      matrixWithin(root, node),
      rig.rest[joint],
    ]);
    const asBound = this.#linksOf(bound, ([node, joint]) => [
      inverse(inverseBinds.get(node)?.[0] ?? identity),
      inverse(bindOf(joint) ?? identity),
    ]);
    const unit = scaling(1 / (conversion ?? identity).getMaxScaleOnAxis());
    if (conversion || atRest.length === 0)
      for (const [node] of this.#pairs) this.#setOffset(node, unit);
    else this.#findOffsets(asBound, atRest);

    // Each bone tells where the model is, if the two rest in the same pose.
    const told = atRest.flatMap(({ node, bone, joint }) => {
      const offset = this.#offsets.get(node);
      return offset ? [{ node, matrix: product(bone, inverse(product(joint, offset))) }] : [];
    });
    const top = told.at(0) ?? { node: this.#pairs.at(0)?.[0] ?? root, matrix: likely };
    const restAlike = told.every(({ matrix }) => areAlike(matrix, top.matrix, rig.size));
    const isSameRig = [likely, ...this.#offsets.values()].every((each) => each.equals(identity));
    const isAsLikely = isSameRig || conversion?.equals(likely);
    // A model that is cloned while it moves may differ by its top bone alone, and seem to rest alike.
    this.rootFromModel =
      restAlike && !conversion
        ? top.matrix
        : this.#byFrames(top.node, isAsLikely ? undefined : top.matrix);
    this.#fillOffsets();
  }

  /** For any node. One that is not paired keeps its place beneath the nearest that is. */
  anchorOf(node: THREE.Object3D): Anchor {
    const { pairing } = this;
    const paired = pairing.joints.has(node) ? node : pairing.above(node);
    const offset = (paired && this.#offsets.get(paired)) ?? inverse(this.rootFromModel);
    return {
      joint: (paired && pairing.joints.get(paired)) ?? pairing.nodes.length,
      jointFromNode: product(offset, matrixWithin(paired ?? pairing.root, node)),
    };
  }

  /**
   * If the two have the same bones, what takes the asset's vertices to the model's. It undoes the
   * importer's `--up` and `--scale`, which turn the meshes and the root joints and scale every length.
   */
  #findConversion(bound: Pair[]): THREE.Matrix4 | undefined {
    const { pairing, likely } = this;
    const { root, rig } = pairing;
    const conversions = axisTurns().map((turn) => product(turn, likely));
    if (bound.length > 0) {
      return [...conversions, identity].find((conversion) =>
        bound.every(([node, joint]) => pairing.isBoundAlike(joint, node, conversion)),
      );
    }
    const unit = scaling(likely.getMaxScaleOnAxis());
    const found = conversions.find((conversion) =>
      this.#pairs.every(([node, joint]) =>
        areAlike(
          product(inverse(conversion), matrixWithin(root, node), unit),
          rig.rest[joint],
          rig.size,
        ),
      ),
    );
    // With no skin to tell by, a model that may have been posed is taken for the asset's own.
    return found ?? (likely.equals(identity) ? identity : undefined);
  }

  /** What is scaled to nothing is left out. */
  #linksOf(
    pairs: Pair[],
    matricesOf: (pair: Pair) => [bone: THREE.Matrix4, joint: THREE.Matrix4],
  ): Link[] {
    const links = new Map<THREE.Object3D | undefined, Link>();
    for (const pair of pairs) {
      const [[node], [bone, joint]] = [pair, matricesOf(pair)];
      let above = this.pairing.above(node);
      while (above && !links.has(above)) above = this.pairing.above(above);
      if (bone.determinant() !== 0 && joint.determinant() !== 0)
        links.set(node, { node, bone, joint, parent: links.get(above) });
    }
    return [...links.values()];
  }

  /** The poses that they were bound in come first, since playing a model does not change those. */
  #findOffsets(asBound: Link[], atRest: Link[]): void {
    const overlays = [asBound, atRest]
      .filter(({ length }) => length > 0)
      .map((links) => overlay(links, this.likely));
    const best = cheapest(overlays, ({ error }) => error, placeTolerance);
    const shared = best.error > placeTolerance ? sharedOffset(atRest) : undefined;
    const offsets = shared ? atRest.map(({ node }) => [node, shared] as const) : offsetsOf(best);
    for (const [node, offset] of offsets) this.#setOffset(node, offset);
  }

  /** A node lies as its scale helper does. Others, such as sockets, rest where they are on their parents. */
  #fillOffsets(): void {
    const { pairing } = this;
    const { rest } = pairing.rig;
    for (const [node, joint] of this.#pairs) {
      const helper = pairing.nodes[pairing.scaleHelperOf(joint) ?? -1];
      const ofHelper = helper && this.#offsets.get(helper);
      if (ofHelper && !this.#offsets.has(node)) this.#offsets.set(node, ofHelper);
      if (this.#offsets.has(node) || !node.parent) continue;
      const parent = this.anchorOf(node.parent);
      const modelFromNode = product(
        rest.at(parent.joint) ?? identity,
        parent.jointFromNode,
        matrixWithin(node.parent, node),
      );
      const offset = product(inverse(rest[joint]), modelFromNode);
      const hasSize = offset.determinant() !== 0;
      this.#setOffset(
        node,
        hasSize ? offset : scaling(parent.jointFromNode.getMaxScaleOnAxis() || 1),
      );
    }
  }

  /** One that only changes the unit is made exact, since such a node is the quickest to move. */
  #setOffset(node: THREE.Object3D, offset: THREE.Matrix4): void {
    const { rig, joints } = this.pairing;
    const scale = offset.getMaxScaleOnAxis();
    const reach = rig.size / scale / rig.rest[joints.get(node) ?? 0].getMaxScaleOnAxis();
    const exact = [identity, scaling(scale)].find((each) => areAlike(each, offset, reach));
    this.#offsets.set(node, exact ?? offset);
  }

  /**
   * Where the model is, when no pose can tell. The two skeletons hang from frames that have one
   * origin. Those differ as is likely, or else by the scale and the quarter turns that are nearest to
   * `roughly`.
   */
  #byFrames(bone: THREE.Object3D, roughly: THREE.Matrix4 | undefined): THREE.Matrix4 {
    const { pairing } = this;
    let top = bone;
    for (let above = pairing.above(top); above; above = pairing.above(top)) top = above;
    const ofNodes = matrixWithin(pairing.root, top.parent ?? pairing.root);
    const parent = pairing.rig.parents[pairing.joints.get(top) ?? 0];
    const ofJoints = parent < 0 ? identity : pairing.rig.rest[parent];
    // A joint's rest pose includes the turn to the asset's up axis, so only the unit is left.
    const likely = parent < 0 ? this.likely : scaling(this.likely.getMaxScaleOnAxis());
    if (!roughly) return product(ofNodes, likely, inverse(ofJoints));
    const between = product(inverse(ofNodes), roughly, ofJoints);
    const turn = cheapest(
      axisTurns(),
      ({ elements }) => -elements.reduce((sum, value, at) => sum + value * between.elements[at], 0),
    );
    return product(ofNodes, turn, scaling(between.getMaxScaleOnAxis()), inverse(ofJoints));
  }
}
