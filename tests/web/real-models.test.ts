// A Mixer beside AnimationMixer on other people's files, which lie outside the project.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { test } from "node:test";

import * as THREE from "three";
import { FBXLoader } from "three/addons/loaders/FBXLoader.js";

import { tendon } from "./browser.js";
import { assertAlike, load, modes, playedByThree, playing, verticesOf } from "./models.js";
import { open, write } from "./support.js";

const data = "../shared/data";
const skip = !existsSync(data) && `${data} is missing`;

/** With its buffers inside it. */
function readModel(path: string): Uint8Array {
  if (!path.endsWith(".gltf")) return readFileSync(path);
  const json = JSON.parse(readFileSync(path, "utf8")) as { buffers: { uri: string }[] };
  for (const buffer of json.buffers.filter(({ uri }) => !uri.startsWith("data:")))
    buffer.uri = `data:;base64,${readFileSync(`${dirname(path)}/${buffer.uri}`, "base64")}`;
  return Buffer.from(JSON.stringify(json));
}

const files = [
  "gltf/AnimatedMorphCube/AnimatedMorphCube.gltf",
  "gltf/CesiumMan/CesiumMan.glb",
  "gltf/Fox/Fox.glb",
  "gltf/InterpolationTest/InterpolationTest.gltf",
  "gltf/MorphStressTest/MorphStressTest.gltf",
  "gltf/RecursiveSkeletons/RecursiveSkeletons.glb",
  "gltf/RiggedFigure/RiggedFigure.gltf",
  "gltf/RiggedSimple/RiggedSimple.gltf",
  "gltf/SimpleMorph/SimpleMorph.gltf",
  "gltf/SimpleSkin/SimpleSkin.gltf",
  "retarget/business_man.glb",
];
for (const file of files) {
  await test(
    `${file} plays as in AnimationMixer, also from a converted asset`,
    { skip },
    async () => {
      const { scene, animations } = await load(readModel(`${data}/${file}`));
      for (const flags of [[], ["--up", "z", "--scale", "100"]]) {
        const blob = write("real.tendon", "");
        tendon("import", `${data}/${file}`, "--textures", "none", ...flags, "-o", blob);
        const asset = await open(blob);
        animations.slice(0, 9).forEach((clip, index) => {
          const seconds = 0.37 * clip.duration;
          const expected = playedByThree(scene, clip, seconds);
          for (const [mode, bones] of Object.entries(modes)) {
            const mixer = playing(scene, asset, bones, asset.clips[index].name);
            mixer.update(seconds);
            assertAlike(
              verticesOf(scene),
              expected,
              `${clip.name} with ${mode} ${flags.join(" ")}`,
            );
            assert.deepEqual(mixer.unpaired, []);
            mixer.dispose();
          }
        });
        asset.dispose();
      }
    },
  );
}

// The loader gives the first a copy of a bone for each of its skins.
for (const file of ["bodies/wolf.fbx", "bodies/mutant_walk.fbx"]) {
  await test(`${file} plays as in AnimationMixer, from FBXLoader`, { skip }, async (context) => {
    context.mock.method(console, "warn", () => undefined);
    context.mock.method(THREE.TextureLoader.prototype, "load", () => new THREE.Texture());
    const scene = new FBXLoader().parse(new Uint8Array(readFileSync(`${data}/${file}`)).buffer, "");
    const blob = write("real.tendon", "");
    tendon("import", `${data}/${file}`, "--textures", "none", "-o", blob);
    const asset = await open(blob);
    const [clip] = scene.animations;
    const expected = playedByThree(scene, clip, 0.37 * clip.duration);
    for (const [mode, bones] of Object.entries(modes)) {
      const mixer = playing(scene, asset, bones);
      mixer.update(0.37 * clip.duration);
      assertAlike(verticesOf(scene), expected, mode);
      assert.deepEqual(mixer.unpaired, []);
      mixer.dispose();
    }
  });
}
