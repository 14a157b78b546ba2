import { requireFinite, requireWhole, stepOf } from "./arguments.js";
import type { Asset } from "./asset.js";
import type { PlayOptions } from "./character.js";
import { TendonCharacter, TendonMatrix3x4, TendonWeightedClip } from "./layout.js";
import { check, floatsAt, heap, Resource, TendonError } from "./memory.js";
import { type Address, native } from "./native.js";
import { WeightedClips } from "./sources.js";
import { writeStruct } from "./struct.js";

const floatsOfMatrix = TendonMatrix3x4.sizeof / 4;

/** Many figures that each play one clip. They are animated together, in one call. */
export class Crowd extends Resource {
  /** How many members are animated, from 0 to `capacity`. */
  count: number;

  #characters: Address;
  #clips: WeightedClips;
  #matrices: Address;
  #palettes: Address;
  #elapsed: Float64Array;
  #speeds: Float32Array;

  /** Each member starts at the origin, in the rest pose. */
  constructor(
    readonly asset: Asset,
    readonly capacity: number,
  ) {
    requireWhole(capacity, "a crowd's size");
    super();
    this.belongTo(asset);
    this.count = capacity;
    this.#palettes = this.bytes(capacity * asset.paletteSize * TendonMatrix3x4.sizeof);
    this.#characters = this.bytes(capacity * TendonCharacter.sizeof);
    this.#clips = new WeightedClips(this.bytes(capacity * TendonWeightedClip.sizeof));
    this.#matrices = this.bytes(capacity * TendonMatrix3x4.sizeof);
    this.#elapsed = new Float64Array(capacity);
    this.#speeds = new Float32Array(capacity);
    for (let member = 0; member < capacity; ++member) {
      this.#setClipCount(member, 0);
      this.place(member, [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]);
    }
  }

  play(
    member: number,
    clip: string,
    { speed = 1, seconds = 0, wrap }: Omit<PlayOptions, "fade"> = {},
  ): void {
    this.#requireMember(member);
    requireFinite(speed, "the speed");
    requireFinite(seconds, "the time to start at");
    this.#clips.setClip(member, this.asset, this.asset.findClip(clip), wrap);
    this.#clips.setElapsed(member, seconds);
    this.#setClipCount(member, 1);
    this.#elapsed[member] = seconds;
    this.#speeds[member] = speed;
  }

  /** Sets the matrix, as three rows of four, that is multiplied into a member's palette. */
  place(member: number, rows: ArrayLike<number>): void {
    this.#requireMember(member);
    if (rows.length !== floatsOfMatrix)
      throw new TendonError(`a matrix is three rows of four numbers, not ${rows.length} numbers`);
    floatsAt(this.#matrices + member * TendonMatrix3x4.sizeof, floatsOfMatrix).set(rows);
  }

  /** Moves time on, and builds the palettes. */
  update(seconds: number): void {
    this.requireAlive();
    const step = stepOf(seconds);
    if (this.count !== 0) this.#requireMember(this.count - 1);
    for (let member = 0; member < this.count; ++member) {
      if (this.#speeds[member] === 0) continue;
      this.#clips.setElapsed(member, (this.#elapsed[member] += step * this.#speeds[member]));
    }
    const { handle, paletteSize, scratch } = this.asset;
    native.tendon_animate_crowd(
      this.#characters,
      this.count,
      handle,
      this.#palettes,
      this.capacity * paletteSize,
      scratch,
    );
    check();
  }

  /** Each member's palette, one after another. It is a view of the module's memory, so do not keep it. */
  get palettes(): Float32Array {
    this.requireAlive();
    return floatsAt(this.#palettes, floatsOfMatrix * this.capacity * this.asset.paletteSize);
  }

  /** @internal A member's palette, in the module's memory. */
  paletteOf(member: number): Address {
    this.#requireMember(member);
    return this.#palettes + member * this.asset.paletteSize * TendonMatrix3x4.sizeof;
  }

  /** @internal Makes each member play and stand as that of a crowd of the same asset and size. */
  copy(source: Crowd): void {
    source.requireAlive();
    const { u8 } = heap();
    const [clips, matrices] = [source.#clips, source.#matrices];
    u8.copyWithin(this.#clips.address, clips.address, clips.at(this.capacity));
    u8.copyWithin(this.#matrices, matrices, matrices + this.capacity * TendonMatrix3x4.sizeof);
    for (let member = 0; member < this.capacity; ++member)
      this.#setClipCount(member, clips.clip(member) === 0 ? 0 : 1);
    this.#elapsed.set(source.#elapsed);
    this.#speeds.set(source.#speeds);
    this.count = source.count;
  }

  #setClipCount(member: number, count: number): void {
    writeStruct(this.#characters + member * TendonCharacter.sizeof, TendonCharacter, {
      clips: this.#clips.at(member),
      clip_count: count,
      world_from_model: this.#matrices + member * TendonMatrix3x4.sizeof,
    });
  }

  #requireMember(member: number): void {
    this.requireAlive();
    if (Number.isInteger(member) && member >= 0 && member < this.capacity) return;
    throw new TendonError(`a crowd of ${this.capacity} has no member ${member}`);
  }
}
