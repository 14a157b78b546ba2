// Where the page puts a character and its crowd. This needs no browser.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";

import { Asset } from "tendon-animation";
import * as THREE from "three";

import { Show } from "../../demo/web/show.js";
import { type Brick, compile, compileBrick, stray } from "./page-blobs.js";

/** Metres as shown: what a limb can move between two of the page's samples. */
const slack = 0.02;

/** By three.js's own skinning, which the page does not use to measure. */
function figureBox(show: Show): THREE.Box3 {
  show.updateMatrixWorld();
  return new THREE.Box3().setFromObject(show.figure, true);
}

/** Each member's box, from the palettes that are drawn. A brick has one joint. */
function memberBoxes({ asset, crowd, crowdSize }: Show): THREE.Box3[] {
  const [{ positions, entries }] = asset.meshes;
  return Array.from({ length: crowdSize }, (_, member) => {
    const first = 12 * (member * asset.paletteSize + entries[0][0]);
    const rows = [...crowd.crowd.palettes.subarray(first, first + 12), 0, 0, 0, 1];
    const matrix = new THREE.Matrix4().fromArray(rows).transpose();
    return new THREE.Box3().setFromArray(positions).applyMatrix4(matrix);
  });
}

/** Plays two laps, in steps that land on a lap's end and mostly miss the page's samples. */
function watch<Seen>(
  show: Show,
  clip: string,
  asCrowd: boolean,
  see: (show: Show) => Seen,
): Seen[] {
  const info = show.asset.clips.find(({ name }) => name === clip);
  assert.ok(info);
  show.play(info, asCrowd);
  return Array.from({ length: 2 * 23 }, () => {
    show.update(info.duration / 23);
    return see(show);
  });
}

async function showOf(name: string, brick: Brick): Promise<Show> {
  return new Show(await Asset.open(compileBrick(name, brick)), 7);
}

function lowest(boxes: THREE.Box3[]): number {
  return Math.min(...boxes.map(({ min }) => min.y));
}

function assertStaysInView(show: Show): void {
  for (const { name } of show.asset.clips) {
    const boxes = watch(show, name, false, figureBox);
    const view = show.bounds.clone().expandByScalar(slack);
    for (const box of boxes) {
      assert.ok(view.containsBox(box), `${name} leaves the view`);
      const filled = box.min.distanceTo(box.max) / view.min.distanceTo(view.max);
      assert.ok(filled > 0.6, `${name} fills ${filled} of the view`);
    }
    assert.ok(Math.abs(lowest(boxes)) < slack, `${name} is ${lowest(boxes)} above the ground`);
  }
}

await test("a character that stands far off and travels stays in view and on the ground", async () => {
  assertStaysInView(await showOf("stray", stray));
  assertStaysInView(await showOf("turned", { ...stray, flags: ["--up", "z", "--scale", "100"] }));
});

const rabbit = "../shared/data/compressed/Rabbit/Rabbit.glb";
await test(
  "so does a real rabbit",
  { skip: !existsSync(rabbit) && `${rabbit} is missing` },
  async () => {
    assertStaysInView(new Show(await Asset.open(compile("rabbit", rabbit, "--trim")), 1));
  },
);

await test("a clip that only sways is shown as it is, so that its feet do not slide", async () => {
  const sway: Brick["clips"] = {
    sway: [
      [0, 0.5, 0],
      [0.3, 0.5, 0],
    ],
  };
  const show = await showOf("sway", { clips: sway });
  const places = watch(show, "sway", false, ({ figure }) => figure.position.toArray().join());
  assert.equal(new Set(places).size, 1);
  const lefts = watch(show, "sway", false, figureBox).map(({ min }) => min.x);
  assert.ok(Math.max(...lefts) - Math.min(...lefts) > 0.3);
});

await test("the ground is where a character stands for a small dip, and below a deep one", async () => {
  const dip = (depth: number) => [2, 2, 2 - depth].map((y): [0, number, 0] => [0, y, 0]);
  const show = await showOf("dip", { clips: { small: dip(0.1), deep: dip(0.8) } });
  assert.ok(Math.abs(watch(show, "small", false, figureBox)[0].min.y) < slack);
  const deep = lowest(watch(show, "deep", false, figureBox));
  assert.ok(deep > -slack && deep < 0.1, `${deep}`);
});

await test("a crowd stays in view and on the ground, and is spaced by its members' size", async () => {
  const show = await showOf("stray", stray);
  for (const clip of ["dash", "wander"]) {
    const frames = watch(show, clip, true, memberBoxes);
    const view = show.bounds.clone().expandByScalar(slack);
    for (const boxes of frames)
      boxes.forEach((box, member) => {
        assert.ok(view.containsBox(box), `${clip} takes member ${member} out of view`);
        assert.ok(!boxes.slice(0, member).some((other) => other.intersectsBox(box)));
      });
    assert.ok(Math.abs(lowest(frames.flat())) < slack);
  }
  // The brick is three times as long as it is wide, and its neighbours are near on both sides.
  const [[first, ...others]] = watch(show, "dash", true, memberBoxes);
  const behind = others.find(({ min }) => Math.abs(min.x - first.min.x) < slack);
  for (const space of [others[0].min.x - first.max.x, first.min.z - (behind?.max.z ?? NaN)])
    assert.ok(space > 0.2 && space < 0.5, `${space}`);
});
