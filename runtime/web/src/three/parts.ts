// An asset's meshes as three.js geometries and materials, and its axes and units as three.js has them.

import * as THREE from "three";

import type { Asset } from "../asset.js";
import type { MeshData, TextureData } from "../mesh.js";

export interface Part {
  name: string;
  geometry: THREE.BufferGeometry;
  material: THREE.MeshStandardMaterial;
}

/** What takes the asset's model space to Y up and, if it has a unit, to metres. */
export function fitOf(asset: Asset): { turn: THREE.Quaternion; scale: number } {
  const angle = asset.up === "z" ? -Math.PI / 2 : 0;
  return {
    turn: new THREE.Quaternion().setFromAxisAngle(new THREE.Vector3(1, 0, 0), angle),
    scale: asset.metresPerUnit || 1,
  };
}

function makeTexture({
  name,
  width,
  height,
  rgba,
  encoded,
  mediaType,
}: TextureData): THREE.Texture {
  const texture =
    rgba.length > 0 ? new THREE.DataTexture(rgba, width, height) : new THREE.Texture();
  texture.name = name;
  texture.flipY = false;
  texture.colorSpace = THREE.SRGBColorSpace;
  texture.wrapS = texture.wrapT = THREE.RepeatWrapping;
  texture.magFilter = THREE.LinearFilter;
  texture.minFilter = THREE.LinearMipmapLinearFilter;
  texture.generateMipmaps = true;
  texture.needsUpdate = rgba.length > 0;
  if (rgba.length > 0) return texture;
  createImageBitmap(new Blob([encoded], { type: mediaType }), { premultiplyAlpha: "none" }).then(
    (image) => {
      texture.image = image;
      texture.needsUpdate = true;
    },
    () => {
      console.warn(`tendon: this browser cannot decode the ${mediaType} texture "${name}"`);
    },
  );
  return texture;
}

function makeMaterial(mesh: MeshData, map: THREE.Texture | null): THREE.MeshStandardMaterial {
  const [red, green, blue, alpha] = mesh.baseColor;
  return new THREE.MeshStandardMaterial({
    color: new THREE.Color(red, green, blue),
    opacity: mesh.alphaMode === "opaque" ? 1 : alpha,
    map,
    vertexColors: mesh.colors.length > 0,
    transparent: mesh.alphaMode === "blend",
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

const madeParts = new WeakMap<Asset, Part[]>();

/** They are made once for each asset, and are disposed of with it. */
export function partsOf(asset: Asset): Part[] {
  const made = madeParts.get(asset);
  if (made) return made;
  const textures = new Map<TextureData | undefined, THREE.Texture>();
  const parts = asset.meshes.map((mesh) => {
    if (mesh.texture && !textures.has(mesh.texture))
      textures.set(mesh.texture, makeTexture(mesh.texture));
    return {
      name: mesh.name,
      geometry: makeGeometry(mesh),
      material: makeMaterial(mesh, textures.get(mesh.texture) ?? null),
    };
  });
  asset.atEnd(() => {
    for (const each of [
      ...textures.values(),
      ...parts.flatMap((part) => [part.geometry, part.material]),
    ])
      each.dispose();
  });
  madeParts.set(asset, parts);
  return parts;
}
