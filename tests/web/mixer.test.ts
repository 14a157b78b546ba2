// A Mixer on the model that its asset was compiled from.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { TendonError } from "tendon-animation";
import { Mixer } from "tendon-animation/three";
import * as THREE from "three";
import * as SkeletonUtils from "three/addons/utils/SkeletonUtils.js";

import { site, tendon } from "./browser.js";
import {
  assertAlike,
  find,
  load,
  meshesOf,
  modes,
  playedByThree,
  playing,
  verticesOf,
} from "./models.js";
import { puppet } from "./puppet.js";
import { assertNear, characterPath, compile, gap, open, run } from "./support.js";

const file = puppet();
const asset = await open(compile("puppet", file));
tendon("export", characterPath, "--clip", "stand", "-o", `${site}/made/character.glb`);
const original = await load(file);
const expectedAt = (seconds: number) =>
  playedByThree(original.scene, original.animations[0], seconds);

function worldPlaceOf(node: THREE.Object3D): number[] {
  return node.getWorldPosition(new THREE.Vector3()).toArray();
}

/** Where three.js's own mixer has a node, in the world. */
function expectedPlaceOf(name: string, seconds: number): number[] {
  const mixer = new THREE.AnimationMixer(original.scene);
  mixer.clipAction(original.animations[0]).play();
  mixer.update(seconds);
  const place = worldPlaceOf(find(original.scene, name));
  mixer.stopAllAction();
  return place;
}

for (const [mode, bones] of Object.entries(modes)) {
  await test(`with ${mode}, skin, morph targets and a rigid prop move as AnimationMixer moves them`, async () => {
    const { scene } = await load(file);
    const materials = meshesOf(scene).map(({ material }) => material);
    const mixer = playing(scene, asset, bones);
    assert.deepEqual(mixer.unpaired, []);
    for (const seconds of [0.25, 0.5, 0.75]) {
      mixer.update(0.25);
      assertAlike(verticesOf(scene), expectedAt(seconds));
    }
    assert.ok(gap(expectedAt(0.25), expectedAt(0.5)) > 0.5);
    assert.ok(meshesOf(scene).every(({ material }, at) => material === materials[at]));
  });

  await test(`with ${mode}, the root may be any node above the bones, and be moved at any time`, async () => {
    const place = (node: THREE.Object3D) => node.translateX(4).rotateY(1).scale.set(2, 3, 2);
    const wrapped = (scene: THREE.Object3D) =>
      new THREE.Group().add(scene.rotateX(0.3).translateY(2));
    const { scene, animations } = await load(file);
    const outer = wrapped(scene);
    place(outer);
    const expected = playedByThree(outer, animations[0], 0.4);
    for (const rootOf of [
      (model: THREE.Object3D) => model,
      (model: THREE.Object3D) => model.children[0],
      (model: THREE.Object3D) => find(model, "Armature"),
    ]) {
      const model = wrapped((await load(file)).scene);
      const mixer = playing(rootOf(model), asset, bones);
      mixer.update(0.4);
      place(model);
      assertAlike(verticesOf(model), expected);
      assert.deepEqual(mixer.unpaired, []);
    }
  });

  await test(`with ${mode}, a model that has left its first bounds is not culled, and rays hit it`, async () => {
    const { scene } = await load(file);
    const body = find(scene, "Body");
    assert.ok(body instanceof THREE.SkinnedMesh);
    const mixer = playing(scene.translateY(5), asset, bones);
    const viewOf = (x: number) =>
      new THREE.Frustum().setFromProjectionMatrix(
        new THREE.OrthographicCamera(x - 0.3, x + 0.3, 7, 5, -9, 9).projectionMatrix,
      );
    const seen = () => [0, 3].map((x) => viewOf(x).intersectsObject(body));
    scene.updateMatrixWorld();
    new THREE.Box3().setFromObject(scene);
    assert.deepEqual(seen(), [true, false]);
    mixer.update(0.999);
    scene.updateMatrixWorld();
    assert.deepEqual(seen(), [false, true]);
    const ray = new THREE.Raycaster(new THREE.Vector3(3, 6, 9), new THREE.Vector3(0, 0, -1));
    assert.ok(ray.intersectObject(scene).some(({ object }) => object === body));
    assert.ok(new THREE.Box3().setFromObject(scene).min.x > 2);

    mixer.character.play("dance", { seconds: 0.5, fade: 0 }); // A morph target and a scale are fully on.
    mixer.update(0);
    scene.updateMatrixWorld();
    for (let vertex = 0; vertex < 33; ++vertex)
      assert.ok(
        body.boundingSphere?.containsPoint(body.getVertexPosition(vertex, new THREE.Vector3())),
      );
  });

  await test(`with ${mode}, what is attached to a bone follows it from that moment`, async () => {
    const { scene } = await load(file);
    const [sword, shield, ball] = [0, 1, 2].map(() => new THREE.Object3D());
    find(scene, "hand").add(sword);
    const mixer = playing(scene, asset, bones);
    mixer.update(0.3);
    find(scene, "hand_1").add(shield);
    scene.add(ball.translateX(5));
    find(scene, "foot0").attach(ball);
    scene.updateMatrixWorld();
    const drawnAt = ({ matrixWorld }: THREE.Object3D) => matrixWorld.elements.slice(12, 15);
    assertNear(drawnAt(sword), expectedPlaceOf("hand", 0.3), 1e-3);
    assertNear(drawnAt(shield), expectedPlaceOf("hand_1", 0.3), 1e-3);
    assertNear(drawnAt(ball), [5, 0, 0], 1e-6);
    const reach = new THREE.Vector3(5, 0, 0).distanceTo(
      new THREE.Vector3(...expectedPlaceOf("foot0", 0.3)),
    );
    mixer.update(0.4);
    scene.updateMatrixWorld();
    assertNear(drawnAt(shield), expectedPlaceOf("hand_1", 0.7), 1e-3);
    const foot = new THREE.Vector3(...expectedPlaceOf("foot0", 0.7));
    assertNear([foot.distanceTo(new THREE.Vector3(...drawnAt(ball)))], [reach], 1e-3);
  });

  await test(`with ${mode}, a clone of a model that is playing takes either kind of mixer`, async () => {
    const { scene } = await load(file);
    const mixer = playing(scene, asset, bones);
    mixer.update(0.6);
    const [first, second] = [SkeletonUtils.clone(scene), SkeletonUtils.clone(scene)];
    playing(first, asset, bones).update(0.2);
    assertAlike(verticesOf(first), expectedAt(0.2));
    assertAlike(verticesOf(scene), expectedAt(0.6));
    // The clip finds the bones that have no names by their ids, which a clone does not share.
    const clip = original.animations[0].clone();
    const copies = meshesOf(second).flatMap((mesh) =>
      mesh instanceof THREE.SkinnedMesh ? mesh.skeleton.bones : [],
    );
    const body = find(original.scene, "Body");
    assert.ok(body instanceof THREE.SkinnedMesh);
    body.skeleton.bones.forEach(({ uuid }, index) => Object.assign(copies[index], { uuid }));
    assertAlike(playedByThree(second, clip, 0.4), expectedAt(0.4));
  });

  await test(`with ${mode}, meshes with equal skeletons of their own are each right whenever they are drawn`, async () => {
    const { scene } = await load(file);
    const body = find(scene, "Body");
    body.parent?.add(body.clone());
    const model = SkeletonUtils.clone(scene);
    const [first, second] = meshesOf(model).filter((mesh) => mesh instanceof THREE.SkinnedMesh);
    assert.notEqual(first.skeleton, second.skeleton);
    const mixer = playing(model, asset, bones);
    mixer.update(0.2);
    model.updateMatrixWorld();
    first.skeleton.update();
    mixer.update(0.2);
    model.updateMatrixWorld();
    second.skeleton.update(); // The first is out of view.
    const drawn = [...(second.skeleton.boneMatrices ?? [])];
    second.removeFromParent();
    assertAlike(verticesOf(model), expectedAt(0.4));
    assertNear(drawn, first.skeleton.boneMatrices ?? [], 0);
  });

  await test(`with ${mode}, disposing gives the model back as it was`, async () => {
    const { scene, animations } = await load(file);
    const nodes: THREE.Object3D[] = [];
    scene.traverse((node) => nodes.push(node));
    const state = () =>
      nodes.map((node) => [
        Object.keys(node),
        [...node.position, ...node.quaternion, ...node.scale],
        [...node.rotation].map((angle) => Math.round(Number(angle) * 1e5) + 0),
        node instanceof THREE.SkinnedMesh && [
          Object.keys(node.skeleton),
          node.boundingSphere,
          node.morphTargetInfluences?.join(),
        ],
      ]);
    const before = [verticesOf(scene), state()];
    for (const end of ["mixer", "asset"]) {
      const own = await open(`${site}/made/puppet.tendon`);
      const mixer = playing(scene, own, bones);
      mixer.update(0.4);
      verticesOf(scene);
      (end === "mixer" ? mixer : own).dispose();
      assert.deepEqual([verticesOf(scene), state()], before);
      assert.throws(mixer.update.bind(mixer, 0), /disposed of/);
    }
    assertAlike(playedByThree(scene, animations[0], 0.4), expectedAt(0.4));
  });

  await test(`with ${mode}, the whole character works in three.js's world, on a model that is turned from its asset`, async () => {
    const { scene } = await load(readFileSync(`${site}/made/character.glb`));
    const mixer = new Mixer(scene, await open(characterPath), {
      bones: bones === "all" ? bones : ["RightHand", "LeftFoot"],
    });
    const { character } = mixer;
    assert.deepEqual(mixer.unpaired, []);
    new THREE.Group()
      .add(scene)
      .translateY(1)
      .rotateY(Math.PI / 2);
    character.usesRootMotion = true;
    character.findGround = () => ({ height: 3 });
    character.play("walk");
    run(mixer, 2);
    assertNear(worldPlaceOf(scene), [2 * 1.316, 3, 0], 0.05);
    assertNear([worldPlaceOf(find(scene, "LeftFoot"))[1]], [3.15], 0.15);
    const target = scene.localToWorld(new THREE.Vector3(-0.2, 1.3, 0.35));
    character.reachFor(1, target);
    mixer.update(0);
    assertNear(worldPlaceOf(find(scene, "RightHand")), target.toArray(), 1e-3);
  });
}

await test("a list keeps its bones up to date by any of their names, and leaves the rest alone", async () => {
  const { scene } = await load(file);
  const idle = find(scene, "foot1").quaternion.clone();
  playing(scene, asset, ["arm.L", "foot0"]).update(0.3);
  for (const name of ["armL", "foot0"])
    assertNear(worldPlaceOf(find(scene, name)), expectedPlaceOf(name, 0.3), 1e-3);
  assert.ok(find(scene, "foot1").quaternion.equals(idle));
});

await test("a bone can be read and turned after an update, by its angles too, for one frame", async () => {
  const [{ scene }, other] = [await load(file), await load(file)];
  const mixer = playing(scene, asset, "all");
  const theirs = new THREE.AnimationMixer(other.scene);
  theirs.clipAction(other.animations[0]).play();
  for (const step of [0.2, 0.2]) {
    mixer.update(step);
    theirs.update(step);
    for (const each of [scene, other.scene]) {
      find(each, "armL").rotation.x += 1;
      find(each, "armR").rotateZ(1);
      find(each, "upper_body").rotation.set(0.5, 0, 0);
    }
    assertAlike(verticesOf(scene), verticesOf(other.scene));
    const anglesOf = (root: THREE.Object3D) =>
      new THREE.Vector3().setFromEuler(find(root, "Head").rotation).toArray();
    assertNear(anglesOf(scene), anglesOf(other.scene), 2e-3);
  }
  mixer.update(0);
  assertAlike(verticesOf(scene), expectedAt(0.4));
});

await test("the bones' matrices are those that three.js itself would work out", async () => {
  const { scene } = await load(file);
  playing(scene.rotateY(1).translateX(3), asset, "all").update(0.4);
  find(scene, "armL").scale.set(1, -2, 3);
  Object.assign(find(scene, "armR"), { matrixAutoUpdate: false }).matrix.makeShear(
    1,
    0,
    0,
    0,
    2,
    0,
  );
  const matricesOf = (root: THREE.Object3D) => {
    const numbers: number[] = [];
    root.updateMatrixWorld();
    root.traverse((node) => {
      numbers.push(...node.matrix.elements, ...node.matrixWorld.elements);
      if (!(node instanceof THREE.SkinnedMesh)) return;
      node.skeleton.update();
      numbers.push(...(node.skeleton.boneMatrices ?? []));
    });
    return numbers;
  };
  const undriven = SkeletonUtils.clone(scene);
  assertNear(matricesOf(scene), matricesOf(undriven), 1e-6);
});

await test("what no clip moves, and a node that is given another parent, stay the program's to set", async () => {
  const { scene } = await load(file);
  const [body, hat, armature] = ["Body", "hat", "Armature"].map((name) => find(scene, name));
  assert.ok(body instanceof THREE.Mesh && body.morphTargetInfluences);
  const mixer = playing(scene, asset, "all");
  mixer.update(0.1);
  body.morphTargetInfluences[1] = 0.7;
  armature.position.y = 2;
  find(scene, "hand").add(hat);
  hat.position.set(1, 2, 3);
  mixer.update(0.15);
  assertNear(
    [...body.morphTargetInfluences, armature.position.y, ...hat.position],
    [0.5, 0.7, 2, 1, 2, 3],
    1e-3,
  );
});

await test("a mixer that cannot be made says why, and leaves the model free", async () => {
  const gltf = await load(file);
  const stranger = new THREE.Group().add(Object.assign(new THREE.Bone(), { name: "tail" }));
  const mistakes: [() => unknown, RegExp][] = [
    [() => new Mixer(gltf as never, asset), /must be an Object3D, such as gltf.scene/],
    [
      () => new Mixer(stranger, asset),
      /its joints are "Armature", .*, \.\.\., and the nodes are "tail"/,
    ],
    [() => new Mixer(find(gltf.scene, "Body"), asset), /bones are not beneath this root/],
    [() => new Mixer(gltf.scene.clone(), asset), /copy one with SkeletonUtils.clone/],
    [() => new Mixer(gltf.scene, asset, { bones: ["Haed"] }), /no bone "Haed"; there are: .*Head/],
    [() => new Mixer(gltf.scene, asset, { bones: "Head" as never }), /"all" or a list of names/],
  ];
  for (const [mistake, reason] of mistakes)
    assert.throws(
      mistake,
      (error) => error instanceof TendonError && reason.test(error.message),
      `${reason}`,
    );
  playing(gltf.scene, asset, "all").update(0.3);
  assert.throws(() => new Mixer(gltf.scene, asset), /another mixer drives this model/);
  assertAlike(verticesOf(gltf.scene), expectedAt(0.3));
});
