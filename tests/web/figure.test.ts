// `Figure` and `InstancedCrowd`, as far as they go without a renderer.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Asset } from "tendon-animation";
import { Figure, InstancedCrowd } from "tendon-animation/three";
import * as THREE from "three";
import * as SkeletonUtils from "three/addons/utils/SkeletonUtils.js";

import { puppet } from "./puppet.js";
import { assertNear, characterPath, compile, gap, golden, open, run } from "./support.js";

const asset = await open(characterPath);
const dancer = await open(compile("dancer", puppet()));

function worldPlaceOf(figure: Figure, joint: string): THREE.Vector3 {
  return figure.localToWorld(new THREE.Vector3().setFromMatrixPosition(figure.jointMatrix(joint)));
}

/** What a ray meets that comes from the front. */
function hitsAt(object: THREE.Object3D, { x, y }: { x: number; y: number }): THREE.Intersection[] {
  object.updateMatrixWorld();
  const ray = new THREE.Raycaster(new THREE.Vector3(x, y, 50), new THREE.Vector3(0, 0, -1));
  return ray.intersectObject(object);
}

await test("a ray hits a figure that has left its first bounding box", () => {
  const figure = new Figure(dancer);
  figure.updateMatrixWorld();
  const first = new THREE.Box3().setFromObject(figure);
  figure.character.play("dance");
  figure.update(1);
  const hips = worldPlaceOf(figure, "rig:Hips");
  assert.ok(hips.x > first.max.x + 1 && hitsAt(figure, hips).length > 0);
  assert.ok(new THREE.Box3().setFromObject(figure).containsPoint(hips));
});

await test("springs feel the motion of a figure's parent as they do its own", () => {
  const [carried, moved, still] = [0, 1, 2].map(() => new Figure(asset));
  const cart = new THREE.Group().add(carried);
  for (const [figure, mover] of [[carried, cart], [moved, moved], [still]] as [
    Figure,
    THREE.Object3D?,
  ][])
    run(figure, 0.2, () => mover?.translateX(0.05).rotateY(0.02));
  assertNear(carried.character.palette, moved.character.palette, 1e-4);
  assert.ok(gap(carried.character.palette, still.character.palette) > 0.1);
});

await test("root motion moves a figure within a parent that is turned, scaled or mirrored", () => {
  const [alone, inside, mirrored] = [0, 1, 2].map(() => new Figure(asset));
  new THREE.Group().add(inside).rotateY(1).translateX(7).scale.setScalar(3);
  new THREE.Group().add(mirrored).scale.set(1, 1, -1);
  for (const figure of [alone, inside, mirrored]) {
    figure.rotateY(0.5);
    figure.character.usesRootMotion = true;
    figure.character.play("walk");
    run(figure, 1);
    assertNear(figure.position.toArray(), alone.position.toArray(), 1e-4);
    assertNear(figure.quaternion.toArray(), alone.quaternion.toArray(), 1e-4);
  }
  assert.ok(alone.position.length() > 1);
});

await test("a figure that is scaled to nothing goes on, and comes back", () => {
  const figure = new Figure(asset);
  figure.scale.setScalar(0);
  run(figure, 0.1);
  figure.scale.setScalar(1);
  run(figure, 0.1);
  assert.ok(figure.character.palette.every(Number.isFinite));
});

await test("a figure's character takes and gives places in three.js's world", () => {
  const figure = new Figure(asset);
  const parent = new THREE.Group().add(figure).rotateY(2).translateZ(5);
  const { character } = figure;
  const facing = new THREE.Quaternion().setFromEuler(new THREE.Euler(0, Math.PI / 2, 0));
  character.teleport(new THREE.Vector3(10, 1, 20), { rotation: facing });
  assertNear(figure.getWorldPosition(new THREE.Vector3()).toArray(), [10, 1, 20], 1e-6);
  assert.ok(figure.getWorldQuaternion(new THREE.Quaternion()).angleTo(facing) < 1e-6);

  const target = new THREE.Vector3(10.35, 2.3, 20.2);
  character.reachFor(1, target, { rotation: facing });
  character.findGround = ({ z }) => ({ height: z < 20 ? 1.2 : 1 });
  run(figure, 0.5);
  assertNear(worldPlaceOf(figure, "RightHand").toArray(), target.toArray(), 1e-3);
  const hand = figure.jointMatrix("RightHand").premultiply(figure.matrixWorld);
  assert.ok(new THREE.Quaternion().setFromRotationMatrix(hand).angleTo(facing) < 2e-3);
  const step = worldPlaceOf(figure, "LeftFoot").y - worldPlaceOf(figure, "RightFoot").y;
  assertNear([step], [0.2], 0.01);

  const saved = character.save();
  parent.translateX(3);
  character.restore(saved);
  assertNear(figure.getWorldPosition(new THREE.Vector3()).toArray(), [10, 1, 20], 1e-5);
});

await test("a joint's matrix has only the scale that a clip gives it", async () => {
  const inCentimetres = await open(compile("centimetres", puppet(), "--scale", "100"));
  for (const figure of [new Figure(dancer), new Figure(inCentimetres)]) {
    const scaleOf = (joint: string) =>
      new THREE.Vector3().setFromMatrixScale(figure.jointMatrix(joint)).toArray();
    assertNear(scaleOf("Head"), [1, 1, 1], 1e-5);
    assertNear([worldPlaceOf(figure, "Head").y], [1.55], 1e-5);
    figure.character.play("dance");
    figure.update(0.5);
    assertNear(
      scaleOf(figure.character.asset.joints.filter((name) => name === "hand")[0]),
      [2, 2, 2],
      1e-2,
    );
  }
});

const cloners: Record<string, (object: THREE.Object3D) => THREE.Object3D> = {
  "its own clone": (object) => object.clone(),
  "its parent's": (object) => new THREE.Group().add(object).clone().children[0],
  SkeletonUtils: SkeletonUtils.clone,
};
for (const [name, clone] of Object.entries(cloners)) {
  await test(`a figure that is cloned by ${name} goes on from the same moment, by itself`, () => {
    const figure = new Figure(dancer);
    figure.translateY(2).add(new THREE.PointLight());
    figure.meshes[0].material = new THREE.MeshNormalMaterial();
    figure.character.play("dance");
    figure.update(0.3);
    const twin = clone(figure);
    assert.ok(twin instanceof Figure);
    assert.equal(twin.meshes[0].material, figure.meshes[0].material);
    assert.deepEqual([twin.children.length, twin.position.y], [2, 2]);
    assert.equal(gap(twin.character.palette, figure.character.palette), 0);
    twin.update(0.7);
    const hips = worldPlaceOf(twin, "rig:Hips");
    assert.deepEqual([hitsAt(twin, hips).length > 0, hitsAt(figure, hips).length], [true, 0]);
    figure.update(0.7);
    figure.dispose();
    assertNear([worldPlaceOf(twin, "rig:Hips").x], [3], 1e-3);
  });
}

await test("a blended material writes no depth, and a texture is read as its sampler says", async () => {
  const materialsOf = (figure: Figure) =>
    figure.meshes.map(({ material }) => material as THREE.MeshStandardMaterial);
  const kinds = materialsOf(new Figure(dancer)).map((each) => [each.transparent, each.depthWrite]);
  assert.deepEqual(kinds, [
    [false, true],
    [true, false],
  ]);
  const [{ map }] = materialsOf(new Figure(await Asset.open(golden("flag"))));
  assert.deepEqual(
    [map?.wrapS, map?.wrapT, map?.magFilter, map?.minFilter],
    [
      THREE.ClampToEdgeWrapping,
      THREE.MirroredRepeatWrapping,
      THREE.NearestFilter,
      THREE.NearestMipmapNearestFilter,
    ],
  );
});

await test("a texture that cannot be decoded is left out, with a warning", async (context) => {
  const warn = context.mock.method(console, "warn", () => undefined);
  const leaf = await Asset.open(golden("leaf"));
  const [figure, crowd] = [new Figure(leaf), new InstancedCrowd(leaf, 1)];
  await Promise.all([figure.ready, crowd.ready]);
  for (const mesh of [figure.meshes[1], crowd.children[1]])
    assert.ok(mesh instanceof THREE.Mesh && (mesh.material as { map: unknown }).map === null);
  assert.equal(warn.mock.callCount(), 1);
  assert.match(String(warn.mock.calls[0].arguments[0]), /cannot decode the image\/ktx2 texture/);
});

await test("a ray hits the member of a crowd that is there, where it hits a figure", () => {
  const figure = new Figure(asset);
  figure.character.usesSprings = false;
  figure.character.play("run", { seconds: 0.2 });
  figure.update(0);
  figure.position.x = 46;
  const crowd = new InstancedCrowd(asset, 30);
  crowd.position.x = 2;
  for (let member = 0; member < 30; ++member) {
    crowd.setMatrixAt(member, new THREE.Matrix4().makeTranslation(2 * member + 2, 0, 0));
    crowd.crowd.play(member, "run", { seconds: member === 21 ? 0.2 : 0 });
  }
  crowd.update(0);
  const knee = worldPlaceOf(figure, "LeftLeg");
  for (const each of [crowd, crowd.clone()]) {
    const [hit] = hitsAt(each, knee);
    assert.ok(hit.instanceId === 21 && hit.object.parent === each);
    assertNear(hit.point.toArray(), hitsAt(figure, knee)[0].point.toArray(), 1e-4);
    assert.equal(hitsAt(each, { x: 2, y: 1.2 }).length, 0);
    const { min, max } = new THREE.Box3().setFromObject(each);
    assertNear([min.x, max.x], [4, 62], 1);
  }
  crowd.crowd.count = 21;
  assert.equal(hitsAt(crowd, knee).length, 0);
});
