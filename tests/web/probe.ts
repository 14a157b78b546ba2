// Runs in the browser, for browser.test.ts.

import { Asset } from "tendon-animation";
import { Figure, InstancedCrowd, Mixer } from "tendon-animation/three";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

async function openBlob(name: string): Promise<Asset> {
  return Asset.open(await (await fetch(name)).arrayBuffer());
}

function posed(asset: Asset, clip: string, seconds: number): Figure {
  const figure = new Figure(asset);
  figure.character.usesSprings = false;
  figure.character.play(clip, { seconds, wrap: "clamp" });
  figure.update(0);
  return figure;
}

function pixelsOf(renderer: THREE.WebGLRenderer, object: THREE.Object3D): Uint8Array {
  const camera = new THREE.PerspectiveCamera(40, 1);
  camera.position.set(1, 1, 3.5);
  const sun = new THREE.DirectionalLight(0xffffff, 2);
  sun.position.set(1, 2, 3);
  renderer.render(new THREE.Scene().add(object, sun, new THREE.AmbientLight()), camera);
  const gl = renderer.getContext();
  const pixels = new Uint8Array(4 * gl.drawingBufferWidth * gl.drawingBufferHeight);
  gl.readPixels(
    0,
    0,
    gl.drawingBufferWidth,
    gl.drawingBufferHeight,
    gl.RGBA,
    gl.UNSIGNED_BYTE,
    pixels,
  );
  return pixels;
}

function countDifferences(a: Uint8Array, b: Uint8Array): number {
  return a.filter((value, at) => Math.abs(value - b[at]) > 16).length;
}

function smallRenderer(): THREE.WebGLRenderer {
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(200, 200);
  return renderer;
}

function dress(object: THREE.Object3D, material: THREE.Material): void {
  object.traverse((each) => {
    if (each instanceof THREE.Mesh) each.material = material;
  });
}

const probe = {
  /** Each mesh's positions: as the module skins them, and as three.js does from the figure. */
  async vertices(blob: string, clip: string, seconds: number) {
    const figure = posed(await openBlob(blob), clip, seconds);
    const point = new THREE.Vector3();
    return figure.meshes.map((mesh, index) => ({
      module: [...figure.character.skin(index)],
      three: Array.from({ length: mesh.geometry.attributes.position.count }, (_, vertex) =>
        mesh.getVertexPosition(vertex, point).toArray(),
      ).flat(),
    }));
  },

  /** How many pixels of a figure differ from the last member of a crowd, at each of these times. */
  async crowdBesideFigure(clip: string, figureSeconds: number, crowdSeconds: number[]) {
    const asset = await openBlob("character.tendon");
    const renderer = smallRenderer();
    const figure = posed(asset, clip, figureSeconds);
    figure.position.x = 0.8;
    const expected = pixelsOf(renderer, figure);

    const count = 25; // More than a row of the texture holds.
    const crowd = new InstancedCrowd(asset, count);
    for (let member = 0; member < count; ++member) {
      crowd.setMatrixAt(
        member,
        new THREE.Matrix4().makeTranslation(member + 1 < count ? 50 : 0.8, 0, 0),
      );
    }
    return crowdSeconds.map((seconds) => {
      crowd.crowd.play(count - 1, clip, { seconds });
      crowd.update(0);
      return countDifferences(pixelsOf(renderer, crowd), expected);
    });
  },

  /** For each material, how many values of a crowd differ from a figure's, and from the last crowd's. */
  async crowdWithMaterials() {
    const asset = await openBlob("character.tendon");
    const renderer = smallRenderer();
    const figure = posed(asset, "run", 0.2);
    figure.position.x = 0.8;
    const crowd = new InstancedCrowd(asset, 2);
    crowd.setMatrixAt(0, new THREE.Matrix4().makeTranslation(50, 0, 0));
    crowd.setMatrixAt(1, new THREE.Matrix4().makeTranslation(0.8, 0, 0));
    crowd.crowd.play(1, "run", { seconds: 0.2 });
    crowd.update(0);

    const lambert = new THREE.MeshLambertMaterial({ color: "green" });
    const swollen = new THREE.MeshPhongMaterial({ color: "white" });
    swollen.onBeforeCompile = (shader) => {
      shader.vertexShader = shader.vertexShader.replace(
        "#include <begin_vertex>",
        "vec3 transformed = position + 0.05 * normal;",
      );
    };
    const handWritten = new THREE.ShaderMaterial({
      uniforms: { red: { value: 1 } },
      vertexShader: [
        "skinning_pars_vertex",
        "begin_vertex",
        "skinbase_vertex",
        "skinning_vertex",
        "project_vertex",
      ]
        .map((chunk) => `#include <${chunk}>\n`)
        .join("")
        .replace("#include <begin", "void main() {\n$&")
        .concat("}"),
      fragmentShader: "uniform float red; void main() { gl_FragColor = vec4(red, 0, 0, 1); }",
    });
    const wear = (material: THREE.Material) => () => {
      for (const each of [figure, crowd]) dress(each, material);
    };
    const steps = {
      basic: wear(new THREE.MeshBasicMaterial({ color: "blue" })),
      normal: wear(new THREE.MeshNormalMaterial()),
      lambert: wear(lambert),
      edited: () => Object.assign(lambert, { emissive: new THREE.Color("red") }),
      rebuilt: () => Object.assign(lambert, { side: THREE.BackSide, needsUpdate: true }),
      swollen: wear(swollen),
      handWritten: wear(handWritten),
    };
    let last = pixelsOf(renderer, crowd);
    return Object.entries(steps).map(([name, step]): [string, number, number] => {
      step();
      const before = last;
      last = pixelsOf(renderer, crowd);
      return [
        name,
        countDifferences(last, pixelsOf(renderer, figure)),
        countDifferences(last, before),
      ];
    });
  },

  /**
   * How many values differ from AnimationMixer's picture of a model: with each kind of Mixer, and at
   * rest. The clip has carried it into view, from where it was first drawn.
   */
  async mixersBesideThree(name: string, seconds: number) {
    const asset = await openBlob(`${name}.tendon`);
    const renderer = smallRenderer();
    const load = async () => {
      const gltf = await new GLTFLoader().loadAsync(`${name}.glb`);
      gltf.scene.position.x = -2;
      return gltf;
    };
    const { scene, animations } = await load();
    const theirs = new THREE.AnimationMixer(scene);
    theirs.clipAction(animations[0]).play();
    theirs.update(seconds);
    const expected = pixelsOf(renderer, scene);
    const differences = [];
    for (const bones of ["all", []] as const) {
      const model = (await load()).scene;
      const mixer = new Mixer(model, asset, { bones });
      const atRest = countDifferences(pixelsOf(renderer, model), expected);
      mixer.character.play(asset.clips[0].name);
      mixer.update(seconds);
      differences.push({ atRest, played: countDifferences(pixelsOf(renderer, model), expected) });
    }
    return differences;
  },

  /** The brightest green of a figure and of a crowd that show their texture without light. */
  async greys(blob: string) {
    const asset = await openBlob(blob);
    const renderer = smallRenderer();
    const shown = [new Figure(asset), new InstancedCrowd(asset, 1)];
    await Promise.all(shown.map(({ ready }) => ready));
    const { map } = (shown[0] as Figure).meshes[0].material as THREE.MeshStandardMaterial;
    return shown.map((object) => {
      dress(object, new THREE.MeshBasicMaterial({ map }));
      const greens = pixelsOf(renderer, object).filter((_, at) => at % 4 === 1);
      return greens.reduce((most, green) => Math.max(most, green));
    });
  },

  /** Where a figure that is turned to face +X has got to, and where its head is, after a walk. */
  async walk(seconds: number) {
    const figure = new Figure(await openBlob("character.tendon"));
    figure.rotation.y = Math.PI / 2;
    figure.character.usesRootMotion = true;
    figure.character.play("walk");
    for (let frame = 0; frame < 60 * seconds; ++frame) figure.update(1 / 60);
    figure.updateMatrixWorld();
    const ray = new THREE.Raycaster(figure.position.clone().setY(5), new THREE.Vector3(0, -1, 0));
    return {
      position: figure.position.toArray(),
      head: new THREE.Vector3().setFromMatrixPosition(figure.jointMatrix("Head")).y,
      top: ray.intersectObject(figure).at(0)?.point.y,
    };
  },
};

declare global {
  interface Window {
    probe: typeof probe;
  }
}
window.probe = probe;
