import * as THREE from "three";

/** @internal A skeleton whose matrices are a palette, so that three.js has no bones to move. */
export class PaletteSkeleton extends THREE.Skeleton {
  #matrices: Float32Array;

  constructor(size: number) {
    super(Array.from({ length: size }, () => new THREE.Bone()));
    this.computeBoneTexture();
    this.#matrices = this.boneMatrices as Float32Array;
    // Ray casts read each bone's own matrix, which is made a view of the same numbers.
    this.bones.forEach((bone, index) => {
      const elements = this.#matrices.subarray(16 * index, 16 * index + 16);
      bone.matrixWorld.elements = elements as unknown as THREE.Matrix4Tuple;
    });
  }

  take(columns: Float32Array): void {
    this.#matrices.set(columns);
  }

  override update(): void {
    if (this.boneTexture) this.boneTexture.needsUpdate = true;
  }

  /** A mesh whose vertices are in the palette's own space once they are skinned. */
  skin(geometry: THREE.BufferGeometry, material: THREE.Material): THREE.SkinnedMesh {
    const mesh = new THREE.SkinnedMesh(geometry, material);
    mesh.matrixAutoUpdate = false;
    mesh.bindMode = "detached";
    mesh.bind(this, new THREE.Matrix4());
    return mesh;
  }
}
