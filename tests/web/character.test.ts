// The whole character: slots, feet, gazes, hands, steering and saves.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { Asset, Character, Crowd, TendonError, type Vector } from "tendon-animation";

import { puppet } from "./puppet.js";
import { assertNear, characterPath, compile, gap, golden, open, run, write } from "./support.js";

const asset = await open(characterPath);

function placeOf(character: Character, joint: string): number[] {
  return [...character.joint(joint)].filter((_, at) => at % 4 === 3);
}

function hearing(character: Character): string[] {
  const heard: string[] = [];
  character.onEvent = ({ kind, name }) => heard.push(`${kind} ${name}`);
  return heard;
}

await test("a blend loops if it is told to, even once it is playing", async () => {
  const dancer = await open(compile("looped", puppet()));
  const [held, looped, late, first] = [0, 1, 2, 3].map(() => new Character(dancer));
  held.blend({ dance: 1 });
  looped.blend({ dance: 1 }, { wrap: "loop" });
  late.blend({ dance: 1 });
  late.blend({ dance: 1 }, { wrap: "loop" });
  first.play("dance");
  first.update(0.25);
  for (const each of [held, looped, late]) each.update(2.25);
  assertNear(looped.palette, first.palette, 1e-4);
  assertNear(late.palette, first.palette, 1e-4);
  assert.ok(gap(held.palette, first.palette) > 1);
});

await test("a step that is slightly negative is no step", () => {
  const [hero, twin, crowd] = [new Character(asset), new Character(asset), new Crowd(asset, 1)];
  for (const each of [hero, twin]) each.play("run", { seconds: 0.2 });
  crowd.play(0, "run", { seconds: 0.2 });
  crowd.update(0);
  const standing = crowd.palettes.slice();
  hero.update(-0.004);
  twin.update(0);
  crowd.update(-0.004);
  assert.deepEqual([gap(hero.palette, twin.palette), gap(crowd.palettes, standing)], [0, 0]);
  assert.throws(hero.update.bind(hero, -1), /-1 is not a step of time/);
});

await test("the Animator tells its parameters and states, and starts afresh after a clip", () => {
  const hero = new Character(asset);
  hero.set("pace", 1.5);
  hero.set("wave", true);
  run(hero, 0.2);
  assert.deepEqual(
    [hero.get("pace"), hero.state(), hero.state(1), hero.state("gesture")],
    [1.5, "move", "wave", "wave"],
  );
  hero.play("run");
  assert.throws(hero.set.bind(hero, "paec", 1), /no parameter "paec"/);
  assert.deepEqual([hero.get("pace"), hero.state()], [0, undefined]);
  hero.set("wave_weight", 1);
  assert.equal(hero.state(), "idle");
  assert.throws(() => hero.state(2), /no layer 2; there are: body, gesture/);
});

await test("one long step gives every event", () => {
  const hero = new Character(asset);
  hero.set("pace", 2);
  hero.update(0.5);
  const heard = hearing(hero);
  hero.update(60);
  const { duration } = asset.clips.filter(({ name }) => name === "run")[0];
  assert.ok(Math.abs(heard.length - (2 * 60) / duration) < 2, `${heard.length}`);
});

await test("a slot plays over its layer alone, and tells how it ends", () => {
  const [hero, twin] = [new Character(asset), new Character(asset)];
  const heard = hearing(hero);
  hero.playSlot("point", { layer: "gesture", fadeIn: 0, start: 0.4 });
  for (const each of [hero, twin]) run(each, 0.1);
  assert.ok(gap(placeOf(hero, "RightHand"), placeOf(twin, "RightHand")) > 0.2);
  assertNear(placeOf(hero, "LeftFoot"), placeOf(twin, "LeftFoot"), 1e-6);
  run(hero, 5);
  hero.playSlot("wave", { layer: 1 });
  run(hero, 5);
  hero.stopSlot({ layer: 1 });
  run(hero, 0.1);
  assert.deepEqual(heard, ["slotFinished point", "slotInterrupted wave"]);
});

await test("a slot holds its last frame, and jumps to and loops a section", () => {
  const [hero, clip] = [new Character(asset), new Character(asset)];
  hero.playSlot("wave", { wrap: "clamp", speed: 4, holds: true });
  clip.play("wave", { wrap: "clamp" });
  for (const each of [hero, clip]) run(each, 6);
  assertNear(placeOf(hero, "RightHand"), placeOf(clip, "RightHand"), 1e-4);

  hero.playSlot("jump");
  run(hero, 0.05);
  const heard = hearing(hero);
  assert.deepEqual(
    [hero.jumpSlot("landing"), hero.jumpSlot("airborne"), hero.loopSlot("airborne")],
    [false, true, true],
  );
  run(hero, 0.1);
  assert.deepEqual(heard, ["inClip airborne"]);
  run(hero, 5);
  assert.ok(!heard.includes("slotFinished jump"));
  hero.loopSlot(null);
  run(hero, 3);
  assert.equal(heard.at(-1), "slotFinished jump");
});

await test("feet stand on the ground that is found, and root motion follows it", () => {
  const [hero, level] = [new Character(asset), new Character(asset)];
  hero.findGround = ({ x }) => ({ height: x > 0 ? 0.2 : 0 });
  for (const each of [hero, level]) run(each, 0.5);
  const lift = (foot: string) => placeOf(hero, foot)[2] - placeOf(level, foot)[2];
  assertNear([lift("LeftFoot"), lift("RightFoot")], [0.2, 0], 0.01);

  hero.findGround = ({ y }) => ({ height: -0.25 * y, normal: { x: 0, y: 0.25, z: 1 } });
  hero.usesRootMotion = true;
  hero.play("walk");
  run(hero, 2);
  const [, y, z] = hero.placement;
  assert.ok(y < -2 && Math.abs(z + 0.25 * y) < 1e-4, `${y} ${z}`);
});

await test("a findGround that throws leaves the character working", () => {
  const hero = new Character(asset);
  hero.findGround = () => assert.fail("no map");
  assert.throws(hero.update.bind(hero, 0.1), /no map/);
  hero.findGround = () => ({ height: NaN });
  assert.throws(hero.update.bind(hero, 0.1), /the ground's height is NaN/);
  hero.findGround = () => undefined;
  hero.update(0.1);
  assert.ok(hero.palette.every(Number.isFinite));
});

await test("a gaze and a hand go to places in the world, over a clip too, and let go", () => {
  const [hero, twin] = [new Character(asset), new Character(asset)];
  for (const each of [hero, twin]) {
    each.usesSprings = false;
    each.play("idle");
  }
  hero.teleport({ x: 10, y: 0, z: 0 });
  const target = { x: 9.8, y: -0.35, z: 1.3 };
  hero.reachFor(1, target, { rotation: { x: 0, y: 0, z: Math.SQRT1_2, w: Math.SQRT1_2 } });
  hero.lookAt({ x: 15, y: -5, z: 1.6 });
  for (const each of [hero, twin]) each.update(0.1);
  assertNear(hero.joint("RightHand"), [0, -1, 0, -0.2, 1, 0, 0, -0.35, 0, 0, 1, 1.3], 1e-3);
  const head = hero.joint("Head"); // It looks along its -Y.
  assertNear([-head[1], -head[5]], [Math.SQRT1_2, -Math.SQRT1_2], 0.05);

  const elbowWith = (pole: Vector) => {
    hero.reachFor(1, target, { pole });
    hero.update(0);
    return placeOf(hero, "RightForeArm")[2];
  };
  assert.ok(elbowWith({ ...target, z: 5 }) > elbowWith({ ...target, z: -5 }) + 0.1);
  hero.reachFor(1, target, { weight: 0 });
  hero.lookAt(target, { weight: 0 });
  hero.update(0);
  assertNear(hero.palette, twin.palette, 1e-6);
});

await test("springs feel a move, but not a teleport", () => {
  const [moved, teleported, still] = [0, 1, 2].map(() => new Character(asset));
  for (const each of [moved, teleported, still]) run(each, 2);
  moved.placement[0] = 0.3;
  teleported.teleport({ x: 0.3, y: 0, z: 0 });
  const away = (each: Character) =>
    Math.abs(placeOf(each, "Plume3")[0] - placeOf(still, "Plume3")[0]);
  for (const each of [moved, teleported, still]) each.update(1 / 60);
  assert.ok(away(moved) > 0.1 && away(teleported) < 0.02, `${away(moved)} ${away(teleported)}`);
  assert.equal(teleported.placement[0], Math.fround(0.3));
});

await test("a steered character goes the way that it is asked to, by the frames that it may use", async () => {
  const wanderer = await Asset.open(golden("wanderer"));
  const [hero, choosy] = [new Character(wanderer), new Character(wanderer)];
  for (const each of [hero, choosy]) {
    each.usesRootMotion = true;
    const filter = each === choosy ? { required: ["late"], excluded: ["early"] } : undefined;
    run(each, 6, () => {
      each.steer({ velocity: { x: 1, y: 0, z: 0 }, filter });
    });
    const [x, , z] = each.placement;
    assert.ok(x > 2.5 && Math.abs(z) < x / 2, `${x} ${z}`);
  }
  assert.ok(gap(hero.palette, choosy.palette) > 0.01);
  const [x, , z] = hero.placement;
  run(hero, 2, () => {
    hero.steer({ position: { x, y: 0, z: z + 1 }, mostDistance: 0.1, responseSeconds: 0.1 });
  });
  assertNear(hero.placement.subarray(0, 3), [x, 0, z + 1], 0.11);
  assert.throws(hero.steer.bind(hero, { filter: { required: ["crouch"] } }), /no tag "crouch"/);
});

const activities: Record<string, (hero: Character) => void> = {
  "the Animator": (hero) => {
    hero.set("pace", 1.4);
    hero.playSlot("wave", { layer: 1 });
  },
  "a clip": (hero) => {
    hero.play("run", { speed: 0.7, wrap: "pingPong" });
  },
  "a blend": (hero) => {
    hero.blend({ walk: 0.3, run: 0.7 }, { speed: 1.2 });
  },
};
for (const [name, start] of Object.entries(activities)) {
  await test(`a save of ${name} goes on with the same bits`, () => {
    const [hero, twin] = [new Character(asset), new Character(asset)];
    for (const each of [hero, twin]) {
      each.usesRootMotion = true;
      each.findGround = ({ y }) => ({ height: 0.1 * y });
    }
    start(hero);
    hero.lookAt({ x: 3, y: -9, z: 1 });
    twin.play("jump");
    run(hero, 1);
    run(twin, 0.1);
    twin.restore(hero.save());
    for (const each of [hero, twin]) run(each, 0.3);
    assert.deepEqual(
      [gap(hero.palette, twin.palette), gap(hero.placement, twin.placement)],
      [0, 0],
    );
  });
}

await test("a save of the native runtime's is restored", async () => {
  const hero = new Character(await Asset.open(golden("walker")));
  hero.restore(readFileSync("tests/golden/walker.character"));
  assertNear(hero.placement.subarray(0, 2), [100, 0], 0.5);
});

await test("a blend that release 1.2 saved is restored", async () => {
  const walker = await Asset.open(golden("walker"));
  const [hero, twin] = [new Character(walker), new Character(walker)];
  hero.blend({ roam: 1 }, { fade: 0, speed: 0.5, wrap: "loop" });
  hero.update(0.6);
  twin.restore(readFileSync("tests/golden/walker.web"));
  for (const each of [hero, twin]) each.update(0.1);
  assert.ok(gap(hero.palette, twin.palette) < 1e-3);
});

await test("a character without an Animator is saved too", async () => {
  const dancer = await open(compile("saved", puppet()));
  const [hero, twin] = [new Character(dancer), new Character(dancer)];
  hero.play("dance");
  hero.update(0.3);
  twin.restore(hero.save());
  for (const each of [hero, twin]) each.update(0.1);
  assert.equal(gap(hero.palette, twin.palette), 0);
});

await test("a save that is restored to a changed asset tells what was lost", async () => {
  const withParameters = async (name: string, parameters: object) => {
    const animator = { parameters, layers: { body: { states: { dance: "dance" } } } };
    const description = write(`${name}.json`, JSON.stringify({ animator }));
    return new Character(await open(compile(name, puppet(), description)));
  };
  const [old, patched] = [
    await withParameters("old", { mood: 1, pace: 0 }),
    await withParameters("patched", { pace: 0 }),
  ];
  old.set("pace", 2);
  const heard = hearing(patched);
  patched.restore(old.save());
  assert.deepEqual([heard, patched.get("pace")], [["parameterLost mood"], 2]);
});

await test("what cannot be done is refused with its reason, and changes nothing", async () => {
  const [hero, twin] = [new Character(asset), new Character(asset)];
  for (const each of [hero, twin]) each.play("walk");
  const plant = new Character(await Asset.open(golden("leaf")));
  const origin = { x: 0, y: 0, z: 0 };
  const saved = twin.save();
  const mistakes: [() => unknown, RegExp][] = [
    [hero.playSlot.bind(hero, "wvae"), /no clip "wvae"/],
    [hero.playSlot.bind(hero, "wave", { layer: "arms" }), /no layer "arms"/],
    [hero.playSlot.bind(hero, "wave", { fadeIn: -1 }), /the fade in is -1/],
    [hero.blend.bind(hero, { run: 1 }, { wrap: "repeat" as never }), /no wrap mode "repeat"/],
    [hero.lookAt.bind(hero, [1, 2, 3] as never), /the x, y or z of the target is NaN/],
    [hero.lookAt.bind(hero, origin, { gaze: 1 }), /no gaze 1: .* declares 1/],
    [hero.reachFor.bind(hero, 2, origin), /no hand 2: .* declares 2/],
    [hero.teleport.bind(hero, { ...origin, y: Infinity }), /the position is Infinity/],
    [hero.steer.bind(hero, {}), /no matching state/],
    [hero.restore.bind(hero, saved.subarray(0, 20)), /not a save/],
    [hero.restore.bind(hero, saved.subarray(0, 200)), /not a save/],
    [hero.restore.bind(hero, plant.save()), /not a save/],
    [hero.restore.bind(hero, "saved" as never), /a Uint8Array, not String/],
    [plant.playSlot.bind(plant, "wave"), /has no animator/],
  ];
  for (const [mistake, reason] of mistakes)
    assert.throws(
      mistake,
      (error) => error instanceof TendonError && reason.test(error.message),
      `${reason}`,
    );
  for (const each of [hero, twin]) run(each, 0.2);
  assert.equal(gap(hero.palette, twin.palette), 0);
});
