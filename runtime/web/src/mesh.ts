// Copies of what a blob has to draw.

import {
  TendonAlphaMode,
  TendonEncodedTexture,
  TendonMesh,
  TendonMeshExtras,
  TendonMorph,
  TendonTexture,
  TendonTextureSampler,
} from "./layout.js";
import { type Address, native } from "./native.js";
import { Members } from "./struct.js";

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
  /** How the texture is read, in OpenGL's and glTF's numbers. */
  sampler: { wrapU: number; wrapV: number; magFilter: number; minFilter: number };
  alphaMode: "opaque" | "mask" | "blend";
  alphaCutoff: number;
  doubleSided: boolean;
}

function readTexture(asset: Address, index: number): TextureData {
  const image = Members.of(TendonTexture, (result) => {
    native.tendon_texture(result, asset, index);
  });
  const [name, width, height] = [image.text("name"), image.word("width"), image.word("height")];
  const rgba = image.array("rgba", Uint8Array, 4 * width * height);
  const file = Members.of(TendonEncodedTexture, (result) => {
    native.tendon_encoded_texture(result, asset, index);
  });
  if (rgba.length > 0)
    return { name, width, height, rgba, encoded: new Uint8Array(), mediaType: "" };
  const [mediaType, bytes, size] = [file.text("media_type"), file.word("bytes"), file.word("size")];
  const encoded = new Uint8Array(native.memory.buffer, bytes, size).slice();
  return { name, width, height, rgba, encoded, mediaType };
}

function readMorph(asset: Address, mesh: number, index: number): MorphData {
  const morph = Members.of(TendonMorph, (result) => {
    native.tendon_morph(result, asset, mesh, index);
  });
  const count = morph.word("count");
  return {
    vertices: morph.array("vertices", Uint32Array, count),
    positionOffsets: morph.array("position_offsets", Float32Array, 3 * count),
    normalOffsets: morph.array("normal_offsets", Float32Array, 3 * count),
  };
}

function readSampler(asset: Address, mesh: number): MeshData["sampler"] {
  const sampler = Members.of(TendonTextureSampler, (result) => {
    native.tendon_mesh_sampler(result, asset, mesh);
  });
  return {
    wrapU: sampler.word("wrap_u"),
    wrapV: sampler.word("wrap_v"),
    magFilter: sampler.word("mag_filter"),
    minFilter: sampler.word("min_filter"),
  };
}

function readMesh(asset: Address, index: number, textures: TextureData[]): MeshData {
  const morphs = Array.from({ length: native.tendon_morph_count(asset, index) }, (_, morph) =>
    readMorph(asset, index, morph),
  );
  const sampler = readSampler(asset, index);
  const extras = Members.of(TendonMeshExtras, (result) => {
    native.tendon_mesh_extras(result, asset, index);
  });
  const alphaMode = TendonAlphaMode[extras.word("alpha_mode")];
  const [alphaCutoff, doubleSided] = [extras.float("alpha_cutoff"), extras.flag("double_sided")];
  const mesh = Members.of(TendonMesh, (result) => {
    native.tendon_mesh(result, asset, index);
  });
  const count = mesh.word("vertex_count");
  const [red, green, blue, alpha] = mesh.floats("base_color", 4);
  return {
    name: mesh.text("name"),
    positions: mesh.array("positions", Float32Array, 3 * count),
    normals: mesh.array("normals", Float32Array, 3 * count),
    uvs: mesh.array("uvs", Float32Array, 2 * count),
    colors: mesh.array("colors", Uint8Array, 4 * count),
    entries: [
      mesh.array("entries[0]", Uint16Array, 4 * count),
      mesh.array("entries[1]", Uint16Array, 4 * count),
    ],
    weights: [
      mesh.array("weights[0]", Uint16Array, 4 * count),
      mesh.array("weights[1]", Uint16Array, 4 * count),
    ],
    indices: mesh.array("indices", Uint32Array, mesh.word("index_count")),
    baseColor: [red, green, blue, alpha],
    texture: textures.at(mesh.word("texture")),
    sampler,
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
