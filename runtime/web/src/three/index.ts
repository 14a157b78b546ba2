export { Figure } from "./figure.js";
export { InstancedCrowd } from "./instanced-crowd.js";
