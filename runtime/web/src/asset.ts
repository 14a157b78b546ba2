import { bytesOf } from "./arguments.js";
import {
  TendonAssetInfo,
  TendonBounds,
  TendonClipInfo,
  TendonUpAxis,
  TendonWrap,
} from "./layout.js";
import { floatsAt, heap, Resource, TendonError, textAt, withText } from "./memory.js";
import { type MeshData, readMeshes } from "./mesh.js";
import { type Address, loadModule, native } from "./native.js";
import { Members, spare } from "./struct.js";

/** What a time outside a clip means. A `loop` ends on a copy of its first frame; a `loopOpen` does not. */
export type Wrap = "clamp" | "loop" | "loopOpen" | "pingPong";

export interface ClipInfo {
  name: string;
  /** Seconds. */
  duration: number;
  /** How it is meant to be played. */
  wrap: Wrap;
  /** Whether it is a difference, to be added to other clips. */
  isAdditive: boolean;
}

/** @internal The name's place in the list. If it has none, an error that gives the choices. */
export function indexOf<Name extends string>(
  name: Name,
  names: readonly Name[],
  kind: string,
): number {
  const index = names.indexOf(name);
  if (index >= 0) return index;
  throw new TendonError(`there is no ${kind} "${name}"; there are: ${names.join(", ") || "none"}`);
}

/** A compiled `.tendon` blob. Any number of characters and crowds may share it. */
export class Asset extends Resource {
  readonly clips: readonly ClipInfo[];
  readonly joints: readonly string[];
  /** The names of the numbers that are animated beside the joints, such as morph weights. */
  readonly channels: readonly string[];
  /** How many skinning matrices a character has. It need not be the number of joints. */
  readonly paletteSize: number;
  readonly up: "y" | "z";
  /** 0 if the source did not say. */
  readonly metresPerUnit: number;
  readonly hasAnimator: boolean;

  /** @internal */
  readonly handle: Address;
  /** @internal Working memory, which all that is made from the asset shares. */
  readonly scratch: Address;
  /** @internal */
  readonly sparePoses: [Address, Address];
  /** @internal */
  readonly frameScratch: Address;
  /** @internal */
  readonly hasSprings: boolean;

  #spareColumns: Address;
  #columns: Float32Array = new Float32Array();
  #meshes?: readonly MeshData[];
  #clipIndices = new Map<string, number>();

  /** Copies the bytes and validates them. Rejects with a `TendonError` that says what is wrong. */
  static async open(bytes: ArrayBuffer | Uint8Array): Promise<Asset> {
    const given = bytesOf(bytes, "a blob");
    await loadModule();
    return new Asset(given);
  }

  private constructor(bytes: Uint8Array) {
    super();
    try {
      const copy = this.bytes(bytes.length);
      heap().u8.set(bytes, copy);
      this.handle = this.keep(native.tendon_open(copy, bytes.length, 0, 0), native.tendon_close);
      if (native.tendon_joint_count(this.handle) === 0) {
        throw new TendonError(
          "this blob has no joints: import its clips together with their character",
        );
      }
      this.scratch = this.keep(
        native.tendon_scratch_create(this.handle, 0),
        native.tendon_scratch_destroy,
      );
      this.frameScratch = this.keep(
        native.tendon_frame_scratch_create(this.handle, 0),
        native.tendon_frame_scratch_destroy,
      );
      const springs = native.tendon_springs_create(this.handle, 0);
      this.hasSprings = native.tendon_springs_size(springs) > 0;
      native.tendon_springs_destroy(springs);
      this.sparePoses = [this.newPose(this), this.newPose(this)];
      const bytesOfColumns = 16 * Float32Array.BYTES_PER_ELEMENT;
      this.#spareColumns = this.bytes(bytesOfColumns * native.tendon_palette_size(this.handle));
    } catch (error) {
      this.dispose();
      throw error;
    }
    const asset = this.handle;
    this.paletteSize = native.tendon_palette_size(asset);
    this.joints = Array.from({ length: native.tendon_joint_count(asset) }, (_, joint) =>
      textAt(native.tendon_joint_name(asset, joint)),
    );
    this.clips = Array.from({ length: native.tendon_clip_count(asset) }, (_, index) => {
      const clip = Members.of(TendonClipInfo, (result) => {
        native.tendon_clip_info(result, native.tendon_clip(asset, index));
      });
      return {
        name: clip.text("name"),
        duration: clip.float("duration"),
        wrap: TendonWrap[clip.word("wrap")],
        isAdditive: clip.flag("is_additive"),
      };
    });
    const info = Members.of(TendonAssetInfo, (result) => {
      native.tendon_asset_info(result, asset);
    });
    this.channels = Array.from({ length: info.word("channel_count") }, (_, channel) =>
      textAt(native.tendon_channel_name(asset, channel)),
    );
    this.metresPerUnit = info.float("metres_per_unit");
    this.up = TendonUpAxis[info.word("up")] === "yUp" ? "y" : "z";
    this.hasAnimator = info.flag("has_animator");
  }

  /** Copied out of the blob when they are first asked for. */
  get meshes(): readonly MeshData[] {
    this.requireAlive();
    return (this.#meshes ??= readMeshes(this.handle));
  }

  /** @internal */
  newPose(owner: Resource): Address {
    return owner.keep(native.tendon_pose_create(this.handle), native.tendon_pose_destroy);
  }

  /** @internal A palette as 4x4 matrices by columns, until this is next called. */
  columnsOf(palette: Address): Float32Array {
    native.tendon_web_to_columns(palette, this.paletteSize, this.#spareColumns);
    // A new view in each frame would cost as much as the copy. It empties when the memory grows.
    if (this.#columns.length === 0)
      this.#columns = floatsAt(this.#spareColumns, 16 * this.paletteSize);
    return this.#columns;
  }

  /** @internal Writes the least x, y and z of a palette's vertices, and then the most. */
  boundsOf(palette: Address, target: Float32Array): Float32Array {
    const bounds = spare();
    native.tendon_palette_bounds(bounds, this.handle, palette, this.paletteSize);
    const { f32 } = heap();
    for (let axis = 0; axis < 3; ++axis) {
      target[axis] = f32[(bounds + TendonBounds.min) / 4 + axis];
      target[3 + axis] = f32[(bounds + TendonBounds.max) / 4 + axis];
    }
    return target;
  }

  /** @internal The index of the clip of this name or alias. */
  findClip(name: string): number {
    let index = this.#clipIndices.get(name);
    if (index === undefined) {
      index = withText(name, (text) => native.tendon_find_clip(this.handle, text));
      if (index < 0)
        index = indexOf(
          name,
          this.clips.map((clip) => clip.name),
          "clip",
        );
      this.#clipIndices.set(name, index);
    }
    return index;
  }
}
