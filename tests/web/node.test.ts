import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { Asset, Character, Crowd, TendonError } from "tendon-animation";

import { characterPath, gap, golden, open, run } from "./support.js";

const asset = await open(characterPath);

await test("the module is under 150 KB gzipped", (context) => {
  const { length } = gzipSync(readFileSync("runtime/web/dist/tendon.wasm"));
  context.diagnostic(`${length} bytes`);
  assert.ok(length < 150_000);
});

await test("the lock file names no host to download from", () => {
  assert.doesNotMatch(readFileSync("package-lock.json", "utf8"), /"resolved": "https?:/);
});

await test("an asset tells of its clips, meshes and textures", async () => {
  const cloud = await Asset.open(golden("format2"));
  assert.deepEqual(cloud.clips[0], { name: "wave", duration: 1, wrap: "loop", isAdditive: false });
  assert.ok(cloud.clips[1].isAdditive && cloud.hasAnimator && cloud.channels.includes("smile"));
  assert.deepEqual(
    [cloud.up, asset.up, cloud.metresPerUnit, cloud.joints.length],
    ["y", "z", 1, 18],
  );
  assert.deepEqual([...cloud.meshes[0].morphs[1].positionOffsets], [0, Math.fround(0.3), 0]);
  assert.deepEqual([...(cloud.meshes[0].texture?.rgba ?? [])], [1, 2, 3, 4, 5, 6, 7, 8]);
  const { alphaMode, alphaCutoff, doubleSided, texture } = (await Asset.open(golden("leaf")))
    .meshes[1];
  assert.deepEqual([alphaMode, alphaCutoff, doubleSided], ["mask", 0.25, true]);
  assert.deepEqual([texture?.mediaType, ...(texture?.encoded ?? [])], ["image/ktx2", 5, 6, 7]);
});

await test("a blend gives each footstep once, and travels between its clips' speeds", () => {
  const hero = new Character(asset);
  const steps: string[] = [];
  hero.onEvent = ({ name }) => steps.push(name);
  hero.usesRootMotion = true;
  for (let frame = 0; frame < 120; ++frame) {
    hero.blend({ walk: 0.4, run: 0.6 });
    hero.update(1 / 60);
  }
  assert.deepEqual(steps, ["left step", "right step", "left step", "right step", "left step"]);
  const speed = Math.hypot(...hero.placement.subarray(0, 3)) / 2;
  assert.ok(speed > 2 && speed < 3.3, `${speed}`);
});

await test("a change of clip is hidden, and then leaves no trace", () => {
  const [faded, cut] = [new Character(asset), new Character(asset)];
  for (const hero of [faded, cut]) {
    hero.usesSprings = false;
    hero.play("wave", { seconds: 1 });
    run(hero, 0.1);
  }
  const before = faded.palette.slice();
  faded.play("run");
  cut.play("run", { fade: 0 });
  faded.update(0.001);
  cut.update(0.001);
  assert.ok(gap(faded.palette, before) < 0.05 && gap(cut.palette, before) > 0.5);
  run(faded, 0.3);
  run(cut, 0.3);
  assert.equal(gap(faded.palette, cut.palette), 0);
});

await test("the Animator follows its parameters", () => {
  const hero = new Character(asset);
  hero.usesRootMotion = true;
  run(hero, 1);
  assert.equal(Math.hypot(...hero.placement.subarray(0, 3)), 0);
  hero.set("pace", 2);
  run(hero, 1);
  assert.ok(Math.hypot(...hero.placement.subarray(0, 3)) > 3);
});

await test("a member of a crowd has a character's palette, even after the memory has grown", () => {
  const hero = new Character(asset);
  hero.usesSprings = false;
  hero.play("walk", { seconds: 0.1, speed: 2 });
  const crowd = new Crowd(asset, 5000);
  crowd.play(4999, "walk", { seconds: 0.1, speed: 2 });
  hero.update(0.7);
  crowd.update(0.7);
  assert.equal(gap(hero.palette, crowd.palettes.subarray(4999 * hero.palette.length)), 0);
  crowd.dispose();
});

await test("a mistake throws, says why, and leaves all else working", async () => {
  await assert.rejects(Asset.open(golden("format2").subarray(0, 500)), /cut short/);
  await assert.rejects(Asset.open(golden("clips")), /together with their character/);
  const leaf = await Asset.open(golden("leaf"));
  const [hero, plant] = [new Character(asset), new Character(leaf)];
  assert.throws(() => {
    hero.play("wlak");
  }, /no clip "wlak"; there are: .*walk/);
  assert.throws(() => {
    hero.update(NaN);
  }, /not a step of time/);
  assert.throws(() => {
    hero.set("pace", NaN);
  }, /NaN/);
  assert.throws(() => hero.skin(9), /no such mesh/);
  assert.throws(() => {
    plant.set("pace", 1);
  }, /has no animator/);
  assert.throws(() => {
    new Crowd(asset, 2).play(2, "walk");
  }, /no member 2/);
  leaf.dispose();
  assert.throws(() => {
    plant.update(0);
  }, /disposed of/);
  hero.update(0.1);
  assert.ok(hero.palette.every(Number.isFinite));
});

await test("a number that makes no sense is refused, and changes nothing", async () => {
  const [hero, twin] = [new Character(asset), new Character(asset)];
  for (const each of [hero, twin]) each.blend({ walk: 1 });
  const crowd = new Crowd(asset, 2);
  const mistakes = [
    hero.play.bind(hero, "run", { speed: Infinity }),
    hero.play.bind(hero, "run", { seconds: NaN }),
    hero.play.bind(hero, "run", { fade: -1 }),
    hero.blend.bind(hero, { walk: NaN }),
    hero.blend.bind(hero, { walk: 1 }, { speed: NaN }),
    hero.blend.bind(hero, { run: 1 }, { fade: NaN }),
    () => hero.skin(0.5),
    () => new Crowd(asset, -1),
    crowd.play.bind(crowd, 0, "run", { speed: NaN }),
    crowd.place.bind(crowd, 0, [1, 2, 3]),
  ];
  for (const mistake of mistakes) assert.throws(mistake, TendonError);
  for (const each of [hero, twin]) run(each, 0.2);
  assert.equal(gap(hero.palette, twin.palette), 0);
  await assert.rejects(Asset.open("hero.tendon" as never), /a Uint8Array, not String/);
});

await test("springs swing at first only on an asset that has some", async () => {
  assert.ok(new Character(asset).usesSprings);
  assert.ok(!new Character(await Asset.open(golden("leaf"))).usesSprings);
});
