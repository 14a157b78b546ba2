// Small sums on three.js's matrices, for fitting one skeleton to another.

import * as THREE from "three";

/** Of a matrix's own size. Two files of one rig differ by rounding, and by this much at most. */
const matrixTolerance = 2e-4;

/** @internal */
export const identity = new THREE.Matrix4();

/** @internal */
export function product(...matrices: THREE.Matrix4[]): THREE.Matrix4 {
  return matrices.reduce((result, matrix) => result.multiply(matrix), new THREE.Matrix4());
}

/** @internal */
export function inverse(matrix: THREE.Matrix4): THREE.Matrix4 {
  return matrix.clone().invert();
}

/** @internal */
export function originOf(matrix: THREE.Matrix4): THREE.Vector3 {
  return new THREE.Vector3().setFromMatrixPosition(matrix);
}

/** @internal */
export function scaling(scale: number): THREE.Matrix4 {
  return new THREE.Matrix4().makeScale(scale, scale, scale);
}

/** @internal Whether they take all that is within `reach` of the origin to the same places. */
export function areAlike(a: THREE.Matrix4, b: THREE.Matrix4, reach: number): boolean {
  const axes = matrixTolerance * a.getMaxScaleOnAxis();
  const origins = axes * reach + matrixTolerance * originOf(a).length();
  return a.elements.every(
    (value, at) => Math.abs(value - b.elements[at]) <= (at < 12 ? axes : origins),
  );
}

/** @internal */
export function median(values: number[]): number | undefined {
  return values.sort((a, b) => a - b).at(values.length >> 1);
}

/** @internal The first of those that cost least. A later one must be cheaper by `margin` to win. */
export function cheapest<Item>(items: Item[], cost: (item: Item) => number, margin = 0): Item {
  let [best, least] = [items[0], Infinity];
  for (const item of items) {
    const own = cost(item);
    if (own < least - margin) [best, least] = [item, own];
  }
  return best;
}

/** @internal The 24 rotations that take axes to axes, as tools differ by. The identity is first. */
export function axisTurns(): THREE.Matrix4[] {
  const axes = [1, -1].flatMap((sign) =>
    [0, 1, 2].map((axis) => new THREE.Vector3().setComponent(axis, sign)),
  );
  return axes.flatMap((x) =>
    axes
      .filter((y) => x.dot(y) === 0)
      .map((y) => new THREE.Matrix4().makeBasis(x, y, x.clone().cross(y))),
  );
}

/**
 * @internal The rotation that turns the longest of some vectors onto its partner, and then twists
 * about that for the one that is furthest from its line.
 */
export function turnOnto(pairs: [from: THREE.Vector3, to: THREE.Vector3][]): THREE.Matrix4 {
  const direction = (vector: THREE.Vector3) => vector.clone().normalize();
  const [from, to] = cheapest(pairs, ([vector]) => -vector.length());
  const axis = direction(to);
  const turn = new THREE.Quaternion().setFromUnitVectors(direction(from), axis);
  const [sideFrom, sideTo] = cheapest(pairs, ([vector]) => -vector.clone().cross(from).length());
  const a = sideFrom.clone().applyQuaternion(turn).projectOnPlane(axis);
  const b = sideTo.clone().projectOnPlane(axis);
  // Nearer the line than this, rounding would decide the twist.
  const isAside = a.length() > 0.01 * from.length();
  const twist = isAside ? Math.atan2(a.clone().cross(b).dot(axis), a.dot(b)) : 0;
  turn.premultiply(new THREE.Quaternion().setFromAxisAngle(axis, twist));
  return new THREE.Matrix4().makeRotationFromQuaternion(turn);
}
