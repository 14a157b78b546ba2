// A Mixer beside AnimationMixer on other people's files, which lie outside the project.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { test, type TestContext } from "node:test";

import type { Asset } from "tendon-animation";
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
        const asset = await compileFile(file, ...flags);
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

function loadFbx(file: string, context: TestContext): THREE.Group {
  context.mock.method(console, "warn", () => undefined);
  context.mock.method(THREE.TextureLoader.prototype, "load", () => new THREE.Texture());
  return new FBXLoader().parse(new Uint8Array(readFileSync(`${data}/${file}`)).buffer, "");
}

function compileFile(file: string, ...flags: string[]): Promise<Asset> {
  const blob = write("real.tendon", "");
  tendon("import", `${data}/${file}`, "--textures", "none", ...flags, "-o", blob);
  return open(blob);
}

// The loader gives the wolf a copy of a bone for each skin. The bear rests away from where it is bound.
const bodies = [["wolf"], ["bear"], ["bear", "--scale", "0.01", "--up", "z"], ["mutant_walk"]];
for (const [name, ...flags] of bodies) {
  const file = `bodies/${name}.fbx`;
  await test(
    `${[file, ...flags].join(" ")} plays as in AnimationMixer, from FBXLoader`,
    { skip },
    async (context) => {
      const [scene, asset] = [loadFbx(file, context), await compileFile(file, ...flags)];
      const [clip] = scene.animations;
      const expected = playedByThree(scene, clip, 0.37 * clip.duration);
      for (const [mode, bones] of Object.entries(modes)) {
        const mixer = playing(scene, asset, bones);
        mixer.update(0.37 * clip.duration);
        assertAlike(verticesOf(scene), expected, mode);
        assert.deepEqual(mixer.unpaired, []);
        mixer.dispose();
      }
    },
  );
}

await test(
  "a Biped's file of clips, which rests in a stride, drives its model",
  { skip },
  async (context) => {
    const scene = loadFbx("bodies/wolf.fbx", context);
    const [clip] = loadFbx("bodies/wolf_walk.fbx", context).animations;
    const expected = playedByThree(scene, clip, 0.37 * clip.duration);
    playing(scene, await compileFile("bodies/wolf_walk.fbx"), "all").update(0.37 * clip.duration);
    // The two are 0.3% apart, just as when the clip is compiled together with the model.
    assertAlike(verticesOf(scene), expected, "the wolf", 5e-3);
  },
);

// AnimationMixer has neither these curves nor these kinds of scale, so Tendon's own skinning judges.
// The first is one cube in centimetres, and the second has rigid meshes with scale helpers.
for (const file of [
  "fbx/maya_auto_clamp_7700_ascii.fbx",
  "fbx/maya_mixed_inherit_mode_7700_ascii.fbx",
]) {
  await test(
    `${file} plays as the asset's own meshes do, from FBXLoader`,
    { skip },
    async (context) => {
      const [scene, asset] = [loadFbx(file, context), await compileFile(file)];
      const cornersOf = ({ min, max }: THREE.Box3) => [...min, ...max];
      for (const [mode, bones] of Object.entries(modes)) {
        const mixer = playing(scene, asset, bones);
        mixer.update(0.37 * asset.clips[0].duration);
        const skinned = asset.meshes.flatMap((_, mesh) => [...mixer.character.skin(mesh)]);
        const [actual, expected] = [
          new THREE.Box3().setFromObject(scene, true),
          new THREE.Box3().setFromArray(skinned),
        ];
        assertAlike(cornersOf(actual), cornersOf(expected), mode);
        mixer.dispose();
      }
    },
  );
}
