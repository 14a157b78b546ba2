// For a Mixer that is given a list of bones: a skeleton's matrices, straight from the joints.

import * as THREE from "three";

import { TendonSkinEntry } from "../layout.js";
import { floatsAt, heap, Resource } from "../memory.js";
import { type Address, native } from "../native.js";
import { Members } from "../struct.js";
import type { Fit } from "./fit.js";
import { product } from "./matrices.js";
import { PaletteSkeleton } from "./palette-skeleton.js";
import type { Patches } from "./patches.js";
import { toRows } from "./rig.js";
import type { Skin } from "./skins.js";

const bytesOfMatrix = 16 * Float32Array.BYTES_PER_ELEMENT;
const worldFromModel = new THREE.Matrix4();

/** @internal */
export class BoneMatrices extends Resource {
  #count: number;
  #entries: Address;
  /** `worldFromModel`, and then the results. */
  #matrices: Address;
  #results: Float32Array = new Float32Array();
  #forRays: PaletteSkeleton | undefined;
  #versionForRays = -1;

  constructor(
    private skin: Skin,
    private fit: Fit,
    private model: Address,
    patches: Patches,
  ) {
    super();
    const { skeleton, meshes } = skin;
    this.#count = skeleton.bones.length;
    this.#entries = this.bytes(this.#count * TendonSkinEntry.sizeof);
    this.#matrices = this.bytes((1 + this.#count) * bytesOfMatrix);
    skeleton.bones.forEach((bone, index) => {
      const { joint, jointFromNode } = fit.anchorOf(bone);
      const entry = new Members(this.#entries + index * TendonSkinEntry.sizeof, TendonSkinEntry);
      entry.setWord("joint", joint);
      entry
        .floats("joint_from_mesh", 12)
        .set(toRows(product(jointFromNode, skeleton.boneInverses[index])));
    });

    skin.updateBy(() => this.#build(), patches);
    // Rays and boxes skin on the CPU, from the bones themselves. They are lent some that are right.
    for (const mesh of meshes) {
      const [own, bound] = [mesh.applyBoneTransform.bind(mesh), mesh.skeleton];
      patches.set(mesh, "applyBoneTransform", ((...given: Parameters<typeof own>) => {
        if (mesh.skeleton !== bound) return own(...given);
        mesh.skeleton = this.#skeletonForRays();
        try {
          return own(...given);
        } finally {
          mesh.skeleton = bound;
        }
      }) as typeof own);
    }
  }

  #skeletonForRays(): PaletteSkeleton {
    this.#forRays ??= new PaletteSkeleton(this.#count);
    if (this.#versionForRays !== this.skin.version) this.#forRays.take(this.#build());
    this.#versionForRays = this.skin.version;
    return this.#forRays;
  }

  #build(): Float32Array {
    const { fit } = this;
    const results = this.#matrices + bytesOfMatrix;
    worldFromModel.multiplyMatrices(fit.pairing.root.matrixWorld, fit.rootFromModel);
    worldFromModel.toArray(heap().f32, this.#matrices >>> 2);
    native.tendon_web_bone_matrices(
      this.#matrices,
      this.model,
      this.#entries,
      this.#count,
      results,
    );
    // A new view in each frame would cost as much as the copy. It empties when the memory grows.
    if (this.#results.length === 0) this.#results = floatsAt(results, 16 * this.#count);
    return this.#results;
  }
}
