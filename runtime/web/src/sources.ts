// What a character's pose comes from: one clip, a blend of several, or the Animator of animator.ts.

import { requireFinite } from "./arguments.js";
import { type Asset, indexOf, type Wrap } from "./asset.js";
import { TendonStep, TendonWeightedClip, TendonWrap } from "./layout.js";
import { heap, Resource } from "./memory.js";
import { type Address, events, native } from "./native.js";
import { spare, writeStruct } from "./struct.js";

/** All that `play` or `blend` was told, and how far it has got. */
export type Playing = { speed: number; wrap?: Wrap } & (
  { clip: string; seconds: number } | { weights: Record<string, number>; phase: number }
);

export abstract class Source extends Resource {
  /** Moves time on, and writes the `TendonRootMotion` unless `motion` is NULL. */
  abstract advance(seconds: number, motion: Address, wantsEvents: boolean): void;
  /** The pose as it was `ago` seconds earlier, as far as that can be known. */
  abstract sample(pose: Address, ago: number): void;
  /** For a save. The Animator has bytes of its own instead. */
  abstract playing(): Playing | undefined;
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

function requireWrap(wrap: Wrap | undefined): void {
  if (wrap !== undefined) indexOf(wrap, TendonWrap, "wrap mode");
}

export class OneClip extends Source {
  #clips: WeightedClips;

  constructor(
    private asset: Asset,
    private name: string,
    private wrap: Wrap | undefined,
    private speed: number,
    private elapsed: number,
  ) {
    requireFinite(speed, "the speed");
    requireFinite(elapsed, "the time to start at");
    requireWrap(wrap);
    const clip = asset.findClip(name);
    super();
    this.#clips = new WeightedClips(this.bytes(TendonWeightedClip.sizeof));
    this.#clips.setClip(0, asset, clip, wrap);
  }

  playing(): Playing {
    return { clip: this.name, seconds: this.elapsed, speed: this.speed, wrap: this.wrap };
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
  #names: string[];
  #weights: number[] = [];
  #speed = 1;
  #clips: WeightedClips;
  #phase: Address;
  #heaviest = 0;

  constructor(
    private asset: Asset,
    weights: Record<string, number>,
    private wrap: Wrap | undefined,
    speed: number,
    phase = 0,
  ) {
    Blend.#requireNumbers(weights, speed);
    requireFinite(phase, "the phase");
    requireWrap(wrap);
    const names = Object.keys(weights);
    for (const name of names) asset.findClip(name);
    super();
    this.#names = names;
    this.#clips = new WeightedClips(this.bytes(names.length * TendonWeightedClip.sizeof));
    this.#phase = this.bytes(Float64Array.BYTES_PER_ELEMENT);
    heap().f64[this.#phase / 8] = phase;
    this.#setClips();
    this.change(weights, wrap, speed);
    this.advance(0, 0, false);
  }

  static #requireNumbers(weights: Record<string, number>, speed: number): void {
    requireFinite(speed, "the speed");
    for (const weight of Object.values(weights)) requireFinite(weight, "a clip's weight");
  }

  /** Whether these are the weights of the very same clips. */
  hasClips(weights: Record<string, number>): boolean {
    return (
      Object.keys(weights).length === this.#names.length &&
      this.#names.every((name) => name in weights)
    );
  }

  change(weights: Record<string, number>, wrap: Wrap | undefined, speed: number): void {
    Blend.#requireNumbers(weights, speed);
    requireWrap(wrap);
    if (wrap !== this.wrap) {
      this.wrap = wrap;
      this.#setClips();
    }
    this.#speed = speed;
    this.#names.forEach((name, index) => {
      this.#clips.setWeight(index, (this.#weights[index] = weights[name]));
      if (weights[name] > weights[this.#names[this.#heaviest]]) this.#heaviest = index;
    });
  }

  playing(): Playing {
    return {
      weights: Object.fromEntries(this.#names.map((name, index) => [name, this.#weights[index]])),
      phase: heap().f64[this.#phase / 8],
      speed: this.#speed,
      wrap: this.wrap,
    };
  }

  #setClips(): void {
    this.#names.forEach((name, index) => {
      this.#clips.setClip(index, this.asset, this.asset.findClip(name), this.wrap);
    });
  }

  advance(seconds: number, motion: Address, wantsEvents: boolean): void {
    const [clips, count] = [this.#clips.address, this.#names.length];
    const from = heap().f64[this.#phase / 8];
    native.tendon_advance_phase(clips, count, seconds * this.#speed, this.#phase);
    const to = heap().f64[this.#phase / 8];
    if (motion !== 0) native.tendon_root_motion_between(motion, clips, count, from, to);
    if (!wantsEvents || count === 0) return;
    native.tendon_step_between(spare(), clips, count, this.#heaviest, from, to);
    native.tendon_for_each_event(spare(), events.callback, 0);
  }

  sample(pose: Address, ago: number): void {
    if (ago !== 0) this.advance(-ago, 0, false);
    native.tendon_sample_clips(this.#clips.address, this.#names.length, pose, this.asset.scratch);
    if (ago !== 0) this.advance(ago, 0, false);
  }
}

/** Goes on from where a save left off. */
export function resume(asset: Asset, playing: Playing): Source {
  const { wrap, speed } = playing;
  return "clip" in playing
    ? new OneClip(asset, playing.clip, wrap, speed, playing.seconds)
    : new Blend(asset, playing.weights, wrap, speed, playing.phase);
}
