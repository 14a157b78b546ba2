// Runs in the browser. Two clips are blended on one glTF character, by three.js and by Tendon, up to
// where the bone matrices are ready to upload.

import { Asset } from "tendon-animation";
import { Figure } from "tendon-animation/three";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

const tick = 1 / 60;
const weights = [0.6, 0.4];
const rounds = 30;
/** Long beside the browser's timer, which is coarsened to 0.1 ms. */
const batchMilliseconds = 30;

async function withThree(clips: string[]): Promise<() => void> {
  const { scene, animations } = await new GLTFLoader().loadAsync("bench.glb");
  const mixer = new THREE.AnimationMixer(scene);
  clips.forEach((name, index) => {
    const clip = THREE.AnimationClip.findByName(animations, name);
    if (!clip) throw new Error(`three.js finds no clip "${name}"`);
    mixer.clipAction(clip).setEffectiveWeight(weights[index]).play();
  });
  const skeletons = new Set<THREE.Skeleton>();
  scene.traverse((object) => {
    if (object instanceof THREE.SkinnedMesh) skeletons.add(object.skeleton);
  });
  return () => {
    mixer.update(tick);
    scene.updateMatrixWorld();
    for (const skeleton of skeletons) skeleton.update();
  };
}

function blending(asset: Asset, clips: string[]): Figure {
  const figure = new Figure(asset);
  figure.character.blend({ [clips[0]]: weights[0], [clips[1]]: weights[1] });
  return figure;
}

/** Microseconds for a call, over one batch. */
function time(step: () => void): number {
  const start = performance.now();
  let calls = 0;
  for (; performance.now() - start < batchMilliseconds; calls += 100) {
    for (let call = 0; call < 100; ++call) step();
  }
  return (1000 * (performance.now() - start)) / calls;
}

/** They take turns, and each keeps its best batch. */
async function compare(clips: string[]): Promise<[string, number][]> {
  const asset = await Asset.open(await (await fetch("bench.tendon")).arrayBuffer());
  const figure = blending(asset, clips);
  const { character } = blending(asset, clips);
  const steps: [string, () => void][] = [
    ["three.js AnimationMixer", await withThree(clips)],
    [
      "Tendon Figure",
      () => {
        figure.update(tick);
        figure.updateMatrixWorld();
        figure.meshes[0].skeleton.update();
      },
    ],
    [
      "Tendon Character",
      () => {
        character.update(tick);
      },
    ],
  ];
  const best = steps.map(() => Infinity);
  for (let round = 0; round < rounds; ++round) {
    steps.forEach(([, step], index) => (best[index] = Math.min(best[index], time(step))));
  }
  return steps.map(([name], index) => [name, best[index]]);
}

declare global {
  interface Window {
    compare: typeof compare;
  }
}
window.compare = compare;
