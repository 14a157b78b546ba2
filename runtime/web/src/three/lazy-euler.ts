// three.js works out a node's `rotation` each time that its `quaternion` is set, which costs more than
// all else that a bone needs. These angles are worked out only when they are read or written.

import * as THREE from "three";

/** @internal Counts the times that some nodes' quaternions were written without telling them. */
export interface Clock {
  ticks: number;
}

interface State {
  clock: Clock;
  ticks: number;
  quaternion: THREE.Quaternion;
  angles: number[];
}

/** Where an `Euler` keeps its angles. */
const fields = ["_x", "_y", "_z"];
const states = new WeakMap<THREE.Euler, State>();
const fresh = new THREE.Euler();

function anglesOf(euler: THREE.Euler): number[] {
  const state = states.get(euler) as State;
  if (state.ticks !== state.clock.ticks) {
    state.ticks = state.clock.ticks;
    fresh.setFromQuaternion(state.quaternion, euler.order);
    state.angles = [fresh.x, fresh.y, fresh.z];
  }
  return state.angles;
}

const accessors = fields.map((_, axis) => ({
  get(this: THREE.Euler) {
    return anglesOf(this)[axis];
  },
  set(this: THREE.Euler, angle: number) {
    anglesOf(this)[axis] = angle;
  },
}));

/** @internal Returns what makes the node's `rotation` an ordinary one again. */
export function deferEuler({ rotation, quaternion }: THREE.Object3D, clock: Clock): () => void {
  const angles = [rotation.x, rotation.y, rotation.z];
  states.set(rotation, { clock, ticks: clock.ticks, quaternion, angles });
  fields.forEach((field, axis) => Object.defineProperty(rotation, field, accessors[axis]));
  return () => {
    anglesOf(rotation).forEach((value, axis) =>
      Object.defineProperty(rotation, fields[axis], { value, writable: true }),
    );
    states.delete(rotation);
  };
}
