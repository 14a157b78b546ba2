// Keeps the bounding spheres of a model's skinned meshes around their poses. three.js measures each
// once, so it would cull a mesh, and rays would miss it, where a clip has carried it off.

import * as THREE from "three";

import { TendonWebBox } from "../layout.js";
import { heap, Resource } from "../memory.js";
import { type Address, native } from "../native.js";
import { Members, spare } from "../struct.js";
import type { Fit } from "./fit.js";
import { product } from "./matrices.js";
import { forgetBox } from "./objects.js";
import type { Patches } from "./patches.js";

const measured = new WeakMap<THREE.BufferGeometry, Map<number, THREE.Box3>>();

/** Around the vertices that each bone moves, for any morph weights from 0 to 1. Clones share them. */
function boxesOf(geometry: THREE.BufferGeometry): Map<number, THREE.Box3> {
  const known = measured.get(geometry);
  if (known) return known;
  const boxes = new Map<number, THREE.Box3>();
  const { position, skinIndex, skinWeight } = geometry.attributes;
  const targets = geometry.morphAttributes.position ?? [];
  const [point, offset, part, zero] = [0, 1, 2, 3].map(() => new THREE.Vector3());
  const [range, bones, weights] = [new THREE.Box3(), new THREE.Vector4(), new THREE.Vector4()];
  const { index } = geometry;
  // The parts of one mesh often share their vertices, and each draws only some.
  const isDrawn = new Uint8Array(position.count).fill(index ? 0 : 1);
  for (let corner = 0; index && corner < index.count; ++corner) isDrawn[index.getX(corner)] = 1;
  for (let vertex = 0; vertex < position.count; ++vertex) {
    if (!isDrawn[vertex]) continue;
    point.fromBufferAttribute(position, vertex);
    range.set(point, point);
    for (const target of targets) {
      offset.fromBufferAttribute(target, vertex).sub(geometry.morphTargetsRelative ? zero : point);
      range.min.add(part.copy(offset).min(zero));
      range.max.add(part.copy(offset).max(zero));
    }
    bones.fromBufferAttribute(skinIndex as THREE.BufferAttribute, vertex);
    weights.fromBufferAttribute(skinWeight as THREE.BufferAttribute, vertex);
    for (let slot = 0; slot < 4; ++slot) {
      const bone = bones.getComponent(slot);
      if (weights.getComponent(slot) === 0) continue;
      if (!boxes.get(bone)?.union(range)) boxes.set(bone, range.clone());
    }
  }
  measured.set(geometry, boxes);
  return boxes;
}

const box = new THREE.Box3();

/** @internal */
export class Bounds extends Resource {
  #boxes: Address;
  #count: number;
  /** In the root's space. */
  #sphere = new THREE.Sphere();

  /** `onPlaced` is called whenever three.js has found a mesh's place in the world. */
  constructor(
    private meshes: THREE.SkinnedMesh[],
    private fit: Fit,
    patches: Patches,
    onPlaced: () => void,
  ) {
    super();
    const byJoint = new Map<number, THREE.Box3>();
    for (const { geometry, skeleton, bindMatrix } of meshes) {
      for (const [bone, around] of boxesOf(geometry)) {
        if (bone >= skeleton.bones.length) continue;
        const { joint, jointFromNode } = fit.anchorOf(skeleton.bones[bone]);
        box
          .copy(around)
          .applyMatrix4(product(jointFromNode, skeleton.boneInverses[bone], bindMatrix));
        byJoint.set(joint, (byJoint.get(joint) ?? new THREE.Box3()).union(box));
      }
    }
    this.#count = byJoint.size;
    this.#boxes = this.bytes(this.#count * TendonWebBox.sizeof);
    [...byJoint].forEach(([joint, around], index) => {
      const entry = new Members(this.#boxes + index * TendonWebBox.sizeof, TendonWebBox);
      entry.setWord("joint", joint);
      around.getCenter(new THREE.Vector3()).toArray(entry.floats("centre", 3));
      around.getSize(new THREE.Vector3()).divideScalar(2).toArray(entry.floats("extents", 3));
    });

    const { root } = fit.pairing;
    for (const mesh of meshes) {
      const [own, sphere] = [mesh.updateMatrixWorld.bind(mesh), new THREE.Sphere()];
      patches.set(mesh, "boundingBox", mesh.boundingBox);
      patches.set(mesh, "boundingSphere", mesh.boundingSphere);
      patches.set(mesh, "updateMatrixWorld", (force) => {
        own(force);
        sphere
          .copy(this.#sphere)
          .applyMatrix4(root.matrixWorld)
          .applyMatrix4(mesh.bindMatrixInverse);
        mesh.boundingSphere = sphere;
        onPlaced();
      });
    }
  }

  measure(model: Address): void {
    if (this.#count === 0) return;
    const corners = spare();
    native.tendon_web_bounds(model, this.#boxes, this.#count, corners);
    const { f32 } = heap();
    box.min.fromArray(f32, corners >>> 2);
    box.max.fromArray(f32, (corners >>> 2) + 4);
    box.getBoundingSphere(this.#sphere).applyMatrix4(this.fit.rootFromModel);
    for (const mesh of this.meshes) forgetBox(mesh);
  }
}
