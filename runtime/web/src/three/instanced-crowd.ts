import * as THREE from "three";

import { requireWhole } from "../arguments.js";
import type { Asset } from "../asset.js";
import { Crowd } from "../crowd.js";
import { fitOf, partsOf } from "./parts.js";

/** At three texels for each, a row stays within the 2,048 that every WebGL 2 device allows. */
const matricesInRow = 682;

/** Declares `tendonSkin()`, the vertex's blend of its instance's matrices. */
function skinningCode(paletteSize: number, membersInRow: number): string {
  return `
    uniform highp sampler2D tendonPalettes;
    attribute vec4 skinIndex;
    attribute vec4 skinWeight;
    mat3x4 tendonSkin() {
      mat3x4 sum = mat3x4(0.0);
      for (int i = 0; i < 4; ++i) {
        int entry = gl_InstanceID % ${membersInRow} * ${paletteSize} + int(skinIndex[i]);
        for (int row = 0; row < 3; ++row) {
          ivec2 texel = ivec2(3 * entry + row, gl_InstanceID / ${membersInRow});
          sum[row] += skinWeight[i] * texelFetch(tendonPalettes, texel, 0);
        }
      }
      return sum;
    }`;
}

/**
 * A crowd in a three.js scene, with one draw call for each of the asset's meshes. It needs
 * `WebGLRenderer`, and shows no morph targets.
 */
export class InstancedCrowd extends THREE.Group {
  /** Tell this what each member plays, and how many there are. */
  readonly crowd: Crowd;

  #fit: THREE.Matrix4;
  #texture: THREE.DataTexture;
  #geometries: THREE.InstancedBufferGeometry[] = [];

  constructor(asset: Asset, count: number) {
    requireWhole(count, "a crowd's size");
    super();
    const membersInRow = Math.max(1, Math.floor(matricesInRow / asset.paletteSize));
    const rows = Math.max(1, Math.ceil(count / membersInRow));
    this.crowd = new Crowd(asset, rows * membersInRow);
    this.crowd.count = count;
    this.#texture = new THREE.DataTexture(
      null,
      3 * asset.paletteSize * membersInRow,
      rows,
      THREE.RGBAFormat,
      THREE.FloatType,
    );
    // The view is made when it is needed, since the module's memory may have grown by then.
    Object.defineProperty(this.#texture.image, "data", { get: () => this.crowd.palettes });
    this.#keep(this.#texture);
    const { turn, scale } = fitOf(asset);
    this.#fit = new THREE.Matrix4()
      .makeRotationFromQuaternion(turn)
      .scale(new THREE.Vector3().setScalar(scale));
    for (let member = 0; member < this.crowd.capacity; ++member)
      this.setMatrixAt(member, new THREE.Matrix4());

    const code = skinningCode(asset.paletteSize, membersInRow);
    for (const part of partsOf(asset)) {
      const geometry = this.#keep(new THREE.InstancedBufferGeometry());
      geometry.setIndex(part.geometry.index);
      geometry.attributes = part.geometry.attributes;
      this.#geometries.push(geometry);
      const mesh = new THREE.Mesh(geometry, this.#skinned(part.material.clone(), code));
      mesh.customDepthMaterial = this.#skinned(new THREE.MeshDepthMaterial(), code);
      mesh.customDistanceMaterial = this.#skinned(new THREE.MeshDistanceMaterial(), code);
      mesh.castShadow = mesh.receiveShadow = true;
      mesh.frustumCulled = false;
      this.add(mesh);
    }
    this.update(0);
  }

  /** Places a member, with Y up and in metres. */
  setMatrixAt(member: number, matrix: THREE.Matrix4): void {
    this.crowd.place(member, matrix.clone().multiply(this.#fit).transpose().elements.slice(0, 12));
  }

  /** Moves time on. Call it once in each frame. */
  update(seconds: number): void {
    this.crowd.update(seconds);
    this.#texture.needsUpdate = true;
    for (const geometry of this.#geometries) geometry.instanceCount = this.crowd.count;
  }

  /** Gives back what it does not share with other users of the asset. */
  override dispose(): void {
    super.dispose();
    this.crowd.dispose();
  }

  #keep<Kept extends { dispose(): void }>(kept: Kept): Kept {
    this.crowd.atEnd(() => {
      kept.dispose();
    });
    return kept;
  }

  #skinned(material: THREE.Material, code: string): THREE.Material {
    material.customProgramCacheKey = () => code;
    material.onBeforeCompile = (shader) => {
      shader.uniforms.tendonPalettes = { value: this.#texture };
      shader.vertexShader = shader.vertexShader
        .replace("#include <skinning_pars_vertex>", code)
        .replace("#include <skinbase_vertex>", "mat3x4 tendon = tendonSkin();")
        .replace("#include <skinnormal_vertex>", "objectNormal = vec4(objectNormal, 0.0) * tendon;")
        .replace("#include <skinning_vertex>", "transformed = vec4(transformed, 1.0) * tendon;");
    };
    return this.#keep(material);
  }
}
