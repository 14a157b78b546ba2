// Finds where a clip takes a character, and how much room it needs there.

import type { Asset, ClipInfo } from "tendon-animation";
import { Figure } from "tendon-animation/three";
import * as THREE from "three";

/** As most clips are keyed. A long one gets fewer, so that the wait stays under a second. */
const samplesInSecond = 30;
const mostSteps = 1024;

// The lengths below are fractions of the figure's size, which is the longest side of its box.
/** A figure's middle moves about 0.5 when it falls, and 0.7 in a walk's cycle. */
const leastTravel = 0.6;
/** How far it may stray from the path. With less, the path would shake with its swinging limbs. */
const mostStray = 0.2;
/** Real clips put a weapon or a shoulder up to 0.12 under the ground that they were made for. */
const deepestDip = 0.15;
/** A planted sole rises and falls by less than this, which is 9 mm on a person. */
const mostWobble = 0.005;

export function longestSide(box: THREE.Box3): number {
  return Math.max(...box.getSize(new THREE.Vector3()).toArray());
}

/** The box around the vertices at even steps from a clip's start to its end. */
function sampleBoxes(asset: Asset, clip: ClipInfo | undefined, steps: number): THREE.Box3[] {
  const figure = new Figure(asset);
  figure.character.usesSprings = false;
  figure.updateMatrixWorld();
  if (clip) figure.character.play(clip.name, { wrap: "clamp" });
  const boxes = Array.from({ length: steps + 1 }, (_, step) => {
    figure.update(clip && step > 0 ? clip.duration / steps : 0);
    const box = new THREE.Box3();
    figure.meshes.forEach(({ matrixWorld }, mesh) => {
      const positions = figure.character.skin(mesh);
      box.union(new THREE.Box3().setFromArray(positions).applyMatrix4(matrixWorld));
    });
    return box;
  });
  figure.dispose();
  return boxes;
}

/**
 * The height of the ground. Where the figure's lowest point rests at one height for a third of the
 * clip, it is that height, so that a weapon that dips does not lift the feet. Otherwise, or if the
 * figure sinks far below that, it is the lowest that the figure gets.
 */
function findGround(boxes: THREE.Box3[], size: number): number {
  const lows = boxes.map((box) => box.min.y).sort((a, b) => a - b);
  const third = Math.floor(lows.length / 3);
  const rest = lows.find((low, index) => lows[index + third] - low < mostWobble * size) ?? lows[0];
  return rest - lows[0] < deepestDip * size ? rest : lows[0];
}

/** All of it is in a `Figure`'s own space. With no clip, it is of the rest pose. */
export class Track {
  /** Whether the clip carries the character away, as a walk does whose root motion was left in. */
  readonly travels: boolean;
  /** Holds the character from the ground up through the whole clip, with `travelAt` taken off. */
  readonly box = new THREE.Box3();

  /** Points on the ground, at even times. */
  #path = [new THREE.Vector3(), new THREE.Vector3()];

  constructor(asset: Asset, clip?: ClipInfo) {
    const wanted = THREE.MathUtils.clamp((clip?.duration ?? 0) * samplesInSecond, 1, mostSteps);
    const steps = THREE.MathUtils.ceilPowerOfTwo(wanted);
    const boxes = sampleBoxes(asset, clip, steps);
    const size = Math.max(...boxes.map(longestSide));
    const middles = boxes.map((box) => box.getCenter(new THREE.Vector3()).setY(0));
    this.travels = longestSide(new THREE.Box3().setFromPoints(middles)) > leastTravel * size;

    // The path starts as one straight leg. Its legs are halved until it stays near the figure.
    const strays = (middle: THREE.Vector3, step: number) =>
      middle.distanceTo(this.travelAt(step / steps)) > mostStray * size;
    for (let stride = steps; this.travels && stride >= 1; stride /= 2) {
      this.#path = middles.filter((_, step) => step % stride === 0);
      if (!middles.some(strays)) break;
    }
    boxes.forEach((box, step) =>
      this.box.union(box.translate(this.travelAt(step / steps).negate())),
    );
    this.box.min.y = findGround(boxes, size);
  }

  /** How far the character has been carried at this fraction of the clip. */
  travelAt(fraction: number): THREE.Vector3 {
    const legs = this.#path.length - 1;
    const leg = Math.min(Math.floor(fraction * legs), legs - 1);
    return this.#path[leg].clone().lerp(this.#path[leg + 1], fraction * legs - leg);
  }
}
