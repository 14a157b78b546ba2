// Runs in the browser. Two clips are blended on one glTF character, by three.js and by Tendon, up to
// where the bone matrices are ready to upload.

import { Asset, Character } from "tendon-animation";
import { Figure, Mixer, type MixerOptions } from "tendon-animation/three";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

const tick = 1 / 60;
const weights = [0.6, 0.4];
/** Long beside the browser's timer, which is coarsened to 0.1 ms, and short enough to run unbroken. */
const batchMilliseconds = 4;
const batchesInTurn = 5;

type Step = () => void;

/** What the renderer does for each of a scene's skeletons before it draws. */
function finishing(scene: THREE.Object3D, animate: Step): Step {
  const found = new Set<THREE.Skeleton>();
  scene.traverse((object) => {
    if (object instanceof THREE.SkinnedMesh) found.add(object.skeleton);
  });
  const skeletons = [...found];
  for (const skeleton of skeletons) if (!skeleton.boneTexture) skeleton.computeBoneTexture();
  return () => {
    animate();
    scene.updateMatrixWorld();
    for (const skeleton of skeletons) skeleton.update();
  };
}

async function withThree(clips: string[]): Promise<Step> {
  const { scene, animations } = await new GLTFLoader().loadAsync("bench.glb");
  const mixer = new THREE.AnimationMixer(scene);
  clips.forEach((name, index) => {
    const clip = THREE.AnimationClip.findByName(animations, name);
    if (!clip) throw new Error(`three.js finds no clip "${name}"`);
    mixer.clipAction(clip).setEffectiveWeight(weights[index]).play();
  });
  return finishing(scene, () => mixer.update(tick));
}

function blending(character: Character, clips: string[]): Step {
  character.blend({ [clips[0]]: weights[0], [clips[1]]: weights[1] }, { wrap: "loop" });
  return () => {
    character.update(tick);
  };
}

async function withMixer(
  asset: Asset,
  clips: string[],
  bones: MixerOptions["bones"],
): Promise<Step> {
  const { scene } = await new GLTFLoader().loadAsync("bench.glb");
  return finishing(scene, blending(new Mixer(scene, asset, { bones }).character, clips));
}

/** Microseconds for a call, over one batch. */
function time(step: Step): number {
  const start = performance.now();
  let calls = 0;
  for (; performance.now() - start < batchMilliseconds; calls += 50) {
    for (let call = 0; call < 50; ++call) step();
  }
  return (1000 * (performance.now() - start)) / calls;
}

const contenders = {
  "three.js AnimationMixer": (_, clips) => withThree(clips),
  "Mixer, all bones": (asset, clips) => withMixer(asset, clips, "all"),
  "Mixer, one hand": (asset, clips) =>
    withMixer(asset, clips, [asset.joints.find((name) => /hand/i.test(name)) ?? asset.joints[0]]),
  "Mixer, no bones": (asset, clips) => withMixer(asset, clips, []),
  Figure(asset, clips) {
    const figure = new Figure(asset);
    return finishing(figure, blending(figure.character, clips));
  },
  Character: (asset, clips) => blending(new Character(asset), clips),
} satisfies Record<string, (asset: Asset, clips: string[]) => Step | Promise<Step>>;

let step: Step;
const bench = {
  names: Object.keys(contenders) as (keyof typeof contenders)[],
  async prepare(name: keyof typeof contenders, clips: string[]) {
    const asset = await Asset.open(await (await fetch("bench.tendon")).arrayBuffer());
    step = await contenders[name](asset, clips);
  },
  /** The best batch of a turn. */
  time: () => Math.min(...Array.from({ length: batchesInTurn }, () => time(step))),
};

declare global {
  interface Window {
    bench: typeof bench;
  }
}
window.bench = bench;
