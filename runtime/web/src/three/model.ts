// Questions about a program's own model. None of them changes it.

import * as THREE from "three";

import { product } from "./matrices.js";

// A page may have two copies of three.js, for which `instanceof` would be wrong.

/** @internal */
export function isBone(node: THREE.Object3D): boolean {
  return "isBone" in node;
}

/** @internal */
export function isMesh(node: THREE.Object3D): node is THREE.Mesh {
  return "isMesh" in node;
}

/** @internal */
export function isSkinned(node: THREE.Object3D): node is THREE.SkinnedMesh {
  return "isSkinnedMesh" in node;
}

/** @internal `FBXLoader` gives each further skin a copy of a bone, which hangs from it. */
export function isCopyOfParent(node: THREE.Object3D): boolean {
  return "ID" in node && node.parent !== null && "ID" in node.parent && node.ID === node.parent.ID;
}

/** @internal Parents come before their children. The root is one of them. */
export function nodesOf(root: THREE.Object3D): THREE.Object3D[] {
  const nodes: THREE.Object3D[] = [];
  root.traverse((node) => nodes.push(node));
  return nodes;
}

/** @internal As it is in the file, before `GLTFLoader` or `FBXLoader` made it plain and unique. */
export function nameInFile({ userData }: THREE.Object3D): string | undefined {
  return [userData.name, userData.originalName].find((name) => typeof name === "string");
}

/** @internal What those loaders leave of a name. */
export function plain(name: string): string {
  return THREE.PropertyBinding.sanitizeNodeName(name);
}

/** @internal From a node's space to another's, as they stand. `null` is the world. */
export function matrixWithin(outer: THREE.Object3D | null, node: THREE.Object3D): THREE.Matrix4 {
  const [matrix, local] = [new THREE.Matrix4(), new THREE.Matrix4()];
  let link: THREE.Object3D | null = node;
  for (; link && link !== outer; link = link.parent) {
    const { matrixAutoUpdate, position, quaternion, scale } = link;
    matrix.premultiply(matrixAutoUpdate ? local.compose(position, quaternion, scale) : link.matrix);
  }
  return outer && !link ? matrix.premultiply(matrixWithin(null, outer).invert()) : matrix;
}

/** @internal From each mesh's vertices to each of its bones. Those of the largest skeleton come first. */
export function inverseBindsOf(root: THREE.Object3D): Map<THREE.Object3D, THREE.Matrix4[]> {
  const meshes = nodesOf(root).filter(isSkinned);
  meshes.sort((a, b) => b.skeleton.bones.length - a.skeleton.bones.length);
  const binds = new Map<THREE.Object3D, THREE.Matrix4[]>();
  for (const { skeleton, bindMatrix } of meshes) {
    skeleton.bones.forEach((bone, index) => {
      const bind = product(skeleton.boneInverses[index], bindMatrix);
      binds.set(bone, [...(binds.get(bone) ?? []), bind]);
    });
  }
  return binds;
}
