// A Mixer on a model that differs from its asset, as two files of one character do. Whatever the
// difference, the vertices must go where AnimationMixer takes those of the original.

import assert from "node:assert/strict";
import { test } from "node:test";

import * as THREE from "three";
import { clone } from "three/addons/utils/SkeletonUtils.js";

import {
  assertAlike,
  find,
  isSkinned,
  load,
  modes,
  playedByThree,
  playing,
  verticesOf,
} from "./models.js";
import { type Json, puppet } from "./puppet.js";
import { compile, open } from "./support.js";

const seconds = 0.4;
const original = await load(puppet());
const expected = playedByThree(original.scene, original.animations[0], seconds);
const plainAsset = await open(compile("fitted", puppet()));

function bodyOf(scene: THREE.Object3D): THREE.SkinnedMesh {
  const body = find(scene, "Body");
  assert.ok(isSkinned(body));
  return body;
}

/** Gives a bone other axes, another unit or another pivot, and moves nothing else. */
function reframe(scene: THREE.Object3D, bone: THREE.Object3D, change: THREE.Matrix4): void {
  const { bones, boneInverses } = bodyOf(scene).skeleton;
  const back = change.clone().invert();
  bone.updateMatrix();
  bone.matrix.multiply(change).decompose(bone.position, bone.quaternion, bone.scale);
  for (const child of bone.children) child.applyMatrix4(back);
  boneInverses.find((_, index) => bones[index] === bone)?.premultiply(back);
}

function reframeAll(changeOf: (index: number) => THREE.Matrix4) {
  return (scene: THREE.Object3D) => {
    bodyOf(scene).skeleton.bones.forEach((bone, index) => {
      reframe(scene, bone, changeOf(index));
    });
  };
}

/** Lowers the arms, and makes that the pose in which the mesh was modelled and bound. */
function bindInAPose(scene: THREE.Object3D): void {
  const body = bodyOf(scene);
  const axis = (bone: THREE.Object3D) =>
    new THREE.Vector3(0, 0, 1).applyQuaternion(
      bone.getWorldQuaternion(new THREE.Quaternion()).invert(),
    );
  const { position } = body.geometry.attributes;
  const [morph] = body.geometry.morphAttributes.position ?? [];
  for (const [name, angle] of [
    ["armL", -0.8],
    ["armR", 0.8],
  ] as const) {
    // Across the arm, so that it does not twist, which two skeletons alone cannot tell.
    const arm = find(scene, name);
    arm.rotateOnAxis(axis(arm).projectOnPlane(arm.children[0].position).normalize(), angle);
  }
  scene.updateMatrixWorld();
  for (let vertex = 0; vertex < position.count; ++vertex) {
    const point = new THREE.Vector3().fromBufferAttribute(position, vertex);
    const [moved, morphed] = [
      point,
      new THREE.Vector3().fromBufferAttribute(morph, vertex).add(point),
    ].map((each) => body.applyBoneTransform(vertex, each).applyMatrix4(body.matrixWorld));
    position.setXYZ(vertex, moved.x, moved.y, moved.z);
    morph.setXYZ(vertex, ...morphed.sub(moved).toArray());
  }
  body.skeleton.calculateInverses();
}

const turned = (index: number) =>
  new THREE.Matrix4().makeRotationFromEuler(new THREE.Euler(index, 2 * index + 1, 0.5));
const otherAxes = reframeAll(turned);

function stripMeshes(json: Json): void {
  for (const node of json.nodes) Object.assign(node, { mesh: undefined, skin: undefined });
  const [{ channels }] = json.animations as { channels: unknown[] }[];
  channels.pop(); // That of the morph weights.
}

/** As the FBX importer does with a scale that children do not inherit. Node 4 is the hand that grows. */
function moveScaleToHelper(json: Json): void {
  const helper = json.nodes.push({ name: "hand.scale" }) - 1;
  json.nodes[4].children = [helper];
  (json.skins as { joints: number[] }[])[0].joints[4] = helper;
  const [{ channels }] = json.animations as { channels: { target: Record<string, unknown> }[] }[];
  for (const { target } of channels) if (target.path === "scale") target.node = helper;
}

interface Difference {
  model?: (scene: THREE.Object3D) => void;
  /** Of the file that the asset is compiled from. */
  file?: (json: Json) => void;
  flags?: string[];
  unpaired?: string[];
}

const differences: Record<string, Difference> = {
  "another up axis and unit": { flags: ["--up", "z", "--scale", "100"] },
  "another up axis and unit, and a rest pose that stands elsewhere": {
    model: (scene) => find(scene, "rigHips").translateZ(60),
    flags: ["--up", "z", "--scale", "100"],
  },
  "other axes for each bone": { model: otherAxes },
  "other axes, with the asset converted too": {
    model: otherAxes,
    flags: ["--up", "z", "--scale", "0.5"],
  },
  "bones in metres": { model: reframeAll(() => new THREE.Matrix4().makeScale(100, 100, 100)) },
  "another pivot for some bones": {
    model: reframeAll((index) => turned(index).setPosition(0, index % 4 === 2 ? 6 : 0, 0)),
  },
  "a mesh that is bound in a space of its own": {
    model(scene) {
      const { skeleton, geometry } = bodyOf(scene);
      const space = turned(1)
        .scale(new THREE.Vector3(3, 3, 3))
        .setPosition(1, 2, 3);
      geometry.attributes.position.applyMatrix4(space);
      geometry.morphAttributes.position?.[0].applyMatrix4(space.clone().setPosition(0, 0, 0));
      for (const matrix of skeleton.boneInverses) matrix.multiply(space.clone().invert());
    },
  },
  "a bind matrix, and a rest pose that stands elsewhere": {
    model(scene) {
      const { skeleton, bindMatrix } = bodyOf(scene);
      bindMatrix.copy(turned(1));
      for (const matrix of skeleton.boneInverses) matrix.multiply(turned(1).invert());
      find(scene, "rigHips").translateZ(60);
    },
  },
  "no node for a joint's scale helper": { file: moveScaleToHelper },
  "no node for a scale helper, and other axes": { file: moveScaleToHelper, model: otherAxes },
  "a skinned mesh that is a joint in the asset": {
    file(json) {
      Object.assign(json.nodes[12], { children: [json.nodes.push({ name: "tip" }) - 1] });
    },
    unpaired: ["tip"],
  },
  "another rest pose": { model: (scene) => find(scene, "armL").rotateZ(1) },
  "other axes, and a rest pose that crouches and leans": {
    model(scene) {
      otherAxes(scene);
      find(scene, "rigHips").translateY(-30).rotateX(0.4);
      find(scene, "armL").rotateZ(1);
    },
  },
  "another bind pose": { model: bindInAPose },
  "another bind pose and other axes": {
    model(scene) {
      bindInAPose(scene);
      otherAxes(scene);
    },
  },
  "no armature": {
    model(scene) {
      const armature = find(scene, "Armature");
      for (const child of [...armature.children]) scene.attach(child);
      armature.removeFromParent();
      reframeAll(() => new THREE.Matrix4().makeScale(100, 100, 100))(scene);
    },
    unpaired: ["Armature"],
  },
  "a bone more, and a bone under another parent": {
    model(scene) {
      const twist = Object.assign(new THREE.Bone(), { name: "twist" });
      find(scene, "armL").add(twist.translateX(10).rotateX(1));
      twist.attach(find(scene, "hand"));
      const { skeleton } = bodyOf(scene);
      skeleton.bones.push(twist);
      skeleton.boneInverses.push(twist.matrixWorld.clone().invert());
      skeleton.init();
      bodyOf(scene).geometry.attributes.skinIndex.setX(9, 11); // A corner of the arm's triangle.
      find(scene, "rigHips").attach(find(scene, "Head"));
    },
    unpaired: ["twist"],
  },
  "only the names that three.js left": {
    model(scene) {
      scene.traverse((node) => (node.userData = {}));
    },
  },
  "names without a namespace, in another case": {
    file(json) {
      for (const node of json.nodes)
        if (typeof node.name === "string") node.name = `take:${node.name.toUpperCase()}`;
    },
  },
};

for (const [name, { model, file, flags, unpaired = [] }] of Object.entries(differences)) {
  await test(`a model is driven that has ${name}`, async () => {
    const asset =
      (file ?? flags)
        ? await open(compile("other", puppet({ change: file }), ...(flags ?? [])))
        : plainAsset;
    for (const [mode, bones] of Object.entries(modes)) {
      const { scene } = await load(puppet());
      model?.(scene);
      const mixer = playing(scene, asset, bones);
      mixer.update(seconds);
      assertAlike(verticesOf(scene), expected, mode);
      assert.deepEqual(mixer.unpaired, unpaired);
    }
  });
}

await test("a file of clips alone drives a model, though it rests in another pose", async () => {
  const change = (json: Json) => {
    stripMeshes(json);
    Object.assign(json.nodes[0], { rotation: [0, 1, 0, 0], translation: [40, 0, -20] });
    for (const node of [3, 7]) json.nodes[node].rotation = [0.6, 0, 0, 0.8];
  };
  const asset = await open(compile("clips", puppet({ change })));
  for (const [mode, bones] of Object.entries(modes)) {
    const { scene } = await load(puppet());
    playing(scene, asset, bones).update(seconds);
    bodyOf(scene).morphTargetInfluences?.fill(2 * seconds, 0, 1);
    assertAlike(verticesOf(scene), expected, mode);
  }
});

await test("a bone that is added for a scale helper is cloned with the model, and goes with its mixer", async () => {
  const asset = await open(compile("helper", puppet({ change: moveScaleToHelper })));
  const { scene } = await load(puppet());
  const bones = [...bodyOf(scene).skeleton.bones];
  const mixer = playing(scene, asset, "all");
  mixer.update(0.1);
  const twin = clone(scene);
  playing(twin, asset, "all").update(seconds);
  assertAlike(verticesOf(twin), expected);
  mixer.dispose();
  assert.ok(bodyOf(scene).skeleton.bones.every((bone, index) => bone === bones[index]));
  assert.equal(bones[4].children.length, 0);
});

await test("joints, bones and morph channels that have no partner are listed", async () => {
  const { scene } = await load(puppet());
  Object.assign(find(scene, "foot1"), { name: "peg", userData: {} });
  bodyOf(scene).morphTargetDictionary = { smile: 0, scowl: 1 };
  assert.deepEqual(playing(scene, plainAsset, "all").unpaired, ["foot[1]", "peg", "frown"]);
});

await test("meshes whose morph targets have equal names, or none, each get their own weights", async () => {
  for (const hasNames of [true, false]) {
    const change = (json: Json) => {
      const [{ children }] = json.nodes.filter(({ name }) => name === "Armature") as unknown as {
        children: number[];
      }[];
      for (const name of ["Body", undefined, undefined])
        children.push(json.nodes.push({ name, mesh: 0, skin: 0 }) - 1);
      const [{ channels }] = json.animations as { channels: { sampler: number }[] }[];
      const { sampler } = channels.pop() ?? assert.fail();
      for (const node of [json.nodes.length - 3, json.nodes.length - 1])
        channels.push(Object.assign({ sampler }, { target: { node, path: "weights" } }));
      if (!hasNames) delete (json.meshes as { extras?: object }[])[0].extras;
    };
    const { scene, animations } = await load(puppet({ change }));
    const byThree = playedByThree(scene, animations[0], seconds);
    const mixer = playing(scene, await open(compile("faces", puppet({ change }))), "all");
    mixer.update(seconds);
    assertAlike(verticesOf(scene), byThree);
    assert.deepEqual(mixer.unpaired, []);
  }
});
