export { Figure } from "./figure.js";
export { InstancedCrowd } from "./instanced-crowd.js";
export { Mixer, type MixerOptions } from "./mixer.js";
