// A file often has a skeleton for each mesh, and `SkeletonUtils.clone` always makes one. Those that
// are equal have their matrices worked out once.

import type * as THREE from "three";

import type { Patches } from "./patches.js";

function areEqual(a: THREE.Skeleton, b: THREE.Skeleton): boolean {
  return (
    a.bones.length === b.bones.length &&
    a.bones.every(
      (bone, at) => bone === b.bones[at] && a.boneInverses[at].equals(b.boneInverses[at]),
    )
  );
}

/** @internal Meshes whose skeletons are equal. */
export class Skin {
  readonly meshes: THREE.SkinnedMesh[] = [];
  /** Counts the times that the bones may have moved. */
  version = 0;

  private constructor(readonly skeleton: THREE.Skeleton) {}

  static allOf(meshes: THREE.SkinnedMesh[]): Skin[] {
    const skins: Skin[] = [];
    for (const mesh of meshes) {
      let skin = skins.find(({ skeleton }) => areEqual(skeleton, mesh.skeleton));
      if (!skin) skins.push((skin = new Skin(mesh.skeleton)));
      skin.meshes.push(mesh);
    }
    return skins;
  }

  /**
   * Replaces each skeleton's `update`, which the renderer calls once all is in its place, and only if
   * a mesh is in view. `build` gives the bone matrices.
   */
  updateBy(build: () => Float32Array, patches: Patches): void {
    let matrices: Float32Array = new Float32Array();
    let built = -1;
    for (const skeleton of new Set(this.meshes.map((mesh) => mesh.skeleton))) {
      let taken = -1;
      patches.set(skeleton, "update", () => {
        // One that asks twice may know of a change that this does not.
        if (taken === this.version) ++this.version;
        // A view of the module's memory empties when that grows.
        if (built !== this.version || matrices.length === 0) matrices = build();
        taken = built = this.version;
        skeleton.boneMatrices?.set(matrices);
        if (skeleton.boneTexture) skeleton.boneTexture.needsUpdate = true;
      });
    }
  }
}
