// Finds the object of a program's model that each of an asset's joints stands for.

import type * as THREE from "three";

import { areAlike, cheapest, identity, inverse, originOf, product, scaling } from "./matrices.js";
import { isBone, isCopyOfParent, isSkinned, nameInFile, nodesOf, plain } from "./model.js";
import type { Rig } from "./rig.js";

/** @internal What the importer calls a node of a glTF file that has no name. */
export const unnamed = /^node_(\d+)$/;

/** Without its namespace, and whatever its case. */
function loose(name: string): string {
  return plain(name.replace(/^.*[:|]/, "")).toLowerCase();
}

/** glTF ignores such a node's transform, so it is no joint, though it may have a joint's name. */
function holdsOnlySkin(node: THREE.Object3D): boolean {
  if (isSkinned(node)) return node.children.length === 0;
  return node.type === "Group" && node.children.length > 0 && node.children.every(isSkinned);
}

function heightOf<Item>(item: Item, childrenOf: (item: Item) => Item[]): number {
  return 1 + Math.max(0, ...childrenOf(item).map((child) => heightOf(child, childrenOf)));
}

/** @internal */
export class Pairing {
  /** For each joint. */
  readonly nodes: (THREE.Object3D | undefined)[];
  readonly joints = new Map<THREE.Object3D, number>();

  /** Of each joint, and then of none: the roots. */
  #children: number[][];
  #free: Set<THREE.Object3D>;

  /** The root itself is never paired, since it is the program's to move. */
  constructor(
    readonly root: THREE.Object3D,
    readonly names: readonly string[],
    readonly rig: Rig,
    readonly inverseBinds: Map<THREE.Object3D, THREE.Matrix4[]>,
  ) {
    this.nodes = names.map(() => undefined);
    this.#children = [...names, ""].map(() => []);
    rig.parents.forEach((parent, joint) => this.#children.at(parent)?.push(joint));
    this.#free = new Set(
      nodesOf(root).filter(
        (node) => node !== root && !holdsOnlySkin(node) && !isCopyOfParent(node),
      ),
    );
    this.#pairByName(plain);
    this.#pairByName(loose);
  }

  /** That of its joint, if it has one, and not that of the joint's helper. */
  nameOf(node: THREE.Object3D): string | undefined {
    return this.joints.has(node) ? this.names[this.nodes.indexOf(node)] : undefined;
  }

  /** The child that has what the joint's other children do not inherit of its scale. */
  scaleHelperOf(joint: number): number | undefined {
    return this.#children[joint].find(
      (child) => this.names[child] === `${this.names[joint]}.scale`,
    );
  }

  /** The nearest of a node's ancestors that is paired. */
  above(node: THREE.Object3D): THREE.Object3D | undefined {
    for (let link = node.parent; link; link = link.parent) if (this.joints.has(link)) return link;
    return undefined;
  }

  /** Whether both bind a mesh to it in the same way. `conversion` takes the asset's vertices to the model's. */
  isBoundAlike(joint: number, node: THREE.Object3D, conversion = identity): boolean {
    const unit = scaling(1 / conversion.getMaxScaleOnAxis());
    const reach = this.rig.size / this.rig.rest[joint].getMaxScaleOnAxis();
    return (this.inverseBinds.get(node) ?? []).some((own) => {
      const converted = product(unit, own, conversion);
      return this.rig.inverseBinds[joint].some((other) => areAlike(converted, other, reach));
    });
  }

  pair(joint: number, node: THREE.Object3D): void {
    this.nodes[joint] = node;
    this.joints.set(node, joint);
    this.#free.delete(node);
  }

  #pairByName(keyOf: (name: string) => string): void {
    const groups = new Map<string, { joints: number[]; nodes: THREE.Object3D[] }>();
    this.names.forEach((name, joint) => {
      if (this.nodes[joint]) return;
      const group = groups.get(keyOf(name)) ?? { joints: [], nodes: [] };
      group.joints.push(joint);
      groups.set(keyOf(name), group);
    });
    for (const node of this.#free) {
      const given = nameInFile(node);
      // The loader gives the second of a name the ending "_1".
      const names = [given ?? node.name, node.name, given ?? node.name.replace(/_\d+$/, "")];
      const key = names.map(keyOf).find((each) => each !== "" && groups.has(each));
      if (key) groups.get(key)?.nodes.push(node);
    }
    for (const { joints, nodes } of groups.values())
      if (joints.length === 1 && nodes.length === 1) this.pair(joints[0], nodes[0]);
    this.#pairBelow(-1, (joint) => groups.get(keyOf(this.names[joint]))?.nodes ?? []);
  }

  /** From the top down, since equal names and missing ones are told apart by their parents. */
  #pairBelow(parent: number, namesakesOf: (joint: number) => THREE.Object3D[]): void {
    const numberOf = (joint: number) => Number(unnamed.exec(this.names[joint])?.[1] ?? -1);
    // Unnamed nodes are taken from the last, since a mesh's unnamed parts come before its children.
    const joints = [...(this.#children.at(parent) ?? [])].sort((a, b) => numberOf(b) - numberOf(a));
    for (const joint of joints) {
      let choices = namesakesOf(joint).filter((node) => this.#free.has(node));
      if (choices.length === 0 && numberOf(joint) >= 0) choices = this.#unnamedUnder(joint);
      if (!this.nodes[joint] && choices.length > 0)
        this.pair(
          joint,
          cheapest(choices, (node) => this.#unlikeness(joint, node)),
        );
    }
    for (const joint of joints) this.#pairBelow(joint, namesakesOf);
  }

  #unnamedUnder(joint: number): THREE.Object3D[] {
    const nodes =
      this.#nodeAbove(joint)?.children ?? [...this.#free].filter((node) => !this.above(node));
    const hasName = (node: THREE.Object3D) => nameInFile(node) ?? (isBone(node) && node.name);
    return nodes.filter((node) => this.#free.has(node) && !hasName(node)).reverse();
  }

  #nodeAbove(joint: number): THREE.Object3D | undefined {
    const parent = this.rig.parents[joint];
    return parent < 0 ? undefined : (this.nodes[parent] ?? this.#nodeAbove(parent));
  }

  #nodeBelow(joint: number): THREE.Object3D | undefined {
    for (const child of this.#children[joint]) {
      const node = this.nodes[child] ?? this.#nodeBelow(child);
      if (node) return node;
    }
    return undefined;
  }

  /** Each sign that they are the same outweighs all those after it. */
  #unlikeness(joint: number, node: THREE.Object3D): number {
    const { rest, parents, size } = this.rig;
    const parent = parents[joint];
    const offset = originOf(parent < 0 ? rest[joint] : product(inverse(rest[parent]), rest[joint]));
    const below = this.#nodeBelow(joint);
    const signs = [
      this.above(node) === this.#nodeAbove(joint),
      below !== undefined && node.getObjectById(below.id) !== undefined,
      nameInFile(node) === this.names[joint],
      this.isBoundAlike(joint, node),
      offset.distanceTo(node.position) < 1e-4 * (size + offset.length()),
      // The asset may have other units.
      offset.normalize().distanceTo(node.position.clone().normalize()) < 1e-3,
      heightOf(joint, (each) => this.#children[each]) ===
        heightOf(node, (each) => each.children.filter((child) => !holdsOnlySkin(child))),
    ];
    return signs.reduce((cost, holds) => 2 * cost + Number(!holds), 0);
  }
}
