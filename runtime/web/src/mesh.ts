// Copies of what a blob has to draw.

import { Members } from "./memory.js";
import { type Address, native } from "./native.js";

/** An image. It has `rgba`, unless it was imported with `--textures encoded`. */
export interface TextureData {
  name: string;
  width: number;
  height: number;
  /** sRGB, top row first. */
  rgba: Uint8Array;
  /** An image file of the type `mediaType`. */
  encoded: Uint8Array<ArrayBuffer>;
  mediaType: string;
}

/** A change of shape, as offsets for some of a mesh's vertices. */
export interface MorphData {
  vertices: Uint32Array;
  positionOffsets: Float32Array;
  normalOffsets: Float32Array;
}

/** Triangles with one material. An attribute that the mesh lacks is empty. */
export interface MeshData {
  name: string;
  positions: Float32Array;
  normals: Float32Array;
  /** From the top left. */
  uvs: Float32Array;
  /** Linear RGBA. */
  colors: Uint8Array;
  /** Each vertex's four heaviest entries of the palette, and then its next four. */
  entries: [Uint16Array, Uint16Array];
  /** Likewise. A vertex's add up to 65535. */
  weights: [Uint16Array, Uint16Array];
  indices: Uint32Array;
  morphs: MorphData[];
  /** Linear RGBA; multiplies the texture. */
  baseColor: [number, number, number, number];
  texture: TextureData | undefined;
  alphaMode: "opaque" | "mask" | "blend";
  alphaCutoff: number;
  doubleSided: boolean;
}

function readTexture(asset: Address, index: number): TextureData {
  const image = Members.of((result) => {
    native.tendon_texture(result, asset, index);
  });
  const [name, width, height] = [image.text(), image.word(), image.word()];
  const rgba = image.array(Uint8Array, 4 * width * height);
  const file = Members.of((result) => {
    native.tendon_encoded_texture(result, asset, index);
  });
  if (rgba.length > 0)
    return { name, width, height, rgba, encoded: new Uint8Array(), mediaType: "" };
  const [mediaType, bytes, size] = [file.text(), file.word(), file.word()];
  const encoded = new Uint8Array(native.memory.buffer, bytes, size).slice();
  return { name, width, height, rgba, encoded, mediaType };
}

function readMorph(asset: Address, mesh: number, index: number): MorphData {
  const morph = Members.of((result) => {
    native.tendon_morph(result, asset, mesh, index);
  });
  const count = morph.skip(2).word();
  return {
    vertices: morph.array(Uint32Array, count),
    positionOffsets: morph.array(Float32Array, 3 * count),
    normalOffsets: morph.array(Float32Array, 3 * count),
  };
}

function readMesh(asset: Address, index: number, textures: TextureData[]): MeshData {
  const morphs = Array.from({ length: native.tendon_morph_count(asset, index) }, (_, morph) =>
    readMorph(asset, index, morph),
  );
  const extras = Members.of((result) => {
    native.tendon_mesh_extras(result, asset, index);
  });
  const alphaMode = (["opaque", "mask", "blend"] as const)[extras.word()];
  const [alphaCutoff, doubleSided] = [extras.float(), extras.flag()];
  const mesh = Members.of((result) => {
    native.tendon_mesh(result, asset, index);
  });
  const [name, count, indexCount] = [mesh.text(), mesh.word(), mesh.word()];
  return {
    name,
    positions: mesh.array(Float32Array, 3 * count),
    normals: mesh.array(Float32Array, 3 * count),
    uvs: mesh.skip(1).array(Float32Array, 2 * count),
    colors: mesh.array(Uint8Array, 4 * count),
    entries: [mesh.array(Uint16Array, 4 * count), mesh.array(Uint16Array, 4 * count)],
    weights: [mesh.array(Uint16Array, 4 * count), mesh.array(Uint16Array, 4 * count)],
    indices: mesh.array(Uint32Array, indexCount),
    baseColor: [mesh.skip(1).float(), mesh.float(), mesh.float(), mesh.float()],
    texture: textures.at(mesh.word()),
    morphs,
    alphaMode,
    alphaCutoff,
    doubleSided,
  };
}

/** @internal */
export function readMeshes(asset: Address): MeshData[] {
  const textures = Array.from({ length: native.tendon_texture_count(asset) }, (_, texture) =>
    readTexture(asset, texture),
  );
  return Array.from({ length: native.tendon_mesh_count(asset) }, (_, mesh) =>
    readMesh(asset, mesh, textures),
  );
}
