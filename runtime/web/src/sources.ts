// What a character's pose comes from: one clip, a blend of several, or the asset's Animator.

import { type Asset, indexOf, type Wrap, wraps } from "./asset.js";
import { check, heap, Resource, spare, textAt, writeWords } from "./memory.js";
import { type Address, events, native } from "./native.js";

export abstract class Source extends Resource {
  /** Moves time on, and writes the `TendonRootMotion` unless `motion` is NULL. */
  abstract advance(seconds: number, motion: Address, wantsEvents: boolean): void;
  /** The pose as it was `ago` seconds earlier, as far as that can be known. */
  abstract sample(pose: Address, ago: number): void;
}

/** A list of `TendonWeightedClip`. */
export class WeightedClips {
  static readonly bytesEach = 16;

  constructor(readonly address: Address) {}

  at(index: number): Address {
    return this.address + index * WeightedClips.bytesEach;
  }
  setClip(index: number, asset: Asset, clip: number, wrap = asset.clips[clip].wrap): void {
    const mode = indexOf(wrap, wraps, "wrap mode");
    writeWords(this.at(index), native.tendon_clip(asset.handle, clip), 0, 0, mode);
    this.setWeight(index, 1);
  }
  setWeight(index: number, weight: number): void {
    heap().f32[this.at(index) / 4 + 2] = weight;
  }
  /** The time is brought within the clip first, since a float cannot hold hours to the frame. */
  setElapsed(index: number, elapsed: number): void {
    const { u32, f32 } = heap();
    const at = this.at(index) / 4;
    f32[at + 1] = native.tendon_clip_time(u32[at], elapsed, u32[at + 3]);
  }
}

export class OneClip extends Source {
  #clips = new WeightedClips(this.bytes(WeightedClips.bytesEach));

  constructor(
    private asset: Asset,
    clip: number,
    wrap: Wrap | undefined,
    private speed: number,
    private elapsed: number,
  ) {
    super();
    this.#clips.setClip(0, asset, clip, wrap);
  }

  advance(seconds: number, motion: Address, wantsEvents: boolean): void {
    const step = spare();
    const { u32, f64 } = heap();
    u32[step / 4] = u32[this.#clips.address / 4];
    f64[step / 8 + 1] = this.elapsed;
    f64[step / 8 + 2] = this.elapsed += seconds * this.speed;
    u32[step / 4 + 6] = u32[this.#clips.address / 4 + 3];
    if (wantsEvents) native.tendon_for_each_event(step, events.callback, 0);
    if (motion !== 0) native.tendon_root_motion(motion, step);
  }

  sample(pose: Address, ago: number): void {
    this.#clips.setElapsed(0, this.elapsed - ago * this.speed);
    native.tendon_sample_clips(this.#clips.address, 1, pose, this.asset.scratch);
  }
}

/** Clips that share one phase, which keeps them in step. */
export class Blend extends Source {
  speed = 1;
  #clips: WeightedClips;
  #phase = this.bytes(8);
  #heaviest = 0;

  constructor(
    private asset: Asset,
    readonly names: string[],
  ) {
    const indices = names.map((name) => asset.findClip(name));
    super();
    this.#clips = new WeightedClips(this.bytes(names.length * WeightedClips.bytesEach));
    indices.forEach((clip, index) => {
      this.#clips.setClip(index, asset, clip);
    });
  }

  setWeights(weights: Record<string, number>): void {
    this.names.forEach((name, index) => {
      this.#clips.setWeight(index, weights[name]);
      if (weights[name] > weights[this.names[this.#heaviest]]) this.#heaviest = index;
    });
  }

  advance(seconds: number, motion: Address, wantsEvents: boolean): void {
    const [clips, count] = [this.#clips.address, this.names.length];
    const from = heap().f64[this.#phase / 8];
    native.tendon_advance_phase(clips, count, seconds * this.speed, this.#phase);
    const to = heap().f64[this.#phase / 8];
    if (motion !== 0) native.tendon_root_motion_between(motion, clips, count, from, to);
    if (!wantsEvents || count === 0) return;
    native.tendon_step_between(spare(), clips, count, this.#heaviest, from, to);
    native.tendon_for_each_event(spare(), events.callback, 0);
  }

  sample(pose: Address, ago: number): void {
    if (ago !== 0) this.advance(-ago, 0, false);
    native.tendon_sample_clips(this.#clips.address, this.names.length, pose, this.asset.scratch);
    if (ago !== 0) this.advance(ago, 0, false);
  }
}

export class Animator extends Source {
  #handle: Address;
  #parameters: string[];

  constructor(asset: Asset) {
    super();
    writeWords(spare(), 0, asset.scratch, 0);
    const handle = this.keep(
      native.tendon_animator_create_with(asset.handle, spare()),
      native.tendon_animator_destroy,
    );
    this.#handle = handle;
    this.#parameters = Array.from(
      { length: native.tendon_animator_parameter_count(handle) },
      (_, parameter) => textAt(native.tendon_animator_parameter_name(handle, parameter)),
    );
  }

  set(parameter: string, value: number): void {
    native.tendon_animator_set(
      this.#handle,
      indexOf(parameter, this.#parameters, "parameter"),
      value,
    );
    check();
  }

  advance(seconds: number, motion: Address, wantsEvents: boolean): void {
    native.tendon_animator_advance_with(
      motion || spare(),
      this.#handle,
      seconds,
      wantsEvents ? events.callback : 0,
      0,
    );
  }

  sample(pose: Address): void {
    native.tendon_animator_sample(this.#handle, pose);
  }
}
