// A Mixer on an avatar that three-vrm has loaded.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { test } from "node:test";

import { type VRM, VRMLoaderPlugin, VRMUtils } from "@pixiv/three-vrm";
import { Mixer } from "tendon-animation/three";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

import { tendon } from "./browser.js";
import {
  assertAlike,
  load,
  meshesOf,
  modes,
  playedByThree,
  playing,
  verticesOf,
} from "./models.js";
import { avatar } from "./puppet.js";
import { assertNear, compile, gap, open, run, write } from "./support.js";

async function loadAvatar(file: Uint8Array): Promise<VRM> {
  const gltf = await load(
    file,
    new GLTFLoader().register((parser) => new VRMLoaderPlugin(parser)),
  );
  const vrm = gltf.userData.vrm as VRM;
  vrm.humanoid.autoUpdateHumanBones = false;
  return vrm;
}

/** With the hair still. */
function withoutSprings(vrm: VRM): VRM {
  return Object.assign(vrm, { springBoneManager: undefined });
}

const file = avatar();
const asset = await open(compile("avatar", file));

for (const [mode, bones] of Object.entries(modes)) {
  await test(`with ${mode}, an avatar keeps its pose through its own update, and its expressions`, async () => {
    const { scene, animations } = await load(file);
    const vrm = withoutSprings(await loadAvatar(file));
    VRMUtils.combineSkeletons(vrm.scene);
    const mixer = playing(vrm.scene, asset, bones);
    assert.deepEqual(mixer.unpaired, []);
    mixer.update(0.4);
    vrm.update(0.4);
    assertAlike(verticesOf(vrm.scene), playedByThree(scene, animations[0], 0.4));
    vrm.expressionManager?.setValue("sad", 0.6);
    mixer.update(0.1);
    vrm.update(0.1);
    const weights = meshesOf(vrm.scene).flatMap((mesh) => mesh.morphTargetInfluences ?? []);
    assertNear(weights, [1, 0.6], 1e-3);
  });
}

await test("a clip's expressions are three-vrm's", async () => {
  const clip = write("frown.vrma", avatar("animation"));
  const vrm = await loadAvatar(file);
  const mixer = playing(vrm.scene, await open(compile("frowning", file, clip)), "all", "frown");
  mixer.update(0.25);
  vrm.update(0.25);
  assertNear([vrm.expressionManager?.getValue("sad") ?? NaN], [0.5], 1e-3);
  assertNear(
    meshesOf(vrm.scene).flatMap((mesh) => mesh.morphTargetInfluences ?? []),
    [0, 0.5],
    1e-3,
  );
});

await test("three-vrm's own springs swing on top of a pose with all bones", async () => {
  const [swinging, still] = [await loadAvatar(file), withoutSprings(await loadAvatar(file))];
  for (const vrm of [swinging, still]) {
    const mixer = playing(vrm.scene, asset, "all");
    run(mixer, 0.4, () => {
      vrm.update(1 / 60);
    });
    vrm.update(1 / 60);
  }
  const placeOf = (vrm: VRM, bone: "leftHand" | "rightHand") =>
    vrm.humanoid.getRawBoneNode(bone)?.getWorldPosition(new THREE.Vector3()).toArray() ?? [];
  assert.ok(gap(placeOf(swinging, "leftHand"), placeOf(still, "leftHand")) > 0.05);
  assertNear(placeOf(swinging, "rightHand"), placeOf(still, "rightHand"), 1e-6);
});

const shared = "../shared";
const skip = !existsSync(`${shared}/cases`) && `${shared} is missing`;
const path = "data/bodies/skinnie4.vrm";
await test(`${path} plays a VRM animation as the native runtime does`, { skip }, async () => {
  const blob = write("waving.tendon", "");
  tendon(
    "import",
    `${shared}/${path}`,
    `${shared}/cases/vrm/wave.vrma`,
    "--textures",
    "none",
    "-o",
    blob,
  );
  const waving = await open(blob);
  const { name, duration } = waving.clips[0];
  const { joints } = JSON.parse(
    tendon("pose", blob, "--clip", name, "--time", `${duration / 2}`, "--json"),
  ) as { joints: { name: string; position: number[] }[] };
  const poses = [];
  for (const bones of Object.values(modes)) {
    const vrm = withoutSprings(await loadAvatar(readFileSync(`${shared}/${path}`)));
    const atRest = verticesOf(vrm.scene);
    const mixer = new Mixer(vrm.scene, waving, {
      bones: bones === "all" ? bones : waving.joints.slice(0, 2),
    });
    assert.deepEqual(mixer.unpaired, []);
    mixer.character.usesSprings = false;
    mixer.character.play(name);
    mixer.update(duration / 2);
    vrm.update(duration / 2);
    poses.push(verticesOf(vrm.scene));
    assert.ok(gap(poses[0], atRest) > 0.05);
    for (const { node } of bones === "all" ? Object.values(vrm.humanoid.rawHumanBones) : []) {
      const expected = joints.find((joint) => joint.name === node.userData.name)?.position ?? [];
      assertNear(node.getWorldPosition(new THREE.Vector3()).toArray(), expected, 1e-4);
    }
  }
  assertAlike(poses[0], poses[1]);
});
