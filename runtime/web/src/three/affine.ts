// What three.js does for each bone before it draws, with the same results in less time. A
// bone's matrices are affine, so their last rows need no sums.

import * as THREE from "three";

import { isBone } from "./model.js";
import type { Patches } from "./patches.js";
import type { Skin } from "./skins.js";

/** Anything else is left to three.js. */
function isPlainBone(node: THREE.Object3D): boolean {
  const kind: unknown = node.constructor;
  return kind === THREE.Bone && node.matrixAutoUpdate && node.matrixWorldAutoUpdate && !node.pivot;
}

/** `updateMatrixWorld`, for a plain bone whose parent's matrix in the world is `p`. */
function place(bone: THREE.Object3D, p: number[]): void {
  const { x, y, z, w } = bone.quaternion;
  const { x: tx, y: ty, z: tz } = bone.position;
  const { x: sx, y: sy, z: sz } = bone.scale;
  const x2 = x + x,
    y2 = y + y,
    z2 = z + z;
  const xx = x * x2,
    xy = x * y2,
    xz = x * z2;
  const yy = y * y2,
    yz = y * z2,
    zz = z * z2;
  const wx = w * x2,
    wy = w * y2,
    wz = w * z2;
  const local = bone.matrix.elements;
  const l0 = (local[0] = (1 - (yy + zz)) * sx);
  const l1 = (local[1] = (xy + wz) * sx);
  const l2 = (local[2] = (xz - wy) * sx);
  const l4 = (local[4] = (xy - wz) * sy);
  const l5 = (local[5] = (1 - (xx + zz)) * sy);
  const l6 = (local[6] = (yz + wx) * sy);
  const l8 = (local[8] = (xz + wy) * sz);
  const l9 = (local[9] = (yz - wx) * sz);
  const l10 = (local[10] = (1 - (xx + yy)) * sz);
  local[12] = tx;
  local[13] = ty;
  local[14] = tz;
  const world = bone.matrixWorld.elements;
  for (let row = 0; row < 3; ++row) {
    const a = p[row];
    const b = p[row + 4];
    const c = p[row + 8];
    world[row + 12] = a * tx + b * ty + c * tz + p[row + 12];
    world[row] = a * l0 + b * l1 + c * l2;
    world[row + 4] = a * l4 + b * l5 + c * l6;
    world[row + 8] = a * l8 + b * l9 + c * l10;
  }
  bone.matrixWorldNeedsUpdate = false;
  const { children } = bone;
  for (let index = 0; index < children.length; ++index) {
    const child = children[index];
    const isPatched = child.updateMatrixWorld !== THREE.Bone.prototype.updateMatrixWorld;
    if (isPlainBone(child) && !isPatched) place(child, world);
    else child.updateMatrixWorld(true);
  }
}

/** @internal `Skeleton.update`, into matrices that started as zeros. */
export function finishBones(
  { bones, boneInverses }: THREE.Skeleton,
  boneMatrices: Float32Array,
): Float32Array {
  for (let index = 0; index < bones.length; ++index) {
    const w = bones[index].matrixWorld.elements;
    const bind = boneInverses[index].elements;
    const w0 = w[0],
      w1 = w[1],
      w2 = w[2],
      w4 = w[4],
      w5 = w[5],
      w6 = w[6],
      w8 = w[8],
      w9 = w[9],
      w10 = w[10];
    let at = 16 * index;
    for (let column = 0; column < 12; column += 4, at += 4) {
      const x = bind[column],
        y = bind[column + 1],
        z = bind[column + 2];
      boneMatrices[at] = w0 * x + w4 * y + w8 * z;
      boneMatrices[at + 1] = w1 * x + w5 * y + w9 * z;
      boneMatrices[at + 2] = w2 * x + w6 * y + w10 * z;
    }
    const x = bind[12],
      y = bind[13],
      z = bind[14];
    boneMatrices[at] = w0 * x + w4 * y + w8 * z + w[12];
    boneMatrices[at + 1] = w1 * x + w5 * y + w9 * z + w[13];
    boneMatrices[at + 2] = w2 * x + w6 * y + w10 * z + w[14];
    boneMatrices[at + 3] = 1;
  }
  return boneMatrices;
}

/** @internal Takes over `updateMatrixWorld` from the top bones down. */
export function takeOverPlacing(skins: Skin[], patches: Patches): void {
  const bones = new Set<THREE.Object3D>(skins.flatMap(({ skeleton }) => skeleton.bones));
  for (const top of [...bones].filter(({ parent }) => parent && !isBone(parent))) {
    const own = top.updateMatrixWorld.bind(top);
    patches.set(top, "updateMatrixWorld", (force) => {
      if (top.parent && isPlainBone(top)) place(top, top.parent.matrixWorld.elements);
      else own(force);
    });
  }
}
