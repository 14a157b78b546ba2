// An asset's images as three.js textures, one for each way in which an image is read.

import * as THREE from "three";

import type { MeshData, TextureData } from "../mesh.js";

/** By OpenGL's numbers. */
const wraps: Record<number, THREE.Wrapping> = {
  10497: THREE.RepeatWrapping,
  33071: THREE.ClampToEdgeWrapping,
  33648: THREE.MirroredRepeatWrapping,
};
const filters: Record<number, THREE.MinificationTextureFilter> = {
  9728: THREE.NearestFilter,
  9729: THREE.LinearFilter,
  9984: THREE.NearestMipmapNearestFilter,
  9985: THREE.LinearMipmapNearestFilter,
  9986: THREE.NearestMipmapLinearFilter,
  9987: THREE.LinearMipmapLinearFilter,
};

/** The values stay as they are stored, whatever colour profile the file has, as glTF specifies. */
async function decode({ name, encoded, mediaType }: TextureData): Promise<ImageBitmap | undefined> {
  try {
    return await createImageBitmap(new Blob([encoded], { type: mediaType }), {
      premultiplyAlpha: "none",
      colorSpaceConversion: "none",
    });
  } catch {
    console.warn(`tendon: this browser cannot decode the ${mediaType} texture "${name}"`);
    return undefined;
  }
}

/** @internal */
export class Textures {
  #images = new Map<TextureData, Promise<ImageBitmap | undefined>>();
  #made = new Map<TextureData, Map<string, THREE.Texture>>();

  /** Sets the material's map at once. If its image cannot be decoded, it loses the map again. */
  async paint(material: THREE.MeshStandardMaterial, { texture, sampler }: MeshData): Promise<void> {
    if (!texture) return;
    const map = this.#textureOf(texture, sampler);
    material.map = map;
    if (texture.rgba.length > 0) return;
    if (!this.#images.has(texture)) this.#images.set(texture, decode(texture));
    const image = await this.#images.get(texture);
    if (image) {
      map.image = image;
      map.needsUpdate = true;
    } else if (material.map === map) {
      material.map = null;
      material.needsUpdate = true;
    }
  }

  dispose(): void {
    for (const bySampler of this.#made.values())
      for (const texture of bySampler.values()) texture.dispose();
  }

  #textureOf(data: TextureData, sampler: MeshData["sampler"]): THREE.Texture {
    const bySampler = this.#made.get(data) ?? new Map<string, THREE.Texture>();
    const key = Object.values(sampler).join();
    const made = bySampler.get(key);
    if (made) return made;
    const { name, width, height, rgba } = data;
    const isRaw = rgba.length > 0;
    const texture = isRaw ? new THREE.DataTexture(rgba, width, height) : new THREE.Texture();
    texture.name = name;
    texture.flipY = false;
    texture.colorSpace = THREE.SRGBColorSpace;
    texture.wrapS = wraps[sampler.wrapU];
    texture.wrapT = wraps[sampler.wrapV];
    texture.magFilter = filters[sampler.magFilter] as THREE.MagnificationTextureFilter;
    texture.minFilter = filters[sampler.minFilter];
    texture.generateMipmaps =
      texture.minFilter !== THREE.NearestFilter && texture.minFilter !== THREE.LinearFilter;
    texture.needsUpdate = isRaw;
    this.#made.set(data, bySampler.set(key, texture));
    return texture;
  }
}
