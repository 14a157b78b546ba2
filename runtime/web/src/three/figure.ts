import * as THREE from "three";

import type { Asset } from "../asset.js";
import { Character } from "../character.js";
import { fitOf, partsOf } from "./parts.js";

/** A skeleton whose matrices are a palette, so that three.js has no bones of its own to move. */
class PaletteSkeleton extends THREE.Skeleton {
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
}

const point = new THREE.Vector3();
const rotation = new THREE.Quaternion();
const box = new THREE.Box3();
const bounds = new Float32Array(6);

/**
 * One character in a three.js scene, with Y up and in metres. Its meshes are ordinary
 * `SkinnedMesh`es, so any material, shadow or ray cast works on them.
 */
export class Figure extends THREE.Group {
  /** Tell this what to play. With `usesRootMotion`, it moves the figure. */
  readonly character: Character;
  readonly meshes: readonly THREE.SkinnedMesh[];

  #model = new THREE.Group();
  #unturn: THREE.Quaternion;
  #skeleton: PaletteSkeleton;
  #sphere = new THREE.Sphere();

  constructor(asset: Asset) {
    super();
    const { turn, scale } = fitOf(asset);
    this.character = new Character(asset);
    this.#unturn = turn.clone().invert();
    this.#skeleton = new PaletteSkeleton(asset.paletteSize);
    this.character.atEnd(() => {
      this.#skeleton.dispose();
    });
    this.meshes = partsOf(asset).map(({ name, geometry, material }) => {
      const mesh = new THREE.SkinnedMesh(geometry, material);
      mesh.name = name;
      mesh.castShadow = mesh.receiveShadow = true;
      mesh.matrixAutoUpdate = false;
      mesh.bindMode = THREE.DetachedBindMode;
      mesh.bind(this.#skeleton, new THREE.Matrix4());
      mesh.boundingSphere = this.#sphere;
      this.#model.add(mesh);
      return mesh;
    });
    this.#model.quaternion.copy(turn);
    this.#model.scale.setScalar(scale);
    this.#model.updateMatrix();
    this.#model.matrixAutoUpdate = false;
    this.add(this.#model);
    this.#show();
  }

  /** Moves time on. Call it once in each frame. */
  update(seconds: number): void {
    const { character } = this;
    if (character.usesSprings || character.usesRootMotion) this.#tellPlacement();
    character.update(seconds);
    if (character.usesRootMotion) this.#takePlacement();
    this.#show();
  }

  /** Where a joint is, in the figure's own space. Give it to a child, such as a sword. */
  jointMatrix(name: string, target = new THREE.Matrix4()): THREE.Matrix4 {
    return target
      .fromArray([...this.character.joint(name), 0, 0, 0, 1])
      .transpose()
      .premultiply(this.#model.matrix);
  }

  /** Gives back what it does not share with other figures of the asset. */
  override dispose(): void {
    super.dispose();
    this.character.dispose();
  }

  // The character's world has the asset's own axes and units.
  #tellPlacement(): void {
    const { placement } = this.character;
    point
      .copy(this.position)
      .applyQuaternion(this.#unturn)
      .divide(this.#model.scale)
      .toArray(placement, 0);
    rotation
      .multiplyQuaternions(this.#unturn, this.quaternion)
      .multiply(this.#model.quaternion)
      .toArray(placement, 3);
    placement.fill(this.scale.x, 7);
  }

  #takePlacement(): void {
    const { placement } = this.character;
    this.position
      .fromArray(placement, 0)
      .multiply(this.#model.scale)
      .applyQuaternion(this.#model.quaternion);
    this.quaternion.copy(
      rotation.fromArray(placement, 3).premultiply(this.#model.quaternion).multiply(this.#unturn),
    );
  }

  #show(): void {
    const { character } = this;
    this.#skeleton.take(character.paletteByColumns());
    character.bounds(bounds);
    box.min.fromArray(bounds, 0);
    box.max.fromArray(bounds, 3);
    box.getBoundingSphere(this.#sphere);
    for (let mesh = 0; mesh < this.meshes.length; ++mesh) {
      const weights = this.meshes[mesh].morphTargetInfluences;
      if (!weights) continue;
      for (let morph = 0; morph < weights.length; ++morph)
        weights[morph] = character.morphWeight(mesh, morph);
    }
  }
}
