// Finds each bone's offset: the constant matrix from the bone's space to its joint's. It is the
// identity unless the two were written with other axes, units or pivots.

import * as THREE from "three";

import {
  axisTurns,
  cheapest,
  inverse,
  median,
  originOf,
  product,
  scaling,
  turnOnto,
} from "./matrices.js";

/** @internal One bone and its joint, each in a pose of its own skeleton. */
export interface Link {
  node: THREE.Object3D;
  bone: THREE.Matrix4;
  joint: THREE.Matrix4;
  /** It comes earlier in the list. */
  parent: Link | undefined;
}

/** @internal How an asset's pose lies on a model's. */
export interface Overlay {
  links: Link[];
  /** A rotation, a scale and a translation. */
  bonesFromJoints: THREE.Matrix4;
  /** How far the joints then are from their bones on average, in sizes of the figure. */
  error: number;
}

/** In sizes of the figure. It is 2 mm on a person: more than rounding, less than another pose. */
export const placeTolerance = 1e-3;
/** Radians. Two figures of one rig may have other proportions. */
const directionTolerance = 0.1;
/**
 * Radians. A pose of a 3ds Max Biped slides its spine, thighs and collar bones round their parents, by
 * up to 0.5 in a wolf's walk. Other axes mostly differ by a quarter turn, of which this is half.
 */
const furthestSlide = Math.PI / 4;

function spanOf(link: Link, from: Link): [THREE.Vector3, THREE.Vector3] {
  return [
    originOf(link.joint).sub(originOf(from.joint)),
    originOf(link.bone).sub(originOf(from.bone)),
  ];
}

function haveLength(span: [THREE.Vector3, THREE.Vector3]): boolean {
  return span.every((vector) => vector.lengthSq() > 0);
}

/** The lengths of bones are the same in any pose. */
function scaleOf(spans: [THREE.Vector3, THREE.Vector3][]): number | undefined {
  return median(spans.filter(haveLength).map(([from, to]) => to.length() / from.length()));
}

/**
 * @internal What the links' places leave open, such as the twist of a straight chain, is such that the
 * first bone has its joint's axes, or else as in `likely`.
 */
export function overlay(links: Link[], likely: THREE.Matrix4): Overlay {
  const [first] = links;
  const spans = links.map((link) => spanOf(link, first));
  const size = Math.max(...spans.map(([, to]) => to.length())) || 1;
  const scale =
    scaleOf(links.map((link) => spanOf(link, link.parent ?? first))) ?? likely.getMaxScaleOnAxis();
  const shiftsOf = (turn: THREE.Matrix4) =>
    links.map(({ bone, joint }) =>
      originOf(bone).sub(originOf(joint).applyMatrix4(turn).multiplyScalar(scale)),
    );
  const errorOf = (turn: THREE.Matrix4) => {
    const shifts = shiftsOf(turn);
    const mean = shifts
      .reduce((sum, shift) => sum.add(shift), new THREE.Vector3())
      .divideScalar(links.length);
    return shifts.reduce((sum, shift) => sum + shift.distanceTo(mean), 0) / links.length / size;
  };
  const guesses = [product(first.bone, inverse(first.joint)), likely];
  let turn = cheapest(
    [...guesses.map((guess) => new THREE.Matrix4().extractRotation(guess)), ...axisTurns()],
    errorOf,
    placeTolerance / 10,
  );
  // Any other rotation is believed only if it leaves nothing to explain.
  if (errorOf(turn) > placeTolerance && errorOf(turnOnto(spans)) <= placeTolerance)
    turn = turnOnto(spans);

  // Limbs may be posed differently, so the shift is the one that most bones agree on.
  const shifts = shiftsOf(turn);
  const votesFor = (shift: THREE.Vector3) =>
    shifts.filter((each) => each.distanceTo(shift) < placeTolerance * size).length;
  const popular = cheapest(shifts, (shift) => -votesFor(shift));
  const bonesFromJoints = product(turn, scaling(scale));
  if (votesFor(popular) > 1 || links.length === 1) bonesFromJoints.setPosition(popular);
  return { links, bonesFromJoints, error: errorOf(turn) };
}

/**
 * @internal The offsets at which the two poses are one. Where they differ, as an A-pose does from a
 * T-pose, each joint is first turned to point as its bone does.
 */
export function offsetsOf({
  links,
  bonesFromJoints,
  error,
}: Overlay): Map<THREE.Object3D, THREE.Matrix4> {
  const moves = new Map<Link | undefined, THREE.Matrix4>([[undefined, bonesFromJoints]]);
  const offsets = new Map<THREE.Object3D, THREE.Matrix4>();
  for (const link of links) {
    let move = moves.get(link.parent) ?? bonesFromJoints;
    const pivot = originOf(link.joint).applyMatrix4(move);
    const spans = (error > placeTolerance / 10 ? links : [])
      .filter(({ parent }) => parent === link)
      .map((child): [THREE.Vector3, THREE.Vector3] => [
        originOf(child.joint).applyMatrix4(move).sub(pivot),
        spanOf(child, link)[1],
      ])
      // With another length, it is the child's pivot that differs, and not the pose.
      .filter(([from, to]) => Math.abs(from.length() - to.length()) < placeTolerance * to.length());
    if (spans.length > 0) {
      const turn = turnOnto(spans);
      move = product(turn.setPosition(pivot.clone().sub(pivot.clone().applyMatrix4(turn))), move);
    }
    moves.set(link, move);
    offsets.set(link.node, product(inverse(product(move, link.joint)), link.bone));
  }
  return offsets;
}

/**
 * @internal One offset for all, if most bones lie from their parents as their joints do. That holds for
 * one rig in any two poses, such as a model's own and that of a file of clips.
 */
export function sharedOffset(links: Link[]): THREE.Matrix4 | undefined {
  const spans = links
    .flatMap(({ bone, joint, parent }): [THREE.Vector3, THREE.Vector3][] =>
      parent
        ? [
            [
              originOf(product(inverse(parent.bone), bone)),
              originOf(product(inverse(parent.joint), joint)),
            ],
          ]
        : [],
    )
    .filter(haveLength);
  const missesOf = (turn: THREE.Matrix4, angle = directionTolerance) =>
    spans.filter(([from, to]) => from.clone().applyMatrix4(turn).angleTo(to) > angle).length;
  const turn = cheapest(axisTurns(), missesOf);
  // A pose may move the hips anywhere from the root.
  return missesOf(turn, furthestSlide) <= 1 && spans.length > 2 * missesOf(turn)
    ? product(turn, scaling(scaleOf(spans) ?? 1))
    : undefined;
}
