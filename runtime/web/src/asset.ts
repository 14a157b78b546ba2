import { TendonAssetInfo, TendonClipInfo, TendonUpAxis, TendonWrap } from "./layout.js";
import { allocate, heap, Resource, TendonError, textAt } from "./memory.js";
import { type MeshData, readMeshes } from "./mesh.js";
import { type Address, loadModule, native } from "./native.js";
import { Members } from "./struct.js";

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
  readonly spareColumns: Address;
  /** @internal A `TendonUpAxis`. */
  readonly upAxis: number;

  #meshes?: readonly MeshData[];
  #clipIndices = new Map<string, number>();

  /** Copies the bytes and validates them. Rejects with a `TendonError` that says what is wrong. */
  static async open(bytes: ArrayBuffer | Uint8Array): Promise<Asset> {
    // Anything else, such as a path or a `Response`, would pass for a blob that is cut short.
    const kind = Object.prototype.toString.call(bytes).slice("[object ".length, -1);
    if (!/^(Uint8Array|(Shared)?ArrayBuffer)$/.test(kind))
      throw new TendonError(`a blob's bytes must be an ArrayBuffer or a Uint8Array, not ${kind}`);
    await loadModule();
    return new Asset(new Uint8Array(bytes));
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
      this.sparePoses = [this.newPose(this), this.newPose(this)];
      const bytesOfColumns = 16 * Float32Array.BYTES_PER_ELEMENT;
      this.spareColumns = this.bytes(bytesOfColumns * native.tendon_palette_size(this.handle));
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
    this.upAxis = info.word("up");
    this.up = TendonUpAxis[this.upAxis] === "yUp" ? "y" : "z";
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

  /** @internal The index of the clip of this name or alias. */
  findClip(name: string): number {
    let index = this.#clipIndices.get(name);
    if (index === undefined) {
      const text = new TextEncoder().encode(name);
      const address = allocate(text.length + 1);
      heap().u8.set(text, address);
      index = native.tendon_find_clip(this.handle, address);
      native.free(address);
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
