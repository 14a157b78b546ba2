// What the adapter's objects need of three.js that differs by its release, or that its types omit.

import * as THREE from "three";

/** @internal Makes three.js measure the mesh again when it next wants its box. */
export function forgetBox(mesh: THREE.Object3D): void {
  (mesh as THREE.Object3D & { boundingBox: THREE.Box3 | null }).boundingBox = null;
}

/** @internal As `Object3D.dispose` does, in the releases that have it. */
export function announceDisposal(object: THREE.Object3D): void {
  object.dispatchEvent({ type: "dispose" });
}

/** @internal Copies what a program may have set on one of the adapter's meshes, or added to it. */
export function copyMesh(from: THREE.Mesh, to: THREE.Mesh, recursive: boolean): void {
  THREE.Object3D.prototype.copy.call(to, from, recursive);
  to.material = from.material;
}
