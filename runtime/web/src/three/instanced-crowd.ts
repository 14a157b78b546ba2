import * as THREE from "three";

import { requireWhole } from "../arguments.js";
import type { Asset } from "../asset.js";
import { Crowd } from "../crowd.js";
import { TendonError } from "../memory.js";
import { originalOf, type Palettes, skinnedView } from "./crowd-material.js";
import { product } from "./matrices.js";
import { announceDisposal, copyMesh, forgetBox } from "./objects.js";
import { PaletteSkeleton } from "./palette-skeleton.js";
import { type Part, partsOf } from "./parts.js";
import { toRows } from "./rig.js";
import { uprightOf } from "./stand.js";

/** At three texels for each, a row stays within the 2,048 that every WebGL 2 device allows. */
const matricesInRow = 682;

const bounds = new Float32Array(6);
const box = new THREE.Box3();

/**
 * A crowd in a three.js scene, with one draw call for each of the asset's meshes. Those are its first
 * children, and each takes any `material`. It needs `WebGLRenderer`, and shows no morph targets.
 */
export class InstancedCrowd extends THREE.Group {
  /** Tell this what each member plays, and how many there are. */
  readonly crowd: Crowd;
  /** Resolves once its textures are decoded. One that cannot be is left out, with a warning. */
  readonly ready: Promise<void>;

  #upright: THREE.Matrix4;
  #palettes: Palettes;
  #meshes: THREE.Mesh<THREE.InstancedBufferGeometry>[];
  #views = new Map<THREE.Material, THREE.Material>();
  /** Holds one member's palette at a time, for rays. */
  #skeleton: PaletteSkeleton | undefined;

  constructor(asset: Asset, count: number) {
    requireWhole(count, "a crowd's size");
    super();
    const { paletteSize } = asset;
    const membersInRow = Math.max(1, Math.floor(matricesInRow / paletteSize));
    const rows = Math.max(1, Math.ceil(count / membersInRow));
    this.crowd = new Crowd(asset, rows * membersInRow);
    this.crowd.count = count;
    const width = 3 * paletteSize * membersInRow;
    const texture = new THREE.DataTexture(null, width, rows, THREE.RGBAFormat, THREE.FloatType);
    // The view is made when it is needed, since the module's memory may have grown by then.
    Object.defineProperty(texture.image, "data", { get: () => this.crowd.palettes });
    this.#palettes = { texture: this.#keep(texture), paletteSize, membersInRow };
    this.#upright = uprightOf(asset);
    for (let member = 0; member < this.crowd.capacity; ++member)
      this.setMatrixAt(member, new THREE.Matrix4());

    const { parts, ready } = partsOf(asset);
    this.#meshes = parts.map((part) => this.#addMesh(part));
    this.ready = ready;
    this.update(0);
  }

  /** Places a member, with Y up and in metres. */
  setMatrixAt(member: number, matrix: THREE.Matrix4): void {
    this.crowd.place(member, toRows(product(matrix, this.#upright)));
  }

  /** Moves time on. Call it once in each frame. */
  update(seconds: number): void {
    this.crowd.update(seconds);
    this.#palettes.texture.needsUpdate = true;
    for (const mesh of this.#meshes) {
      mesh.geometry.instanceCount = this.crowd.count;
      forgetBox(mesh);
    }
  }

  /** Another crowd that goes on from the same moment. It shares geometries and materials. */
  override clone(recursive = true): this {
    const Kind = this.constructor as new (asset: Asset, count: number) => this;
    return new Kind(this.crowd.asset, this.crowd.capacity).copy(this, recursive);
  }

  /** Becomes like a crowd of the same asset and capacity. */
  override copy(source: InstancedCrowd, recursive = true): this {
    const { asset, capacity } = this.crowd;
    if (!(#meshes in source) || source.crowd.asset !== asset || source.crowd.capacity !== capacity)
      throw new TendonError("a crowd can copy only another of the same asset and capacity");
    super.copy(source, false);
    this.crowd.copy(source.crowd);
    source.#meshes.forEach((mesh, index) => {
      copyMesh(mesh, this.#meshes[index], recursive);
    });
    for (const child of recursive ? source.children : [])
      if (!source.#meshes.some((mesh) => mesh === child)) this.add(child.clone());
    this.update(0);
    return this;
  }

  /** Gives back what it does not share with other users of the asset. */
  override dispose(): void {
    announceDisposal(this);
    this.crowd.dispose();
  }

  #addMesh(part: Part): THREE.Mesh<THREE.InstancedBufferGeometry> {
    const geometry = this.#keep(new THREE.InstancedBufferGeometry());
    geometry.setIndex(part.geometry.index);
    geometry.attributes = part.geometry.attributes;
    const mesh = new THREE.Mesh(geometry);
    let shown: THREE.Material | THREE.Material[];
    Object.defineProperty(mesh, "material", {
      get: () => shown,
      set: (given: typeof shown) => {
        shown = Array.isArray(given) ? given.map((each) => this.#view(each)) : this.#view(given);
      },
    });
    mesh.material = this.#keep(part.copyMaterial());
    mesh.name = part.name;
    mesh.customDepthMaterial = this.#view(new THREE.MeshDepthMaterial());
    mesh.customDistanceMaterial = this.#view(new THREE.MeshDistanceMaterial());
    mesh.castShadow = mesh.receiveShadow = true;
    mesh.frustumCulled = false;
    mesh.raycast = (raycaster, hits) => {
      this.#castRay(mesh, raycaster, hits);
    };
    // `Box3.setFromObject` asks for this.
    Object.assign(mesh, {
      computeBoundingBox: () => Object.assign(mesh, { boundingBox: this.#boxOfAll() }),
    });
    this.add(mesh);
    return mesh;
  }

  #view(given: THREE.Material): THREE.Material {
    const material = originalOf(given);
    const made = this.#views.get(material);
    if (made) return made;
    const view = skinnedView(material, this.#palettes);
    const disposeView = () => {
      view.dispose();
    };
    material.addEventListener("dispose", disposeView);
    this.crowd.atEnd(() => {
      material.removeEventListener("dispose", disposeView);
      view.dispose();
    });
    this.#views.set(material, view);
    return view;
  }

  #boxOf(member: number): THREE.Box3 {
    this.crowd.asset.boundsOf(this.crowd.paletteOf(member), bounds);
    box.min.fromArray(bounds, 0);
    box.max.fromArray(bounds, 3);
    return box;
  }

  #boxOfAll(): THREE.Box3 {
    const all = new THREE.Box3();
    for (let member = 0; member < this.crowd.count; ++member) all.union(this.#boxOf(member));
    return all;
  }

  /** Skins only the members whose boxes the ray meets. A hit's `instanceId` is its member. */
  #castRay(mesh: THREE.Mesh, raycaster: THREE.Raycaster, hits: THREE.Intersection[]): void {
    const { crowd } = this;
    const skeleton = (this.#skeleton ??= new PaletteSkeleton(crowd.asset.paletteSize));
    const standIn = skeleton.skin(mesh.geometry, mesh.material as THREE.Material);
    standIn.matrixWorld = mesh.matrixWorld;
    standIn.boundingSphere = new THREE.Sphere();
    const ray = raycaster.ray.clone().applyMatrix4(mesh.matrixWorld.clone().invert());
    for (let member = 0; member < crowd.count; ++member) {
      if (!ray.intersectsBox(this.#boxOf(member))) continue;
      box.getBoundingSphere(standIn.boundingSphere);
      skeleton.take(crowd.asset.columnsOf(crowd.paletteOf(member)));
      const found: THREE.Intersection[] = [];
      standIn.raycast(raycaster, found);
      for (const hit of found) hits.push({ ...hit, object: mesh, instanceId: member });
    }
  }

  #keep<Kept extends { dispose(): void }>(kept: Kept): Kept {
    this.crowd.atEnd(() => {
      kept.dispose();
    });
    return kept;
  }
}
