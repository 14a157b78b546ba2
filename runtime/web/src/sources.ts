// What a character's pose comes from: one clip, a blend of several, or the asset's Animator.

import { type Asset, indexOf, type Wrap } from "./asset.js";
import { TendonAnimatorOptions, TendonStep, TendonWeightedClip, TendonWrap } from "./layout.js";
import { check, heap, Resource, textAt } from "./memory.js";
import { type Address, events, native } from "./native.js";
import { spare, writeStruct } from "./struct.js";

export abstract class Source extends Resource {
  /** Moves time on, and writes the `TendonRootMotion` unless `motion` is NULL. */
  abstract advance(seconds: number, motion: Address, wantsEvents: boolean): void;
  /** The pose as it was `ago` seconds earlier, as far as that can be known. */
  abstract sample(pose: Address, ago: number): void;
}

/** A list of `TendonWeightedClip`. */
export class WeightedClips {
  constructor(readonly address: Address) {}

  at(index: number): Address {
    return this.address + index * TendonWeightedClip.sizeof;
  }
  setClip(index: number, asset: Asset, clip: number, wrap = asset.clips[clip].wrap): void {
    writeStruct(this.at(index), TendonWeightedClip, {
      clip: native.tendon_clip(asset.handle, clip),
      wrap: indexOf(wrap, TendonWrap, "wrap mode"),
    });
    this.setWeight(index, 1);
  }
  clip(index: number): Address {
    return heap().u32[(this.at(index) + TendonWeightedClip.clip) / 4];
  }
  wrap(index: number): number {
    return heap().u32[(this.at(index) + TendonWeightedClip.wrap) / 4];
  }
  setWeight(index: number, weight: number): void {
    heap().f32[(this.at(index) + TendonWeightedClip.weight) / 4] = weight;
  }
  /** The time is brought within the clip first, since a float cannot hold hours to the frame. */
  setElapsed(index: number, elapsed: number): void {
    const seconds = native.tendon_clip_time(this.clip(index), elapsed, this.wrap(index));
    heap().f32[(this.at(index) + TendonWeightedClip.seconds) / 4] = seconds;
  }
}

export class OneClip extends Source {
  #clips = new WeightedClips(this.bytes(TendonWeightedClip.sizeof));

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
    u32[(step + TendonStep.clip) / 4] = this.#clips.clip(0);
    f64[(step + TendonStep.from) / 8] = this.elapsed;
    f64[(step + TendonStep.to) / 8] = this.elapsed += seconds * this.speed;
    u32[(step + TendonStep.wrap) / 4] = this.#clips.wrap(0);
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
  #phase = this.bytes(Float64Array.BYTES_PER_ELEMENT);
  #heaviest = 0;

  constructor(
    private asset: Asset,
    readonly names: string[],
  ) {
    const indices = names.map((name) => asset.findClip(name));
    super();
    this.#clips = new WeightedClips(this.bytes(names.length * TendonWeightedClip.sizeof));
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
    const options = writeStruct(spare(), TendonAnimatorOptions, { scratch: asset.scratch });
    const handle = this.keep(
      native.tendon_animator_create_with(asset.handle, options),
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
