import type * as THREE from "three";

import type { Asset } from "../asset.js";
import { Character } from "../character.js";
import { TendonMatrix3x4 } from "../layout.js";
import { floatsAt, Resource, TendonError } from "../memory.js";
import { type Address, native } from "../native.js";
import { finishBones, takeOverPlacing } from "./affine.js";
import { BoneMatrices } from "./bone-matrices.js";
import { Bounds } from "./bounds.js";
import { Channels } from "./channels.js";
import { fbxFromModel, pairScaleHelpers } from "./fbx-loader.js";
import { Fit } from "./fit.js";
import { identity } from "./matrices.js";
import { inverseBindsOf, isCopyOfParent, isSkinned, nameInFile, nodesOf } from "./model.js";
import { Nodes } from "./nodes.js";
import { Pairing } from "./pairing.js";
import { Patches } from "./patches.js";
import { findNodes, Pruning } from "./pruning.js";
import { rigOf, toRows } from "./rig.js";
import { Skin } from "./skins.js";
import { Stand, uprightOf } from "./stand.js";

export interface MixerOptions {
  /**
   * Which bones' `position`, `quaternion` and `scale` are kept up to date. With "all", the default,
   * three.js skins by the bones, so you can still turn them after `update`. A list is faster: only the
   * bones that it names, those with something attached, and their ancestors are kept, and only to be
   * read.
   */
  bones?: "all" | readonly string[];
}

/** What Tendon's importer and exporter add to say what one node cannot. They need no partner. */
const helper = /\.(shear|scale|instance\d+|bind\d+)$/;
/** How many names a message gives of a list. */
const namesShown = 4;
const driven = new WeakSet<THREE.Object3D>();

function some(names: readonly string[]): string {
  const shown = names.slice(0, namesShown).map((name) => `"${name}"`);
  return [...shown, ...(names.length > namesShown ? ["..."] : [])].join(", ") || "none";
}

/** `channels` is how many of those have a target. A model of morph targets alone needs no joint. */
function requirePairs({ root, names, joints, inverseBinds }: Pairing, channels: number): void {
  const nodes = nodesOf(root);
  if (inverseBinds.size > 0 && !nodes.some((node) => inverseBinds.has(node))) {
    throw new TendonError(
      "the model's bones are not beneath this root: give the whole scene, and copy one with SkeletonUtils.clone",
    );
  }
  if (joints.size + channels > 0) return;
  const nodeNames = nodes
    .slice(1)
    .map(({ name }) => name)
    .filter(Boolean);
  throw new TendonError(
    `no joint of the asset has the name of a node of the model; its joints are ${some(names)}, and the nodes are ${some(nodeNames)}`,
  );
}

function unpairedOf(pairing: Pairing): string[] {
  const { root, names, nodes, joints, inverseBinds } = pairing;
  // The root is the program's to move, and a skinned mesh goes by its bones alone.
  const undriven = [root, ...nodesOf(root).filter(isSkinned)].map(
    (node) => nameInFile(node) ?? node.name,
  );
  const bones = [...inverseBinds.keys()].filter(
    (bone) => bone !== root && !joints.has(bone) && !isCopyOfParent(bone),
  );
  return [
    ...names.filter((name, joint) => !nodes[joint] && !undriven.includes(name)),
    ...bones.map((bone) => nameInFile(bone) ?? bone.name),
  ].filter((name) => !helper.test(name));
}

/**
 * Plays an asset on a model of your own, in place of `THREE.AnimationMixer`. Nodes are paired with
 * joints by name. The model keeps its meshes, its materials and all that hangs from its bones.
 */
export class Mixer {
  /** Tell this what to play. With `usesRootMotion`, it moves the root. */
  readonly character: Character;
  /**
   * The asset's joints that have no node, the model's bones that have no joint, and the asset's morph
   * channels that have no target. Such a bone follows its parent.
   */
  readonly unpaired: readonly string[];

  /** Each joint's matrix in model space, and then the identity. */
  #model: Address;
  #nodes: Nodes;
  #channels: Channels;
  #bounds: Bounds;
  #skins: Skin[];

  /** `root` holds the bones and the meshes, as `gltf.scene` does. It is yours to place. */
  constructor(root: THREE.Object3D, asset: Asset, { bones = "all" }: MixerOptions = {}) {
    if (!("isObject3D" in Object(root)))
      throw new TendonError("a mixer's root must be an Object3D, such as gltf.scene");
    if (bones !== "all" && !Array.isArray(bones))
      throw new TendonError('bones must be "all" or a list of names');
    asset.requireAlive();
    const pairing = new Pairing(root, asset.joints, rigOf(asset), inverseBindsOf(root));
    if ([...pairing.joints.keys()].some((node) => driven.has(node)))
      throw new TendonError("another mixer drives this model: dispose of it, or clone the model");
    const patches = new Patches();
    this.#channels = new Channels(asset.channels, pairing, patches);
    requirePairs(pairing, this.#channels.count);
    const named = bones === "all" ? undefined : findNodes(bones, pairing);
    this.unpaired = [...unpairedOf(pairing), ...this.#channels.unpaired];

    const character = (this.character = new Character(asset));
    const own = <Part extends Resource>(part: Part) => (part.belongTo(character), part);
    pairScaleHelpers(pairing, patches);
    const paired = [...pairing.joints.keys()];
    character.atEnd(() => {
      patches.undo();
      for (const node of paired) driven.delete(node);
    });
    for (const node of paired) driven.add(node);
    this.#model = character.bytes((asset.joints.length + 1) * TendonMatrix3x4.sizeof);
    floatsAt(this.#model + asset.joints.length * TendonMatrix3x4.sizeof, 12).set(toRows(identity));

    const fit = new Fit(pairing, fbxFromModel(root, asset) ?? uprightOf(asset));
    const meshes = nodesOf(root)
      .filter(isSkinned)
      .filter(({ skeleton }) => skeleton.bones.some((bone) => pairing.joints.has(bone)));
    this.#nodes = own(new Nodes(fit, patches));
    this.#bounds = own(
      new Bounds(meshes, fit, patches, () => {
        this.#noteMove();
      }),
    );
    const skins = (this.#skins = Skin.allOf(meshes));
    takeOverPlacing(skins, patches);
    if (named) {
      for (const skin of skins) own(new BoneMatrices(skin, fit, this.#model, patches));
      const rig = [...paired, ...skins.flatMap(({ skeleton }) => skeleton.bones)];
      new Pruning(root, rig, named, patches, (kept) => {
        this.#nodes.choose((node) => kept.has(node));
        this.#show();
      });
    } else {
      this.#nodes.choose(() => true);
      for (const skin of skins) {
        const matrices = new Float32Array(16 * skin.skeleton.bones.length);
        skin.updateBy(() => finishBones(skin.skeleton, matrices), patches);
      }
    }
    character.standIn(
      new Stand(root, asset, fit.rootFromModel, () => {
        this.#show();
      }),
    );
  }

  /** Moves time on. Call it once in each frame. */
  update(seconds: number): void {
    this.character.update(seconds);
  }

  /** Gives the model back as it was. Its root stays where it has got to. */
  dispose(): void {
    this.character.dispose();
  }

  #show(): void {
    const { pose, asset } = this.character;
    native.tendon_to_model_space(pose, this.#model, asset.joints.length);
    this.#nodes.write(pose, this.#model);
    this.#channels.write(pose);
    this.#bounds.measure(this.#model);
    this.#noteMove();
  }

  #noteMove(): void {
    for (const skin of this.#skins) ++skin.version;
  }
}
