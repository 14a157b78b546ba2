// An asset's skeleton, as three.js matrices.

import * as THREE from "three";

import type { Asset } from "../asset.js";
import { TendonMatrix3x4, TendonMorph, TendonSkinEntry } from "../layout.js";
import { allocate, floatsAt } from "../memory.js";
import { type Address, native } from "../native.js";
import { Members } from "../struct.js";
import { originOf } from "./matrices.js";

/** @internal Each list has an element for each joint. Parents come before their children. */
export interface Rig {
  /** -1 for a root. */
  parents: number[];
  /** From the joint's space to the model's, at rest. */
  rest: THREE.Matrix4[];
  /** A joint has one for each space that meshes are bound to it in, and none if it moves no vertex. */
  inverseBinds: THREE.Matrix4[][];
  /** How far the furthest joint rests from the origin, or else 1. */
  size: number;
  channelsAtRest: number[];
  /** Those that drive morph targets. */
  morphChannels: Set<number>;
}

/** @internal From three rows of four. */
export function fromRows(rows: Float32Array, target = new THREE.Matrix4()): THREE.Matrix4 {
  // Not by `fromArray` of a spread. Once V8 has seen such an array there, it boxes the numbers of
  // every matrix that is cloned, and all sums on those take several times as long.
  const [a, b, c, d, e, f, g, h, i, j, k, l] = rows;
  return target.set(a, b, c, d, e, f, g, h, i, j, k, l, 0, 0, 0, 1);
}

/** @internal */
export function toRows(matrix: THREE.Matrix4): number[] {
  return matrix.clone().transpose().elements.slice(0, 12);
}

function readMorphChannels(asset: Address): Set<number> {
  const channels = new Set<number>();
  for (let mesh = 0; mesh < native.tendon_mesh_count(asset); ++mesh) {
    for (let index = 0; index < native.tendon_morph_count(asset, mesh); ++index) {
      const morph = Members.of(TendonMorph, (result) => {
        native.tendon_morph(result, asset, mesh, index);
      });
      channels.add(morph.word("channel"));
    }
  }
  return channels;
}

function readRig(asset: Asset): Rig {
  const { handle, joints } = asset;
  const [pose] = asset.sparePoses;
  const matrices = allocate(joints.length * TendonMatrix3x4.sizeof);
  native.tendon_pose_reset(pose);
  native.tendon_to_model_space(pose, matrices, joints.length);
  const rest = joints.map((_, joint) =>
    fromRows(floatsAt(matrices + joint * TendonMatrix3x4.sizeof, 12)),
  );
  native.free(matrices);
  const inverseBinds = joints.map((): THREE.Matrix4[] => []);
  for (let index = 0; index < asset.paletteSize; ++index) {
    const entry = Members.of(TendonSkinEntry, (result) => {
      native.tendon_skin_entry(result, handle, index);
    });
    inverseBinds[entry.word("joint")].push(fromRows(entry.floats("joint_from_mesh", 12)));
  }
  return {
    parents: joints.map((_, joint) => native.tendon_joint_parent(handle, joint)),
    rest,
    inverseBinds,
    size: Math.max(...rest.map((matrix) => originOf(matrix).length())) || 1,
    morphChannels: readMorphChannels(handle),
    channelsAtRest: asset.channels.map((_, channel) => native.tendon_pose_channel(pose, channel)),
  };
}

const rigs = new WeakMap<Asset, Rig>();

/** @internal It is read once for each asset, so change none of it. */
export function rigOf(asset: Asset): Rig {
  const rig = rigs.get(asset) ?? readRig(asset);
  rigs.set(asset, rig);
  return rig;
}
