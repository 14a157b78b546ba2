// Makes any material skin each instance by that instance's palette.

import * as THREE from "three";

/** @internal Where a crowd's palettes are. Each matrix is three texels. */
export interface Palettes {
  texture: THREE.Texture;
  paletteSize: number;
  membersInRow: number;
}

/** Begins the shader's `main` with `tendon`, the vertex's blend of its instance's matrices. */
function skinningCode({ paletteSize, membersInRow }: Palettes): string {
  return `
    uniform highp sampler2D tendonPalettes;
    attribute vec4 skinIndex;
    attribute vec4 skinWeight;
    void main() {
      mat3x4 tendon = mat3x4(0.0);
      for (int i = 0; i < 4; ++i) {
        int entry = gl_InstanceID % ${membersInRow} * ${paletteSize} + int(skinIndex[i]);
        for (int row = 0; row < 3; ++row) {
          ivec2 texel = ivec2(3 * entry + row, gl_InstanceID / ${membersInRow});
          tendon[row] += skinWeight[i] * texelFetch(tendonPalettes, texel, 0);
        }
      }
  `;
}

function addSkinning(shader: THREE.WebGLProgramParametersWithUniforms, palettes: Palettes): void {
  // A program's own `onBeforeCompile` may have called the one that it replaced.
  if (shader.vertexShader.includes("tendonPalettes")) return;
  shader.uniforms = { ...shader.uniforms, tendonPalettes: { value: palettes.texture } };
  shader.vertexShader = shader.vertexShader
    .replace(/void\s+main\s*\(\s*(void)?\s*\)\s*\{/, skinningCode(palettes))
    .replace("#include <skinnormal_vertex>", "objectNormal = vec4(objectNormal, 0.0) * tendon;")
    .replace("#include <skinning_vertex>", "transformed = vec4(transformed, 1.0) * tendon;");
}

const originals = new WeakMap<THREE.Material, THREE.Material>();

/** @internal The material that one of `skinnedView` stands for. Any other stands for itself. */
export function originalOf(material: THREE.Material): THREE.Material {
  return originals.get(material) ?? material;
}

/**
 * @internal A view of a material, which the renderer takes for another with a shader of its own. All
 * else is read and written through, so the material can still be edited, and serve other meshes.
 */
export function skinnedView(material: THREE.Material, palettes: Palettes): THREE.Material {
  // The renderer sorts by ids, and frees a shader when the view is disposed of.
  const { id, uuid } = new THREE.Material() as THREE.Material & { id: number };
  const own: Record<string | symbol, unknown> = { id, uuid, _listeners: undefined };
  const view = new Proxy(Object.create(material) as THREE.Material, {
    get(_, key): unknown {
      if (key === "onBeforeCompile") {
        const first = material.onBeforeCompile.bind(material);
        return (...[shader, renderer]: Parameters<typeof first>) => {
          first(shader, renderer);
          addSkinning(shader, palettes);
        };
      }
      if (key === "customProgramCacheKey") {
        const first = material.customProgramCacheKey.bind(material);
        return () => `${first()} tendon ${palettes.paletteSize}`;
      }
      return Object.hasOwn(own, key) ? own[key] : Reflect.get(material, key);
    },
    set: (_, key, value) => Reflect.set(Object.hasOwn(own, key) ? own : material, key, value),
  });
  originals.set(view, material);
  return view;
}
