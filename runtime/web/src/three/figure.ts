import * as THREE from "three";

import { type Asset, indexOf } from "../asset.js";
import { Character } from "../character.js";
import { TendonError } from "../memory.js";
import { announceDisposal, copyMesh, forgetBox } from "./objects.js";
import { PaletteSkeleton } from "./palette-skeleton.js";
import { partsOf } from "./parts.js";
import { fromRows, rigOf } from "./rig.js";
import { Stand, uprightOf } from "./stand.js";

const box = new THREE.Box3();
const bounds = new Float32Array(6);
const size = new THREE.Vector3();
const rest = new THREE.Matrix4();

/**
 * One character in a three.js scene, with Y up and in metres. Its meshes are ordinary
 * `SkinnedMesh`es, so any material, shadow or ray cast works on them.
 */
export class Figure extends THREE.Group {
  /** Tell this what to play. With `usesRootMotion`, it moves the figure. */
  readonly character: Character;
  readonly meshes: readonly THREE.SkinnedMesh[];
  /** Resolves once its textures are decoded. One that cannot be is left out, with a warning. */
  readonly ready: Promise<void>;

  #model = new THREE.Group();
  #skeleton: PaletteSkeleton;
  #sphere = new THREE.Sphere();

  constructor(asset: Asset) {
    super();
    this.character = new Character(asset);
    this.#skeleton = new PaletteSkeleton(asset.paletteSize);
    this.character.atEnd(() => {
      this.#skeleton.dispose();
    });
    const { parts, ready } = partsOf(asset);
    this.ready = ready;
    this.meshes = parts.map(({ name, geometry, material }) => {
      const mesh = this.#skeleton.skin(geometry, material);
      mesh.name = name;
      mesh.castShadow = mesh.receiveShadow = true;
      mesh.boundingSphere = this.#sphere;
      // `SkeletonUtils.clone` would bind it to bones that it looks for in the scene, which has none.
      mesh.bind = (skeleton, bindMatrix = mesh.bindMatrix) => {
        const hasBones = skeleton.bones.every(Boolean);
        THREE.SkinnedMesh.prototype.bind.call(
          mesh,
          hasBones ? skeleton : this.#skeleton,
          bindMatrix,
        );
      };
      this.#model.add(mesh);
      return mesh;
    });
    this.#model.applyMatrix4(uprightOf(asset));
    this.#model.matrixAutoUpdate = false;
    this.add(this.#model);
    this.character.standIn(
      new Stand(this, asset, this.#model.matrix, () => {
        this.#show();
      }),
    );
  }

  /** Moves time on. Call it once in each frame. */
  update(seconds: number): void {
    this.character.update(seconds);
  }

  /**
   * Where a joint is, in the figure's own space. Give it to a child, such as a sword. Its scale is 1
   * at rest, whatever the source's units and scales were, and changes only as a clip changes it.
   */
  jointMatrix(name: string, target = new THREE.Matrix4()): THREE.Matrix4 {
    const { asset } = this.character;
    fromRows(this.character.joint(name), target).premultiply(this.#model.matrix);
    rest.multiplyMatrices(
      this.#model.matrix,
      rigOf(asset).rest[indexOf(name, asset.joints, "joint")],
    );
    size.setFromMatrixScale(rest);
    return target.scale(size.set(1 / (size.x || 1), 1 / (size.y || 1), 1 / (size.z || 1)));
  }

  /** Another figure that goes on from the same moment. It shares geometries and materials. */
  override clone(recursive = true): this {
    return new (this.constructor as new (asset: Asset) => this)(this.character.asset).copy(
      this,
      recursive,
    );
  }

  /** Becomes like a figure of the same asset. Its character keeps its own `onEvent`. */
  override copy(source: Figure, recursive = true): this {
    if (!(#model in source) || source.character.asset !== this.character.asset)
      throw new TendonError("a figure can copy only another figure of the same asset");
    this.character.copy(source.character);
    super.copy(source, false);
    source.meshes.forEach((mesh, index) => {
      copyMesh(mesh, this.meshes[index], recursive);
    });
    for (const child of recursive ? source.children : [])
      if (child !== source.#model) this.add(child.clone());
    return this;
  }

  /** Gives back what it does not share with other figures of the asset. */
  override dispose(): void {
    announceDisposal(this);
    this.character.dispose();
  }

  #show(): void {
    const { character } = this;
    this.#skeleton.take(character.paletteByColumns());
    character.bounds(bounds);
    box.min.fromArray(bounds, 0);
    box.max.fromArray(bounds, 3);
    box.getBoundingSphere(this.#sphere);
    for (let mesh = 0; mesh < this.meshes.length; ++mesh) {
      forgetBox(this.meshes[mesh]);
      const weights = this.meshes[mesh].morphTargetInfluences;
      if (!weights) continue;
      for (let morph = 0; morph < weights.length; ++morph)
        weights[morph] = character.morphWeight(mesh, morph);
    }
  }
}
