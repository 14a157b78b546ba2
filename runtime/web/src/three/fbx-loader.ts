// What a Mixer must allow for in a model that `FBXLoader` made.

import * as THREE from "three";

import type { Asset } from "../asset.js";
import { scaling } from "./matrices.js";
import { isCopyOfParent, isMesh, isSkinned, nodesOf } from "./model.js";
import type { Pairing } from "./pairing.js";
import type { Patches } from "./patches.js";

/** @internal That loader keeps the file's axes and unit, and notes the unit in centimetres. */
export function fbxFromModel(root: THREE.Object3D, asset: Asset): THREE.Matrix4 | undefined {
  const centimetres = nodesOf(root)
    .map(({ userData }): unknown => userData.unitScaleFactor)
    .find((unit) => typeof unit === "number");
  // Rounded as the asset's own unit is, so that equal units give the identity.
  return centimetres
    ? scaling(asset.metresPerUnit / Math.fround(centimetres / 100) || 1)
    : undefined;
}

/**
 * @internal The loader has no node for a joint's scale helper. A bone gets a child for it, which takes
 * the bone's place in each skin. A rigid mesh follows the helper itself.
 */
export function pairScaleHelpers(pairing: Pairing, patches: Patches): void {
  const { root, names, nodes, inverseBinds } = pairing;
  const meshes = nodesOf(root).filter(isSkinned);
  nodes.forEach((node, parent) => {
    const joint = pairing.scaleHelperOf(parent);
    if (!node || joint === undefined || nodes[joint]) return;
    if (isMesh(node)) {
      pairing.pair(joint, node);
      return;
    }
    const isNode = (bone: THREE.Object3D | null): boolean =>
      bone === node || (bone !== null && isCopyOfParent(bone) && isNode(bone.parent));
    const helper = Object.assign(new THREE.Bone(), { name: names[joint] });
    node.add(helper);
    patches.atUndo(() => helper.removeFromParent());
    for (const { skeleton } of meshes) {
      const bones = skeleton.bones.map((bone) => (isNode(bone) ? helper : bone));
      patches.set(skeleton, "bones", bones);
    }
    const binds = inverseBinds.get(node);
    if (binds) inverseBinds.set(helper, binds).delete(node);
    pairing.pair(joint, helper);
  });
}
