// Gives an asset's channels to a model: morph weights, three-vrm's expressions, and visibility.

import type * as THREE from "three";

import { type Address, native } from "../native.js";
import { isBone, isMesh, isSkinned, nameInFile, nodesOf, plain } from "./model.js";
import { type Pairing, unnamed } from "./pairing.js";
import type { Patches } from "./patches.js";

interface Target {
  channel: number;
  last: number;
  write: (value: number) => void;
}

/** three-vrm keeps one of these in the scene for each expression. */
interface Expression extends THREE.Object3D {
  expressionName: string;
  weight: number;
}

function isExpression(node: THREE.Object3D): node is Expression {
  return node.type === "VRMExpression";
}

/** The object of the file's node that held a mesh. A loader may put a mesh, or its parts, beneath that. */
function holderOf(mesh: THREE.Mesh, { joints }: Pairing): THREE.Object3D {
  const isNode = (node: THREE.Object3D) => nameInFile(node) !== undefined || joints.has(node);
  const { parent } = mesh;
  if (isNode(mesh) || !parent) return mesh;
  if (isBone(parent)) return isSkinned(mesh) ? mesh : parent;
  const hasParts = parent.children.length > 1 && parent.children.every(isSkinned);
  return parent.type === "Group" && (isNode(parent) || hasParts) ? parent : mesh;
}

/**
 * For each holder, what the importer would call its morph target of a given name. It puts the node's
 * name first, and numbers the second of two that are then equal.
 */
function namersOf(holders: Set<THREE.Object3D>, channels: readonly string[], pairing: Pairing) {
  const numberOf = (name: string) => Number(unnamed.exec(name)?.[1]);
  const spareNames = [...new Set(channels.map((name) => name.split(".")[0]))]
    .filter((name) => unnamed.test(name) && !pairing.names.includes(name))
    .sort((a, b) => numberOf(a) - numberOf(b));
  const uses = new Map<string, number>();
  return new Map(
    [...holders].map((holder) => {
      const name =
        pairing.nameOf(holder) ?? nameInFile(holder) ?? spareNames.shift() ?? holder.name;
      const use = (uses.get(name) ?? 0) + 1;
      uses.set(name, use);
      return [holder, (target: string) => `${name}.${target}${use > 1 ? `_${use}` : ""}`];
    }),
  );
}

/** @internal */
export class Channels {
  /** The channels of the asset's morph targets that the model has no use for. */
  readonly unpaired: string[];

  #targets: Target[] = [];
  #byName: Map<string, number>;

  constructor(
    private names: readonly string[],
    private pairing: Pairing,
    private patches: Patches,
  ) {
    this.#byName = new Map(names.map((name, channel) => [plain(name), channel]));
    const nodes = nodesOf(pairing.root);
    this.#addMorphs(nodes.filter(isMesh).filter((mesh) => mesh.morphTargetInfluences));
    for (const node of nodes) {
      if (isExpression(node))
        this.#add(this.#find(`expression.${node.expressionName}`), node, "weight", Number);
      const channel = this.#find(`${pairing.nameOf(node) ?? nameInFile(node) ?? ""}.visibility`);
      this.#add(channel, node, "visible", (value) => value >= 0.5, 1);
    }
    const used = new Set(this.#targets.map(({ channel }) => channel));
    this.unpaired = names.filter(
      (_, channel) => pairing.rig.morphChannels.has(channel) && !used.has(channel),
    );
  }

  get count(): number {
    return this.#targets.length;
  }

  /** Only what changes is written, so what no clip moves stays the program's to set. */
  write(pose: Address): void {
    for (const target of this.#targets) {
      const value = native.tendon_pose_channel(pose, target.channel);
      if (value !== target.last) target.write((target.last = value));
    }
  }

  #find(name: string): number | undefined {
    return this.#byName.get(plain(name));
  }

  #addMorphs(meshes: THREE.Mesh[]): void {
    const { names, pairing } = this;
    const namers = namersOf(new Set(meshes.map((mesh) => holderOf(mesh, pairing))), names, pairing);
    for (const mesh of meshes) {
      const fullName = namers.get(holderOf(mesh, pairing)) ?? String;
      const weights = mesh.morphTargetInfluences ?? [];
      for (const [name, index] of Object.entries(mesh.morphTargetDictionary ?? {})) {
        // Another file may have another name for the holder, such as that of a deformer.
        const endingSo = names.filter((each) => each.endsWith(`.${name}`));
        const choices = [
          fullName(name),
          fullName(`weight${index}`),
          name,
          ...(endingSo.length === 1 ? endingSo : []),
        ];
        const channel = choices.map((each) => this.#find(each)).find((each) => each !== undefined);
        this.#add(channel, weights, index, Number);
      }
    }
  }

  /** Nothing is written while the channel stays at `last`. */
  #add<Holder, Key extends keyof Holder>(
    channel: number | undefined,
    holder: Holder,
    key: Key,
    convert: (value: number) => Holder[Key],
    last?: number,
  ): void {
    if (channel === undefined) return;
    let isWritten = false;
    const write = (value: number) => {
      const first = holder[key];
      if (!isWritten) this.patches.atUndo(() => (holder[key] = first));
      isWritten = true;
      holder[key] = convert(value);
    };
    this.#targets.push({ channel, last: last ?? this.pairing.rig.channelsAtRest[channel], write });
  }
}
