// An asset's meshes as three.js geometries and materials.

import * as THREE from "three";

import type { Asset } from "../asset.js";
import type { MeshData } from "../mesh.js";
import { Textures } from "./textures.js";

export interface Part {
  name: string;
  geometry: THREE.BufferGeometry;
  material: THREE.MeshStandardMaterial;
  /** Another like `material`, for its caller to change and to dispose of. */
  copyMaterial(): THREE.MeshStandardMaterial;
}

function makeMaterial(mesh: MeshData): THREE.MeshStandardMaterial {
  const [red, green, blue, alpha] = mesh.baseColor;
  return new THREE.MeshStandardMaterial({
    color: new THREE.Color(red, green, blue),
    opacity: mesh.alphaMode === "opaque" ? 1 : alpha,
    vertexColors: mesh.colors.length > 0,
    transparent: mesh.alphaMode === "blend",
    depthWrite: mesh.alphaMode !== "blend",
    alphaTest: mesh.alphaMode === "mask" ? mesh.alphaCutoff : 0,
    side: mesh.doubleSided ? THREE.DoubleSide : THREE.FrontSide,
  });
}

/** three.js skins by four weights, so those are scaled to add up to 1. */
function fourWeights(weights: Uint16Array): Float32Array {
  return Float32Array.from(weights, (weight, index) => {
    const first = index - (index % 4);
    return weight / (weights[first] + weights[first + 1] + weights[first + 2] + weights[first + 3]);
  });
}

function spreadOffsets(
  vertices: Uint32Array,
  offsets: Float32Array,
  length: number,
): THREE.BufferAttribute {
  const all = new Float32Array(length);
  vertices.forEach((vertex, index) => {
    all.set(offsets.subarray(3 * index, 3 * index + 3), 3 * vertex);
  });
  return new THREE.BufferAttribute(all, 3);
}

function makeGeometry(mesh: MeshData): THREE.BufferGeometry {
  const geometry = new THREE.BufferGeometry()
    .setIndex(new THREE.BufferAttribute(mesh.indices, 1))
    .setAttribute("position", new THREE.BufferAttribute(mesh.positions, 3))
    .setAttribute("normal", new THREE.BufferAttribute(mesh.normals, 3))
    .setAttribute("skinIndex", new THREE.BufferAttribute(mesh.entries[0], 4))
    .setAttribute("skinWeight", new THREE.BufferAttribute(fourWeights(mesh.weights[0]), 4));
  if (mesh.uvs.length > 0) geometry.setAttribute("uv", new THREE.BufferAttribute(mesh.uvs, 2));
  if (mesh.colors.length > 0)
    geometry.setAttribute("color", new THREE.BufferAttribute(mesh.colors, 4, true));
  if (mesh.morphs.length === 0) return geometry;
  const { length } = mesh.positions;
  geometry.morphTargetsRelative = true;
  geometry.morphAttributes = {
    position: mesh.morphs.map((morph) =>
      spreadOffsets(morph.vertices, morph.positionOffsets, length),
    ),
    normal: mesh.morphs.map((morph) => spreadOffsets(morph.vertices, morph.normalOffsets, length)),
  };
  return geometry;
}

const madeParts = new WeakMap<Asset, { parts: Part[]; ready: Promise<void> }>();

/** They are made once for each asset, and are disposed of with it. `ready` waits for their textures. */
export function partsOf(asset: Asset): { parts: Part[]; ready: Promise<void> } {
  const made = madeParts.get(asset);
  if (made) return made;
  const textures = new Textures();
  const painting: Promise<void>[] = [];
  const parts = asset.meshes.map((mesh): Part => {
    const material = makeMaterial(mesh);
    const painted = textures.paint(material, mesh);
    painting.push(painted);
    const copyMaterial = () => {
      const copy = material.clone();
      const { map } = material;
      void painted.then(() => {
        if (copy.map !== map || material.map) return;
        copy.map = null; // Its image could not be decoded.
        copy.needsUpdate = true;
      });
      return copy;
    };
    return { name: mesh.name, geometry: makeGeometry(mesh), material, copyMaterial };
  });
  asset.atEnd(() => {
    textures.dispose();
    for (const { geometry, material } of parts) {
      geometry.dispose();
      material.dispose();
    }
  });
  const result = { parts, ready: Promise.all(painting).then(() => undefined) };
  madeParts.set(asset, result);
  return result;
}
