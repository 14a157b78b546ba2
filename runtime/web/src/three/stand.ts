// Keeps a character's placement and an object of three.js in one place.

import * as THREE from "three";

import type { Asset } from "../asset.js";
import { type Host, type Rotation, Space, type Vector } from "../space.js";

/** @internal What takes the asset's model space to Y up and, if it has a unit, to metres. */
export function uprightOf(asset: Asset): THREE.Matrix4 {
  const scale = asset.metresPerUnit || 1;
  const upright = new THREE.Matrix4();
  if (asset.up === "z") upright.set(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1);
  return upright.scale(new THREE.Vector3(scale, scale, scale));
}

const matrix = new THREE.Matrix4();
const other = new THREE.Matrix4();
const point = new THREE.Vector3();
const size = new THREE.Vector3();
const turn = new THREE.Quaternion();
const unit = new THREE.Vector3(1, 1, 1);

/** Without its scale. */
function rigidOf(placement: Float32Array, target: THREE.Matrix4): THREE.Matrix4 {
  return target.compose(point.fromArray(placement, 0), turn.fromArray(placement, 3), unit);
}

/** @internal */
export class Stand implements Host {
  readonly space: Space;
  #worldFromOwn: THREE.Matrix4;
  #ownFromWorld: THREE.Matrix4;
  #told = new Float32Array(7);

  constructor(
    private object: THREE.Object3D,
    asset: Asset,
    private objectFromModel: THREE.Matrix4,
    readonly show: () => void,
  ) {
    this.space = new Space(asset.metresPerUnit || 1, asset.up === "z");
    this.#worldFromOwn = uprightOf(asset);
    this.#ownFromWorld = this.#worldFromOwn.clone().invert();
  }

  tell(placement: Float32Array): void {
    this.object.updateWorldMatrix(true, false);
    matrix.multiplyMatrices(this.#ownFromWorld, this.object.matrixWorld);
    matrix.multiply(this.objectFromModel);
    point.setFromMatrixPosition(matrix).toArray(placement, 0);
    // What is scaled to nothing has no rotation to find, so it keeps the last.
    if (matrix.determinant() !== 0) {
      matrix.decompose(point, turn, size);
      turn.normalize().toArray(placement, 3);
      size.toArray(placement, 7);
    }
    for (let at = 0; at < this.#told.length; ++at) this.#told[at] = placement[at];
  }

  // By the difference, so that the object's own numbers are never rounded to the module's.
  follow(placement: Float32Array): void {
    if (this.#told.every((value, at) => value === placement[at])) return;
    rigidOf(placement, matrix).multiply(rigidOf(this.#told, other).invert());
    this.#move(matrix.premultiply(this.#worldFromOwn).multiply(this.#ownFromWorld));
  }

  put({ x, y, z }: Vector, rotation: Rotation | undefined): void {
    const from = this.object.getWorldPosition(new THREE.Vector3());
    const change = new THREE.Quaternion();
    if (rotation) {
      change.set(rotation.x, rotation.y, rotation.z, rotation.w).normalize();
      change.multiply(this.object.getWorldQuaternion(turn).invert());
    }
    matrix.compose(point.set(x, y, z), change, unit);
    this.#move(matrix.multiply(other.makeTranslation(-from.x, -from.y, -from.z)));
  }

  /** By a rigid move in the world. */
  #move(move: THREE.Matrix4): void {
    const { object } = this;
    const parent = object.parent?.matrixWorld;
    if (parent?.determinant() === 0) return;
    if (parent) move.multiply(parent).premultiply(other.copy(parent).invert());
    object.position.applyMatrix4(move);
    move.decompose(point, turn, size);
    object.quaternion.copy(turn.multiply(object.quaternion).normalize());
    if (!object.matrixAutoUpdate) object.matrix.premultiply(move);
    object.matrixWorldNeedsUpdate = true;
  }
}
