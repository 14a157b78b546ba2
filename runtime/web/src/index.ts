export { Asset, type ClipInfo, type Wrap } from "./asset.js";
export { type BlendOptions, Character, type ClipEvent, type PlayOptions } from "./character.js";
export { Crowd } from "./crowd.js";
export { TendonError } from "./memory.js";
export type { MeshData, MorphData, TextureData } from "./mesh.js";
export { loadModule } from "./native.js";
