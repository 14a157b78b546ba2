// Loading models with three.js in Node, and comparing a Mixer's playback with AnimationMixer's.

import assert from "node:assert/strict";

import type { Asset } from "tendon-animation";
import { Mixer, type MixerOptions } from "tendon-animation/three";
import * as THREE from "three";
import { type GLTF, GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

import { gap } from "./support.js";

// three.js's loaders expect a browser.
Object.assign(globalThis, { ProgressEvent: Event, self: globalThis, window: globalThis });

export const modes = { "all bones": "all", "no bones": [] } satisfies Record<
  string,
  MixerOptions["bones"]
>;

/** Without its images, which Node cannot decode. */
export function load(file: Uint8Array, loader = new GLTFLoader()): Promise<GLTF> {
  loader.register(() => ({
    name: "no_images",
    loadTexture: () => Promise.resolve(new THREE.Texture()),
  }));
  return loader.parseAsync(new Uint8Array(file).buffer, "");
}

export function isSkinned(node: THREE.Object3D): node is THREE.SkinnedMesh {
  return node instanceof THREE.SkinnedMesh;
}

function isMesh(node: THREE.Object3D): node is THREE.Mesh {
  return node instanceof THREE.Mesh;
}

export function meshesOf(root: THREE.Object3D): THREE.Mesh[] {
  const meshes: THREE.Mesh[] = [];
  root.traverse((node) => isMesh(node) && meshes.push(node));
  return meshes;
}

export function find(root: THREE.Object3D, name: string): THREE.Object3D {
  return root.getObjectByName(name) ?? assert.fail(`there is no ${name}`);
}

/** As the vertex shader does it, from the skeleton's finished matrices. */
function skinAsDrawn(mesh: THREE.SkinnedMesh, vertex: number, point: THREE.Vector3): THREE.Vector3 {
  const { skinIndex, skinWeight } = mesh.geometry.attributes;
  const [sum, matrix] = [new THREE.Vector3(), new THREE.Matrix4()];
  for (const part of ["getX", "getY", "getZ", "getW"] as const) {
    matrix.fromArray(mesh.skeleton.boneMatrices ?? [], 16 * skinIndex[part](vertex));
    const moved = point.clone().applyMatrix4(mesh.bindMatrix).applyMatrix4(matrix);
    sum.addScaledVector(moved, skinWeight[part](vertex));
  }
  return sum.applyMatrix4(mesh.bindMatrixInverse);
}

/** Where up to 100 vertices of each mesh are in the world, both as they are drawn and for rays. */
export function verticesOf(root: THREE.Object3D): number[] {
  root.updateMatrixWorld();
  return meshesOf(root).flatMap((mesh) => {
    const { count } = mesh.geometry.attributes.position;
    const unskinned = new THREE.Mesh(mesh.geometry);
    unskinned.morphTargetInfluences = mesh.morphTargetInfluences;
    const points: THREE.Vector3[] = [];
    if (isSkinned(mesh)) mesh.skeleton.update();
    for (let vertex = 0; vertex < count; vertex += Math.ceil(count / 100)) {
      const point = unskinned.getVertexPosition(vertex, new THREE.Vector3());
      points.push(mesh.getVertexPosition(vertex, new THREE.Vector3()));
      if (isSkinned(mesh)) points.push(skinAsDrawn(mesh, vertex, point));
    }
    return points.flatMap((point) => point.applyMatrix4(mesh.matrixWorld).toArray());
  });
}

/** Where three.js's own mixer has the vertices at a moment of a clip. */
export function playedByThree(
  root: THREE.Object3D,
  clip: THREE.AnimationClip,
  seconds: number,
): number[] {
  const mixer = new THREE.AnimationMixer(root);
  mixer.clipAction(clip).play();
  mixer.update(seconds);
  const vertices = verticesOf(root);
  mixer.stopAllAction();
  return vertices;
}

export function playing(
  root: THREE.Object3D,
  asset: Asset,
  bones: MixerOptions["bones"],
  clip = asset.clips[0].name,
): Mixer {
  const mixer = new Mixer(root, asset, { bones });
  mixer.character.usesSprings = false;
  mixer.character.play(clip);
  return mixer;
}

/** The vertices are within a share of the model's size, which allows for a clip's compression. */
export function assertAlike(actual: number[], expected: number[], what = "", share = 1e-3): void {
  const size = new THREE.Box3().setFromArray(expected).getSize(new THREE.Vector3()).length();
  assert.ok(
    gap(actual, expected) < share * size,
    `${what} is ${gap(actual, expected)} off, of ${size}`,
  );
}
