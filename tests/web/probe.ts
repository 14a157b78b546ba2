// Runs in the browser, for browser.test.ts.

import { Asset } from "tendon-animation";
import { Figure, InstancedCrowd } from "tendon-animation/three";
import * as THREE from "three";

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
    const renderer = new THREE.WebGLRenderer();
    renderer.setSize(200, 200);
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
      return pixelsOf(renderer, crowd).filter((value, at) => Math.abs(value - expected[at]) > 16)
        .length;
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
