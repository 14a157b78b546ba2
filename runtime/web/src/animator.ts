// One character's place in the asset's state machine, with its slots and its steering.

import { requireDuration, requireFinite } from "./arguments.js";
import { type Asset, indexOf, type Wrap } from "./asset.js";
import {
  TendonAnimatorOptions,
  TendonLayer,
  TendonSlot,
  TendonSteering,
  TendonWrap,
} from "./layout.js";
import { check, TendonError, textAt, withText } from "./memory.js";
import { type Address, events, native } from "./native.js";
import { Source } from "./sources.js";
import type { Space, Vector } from "./space.js";
import { Members, spare, writeStruct } from "./struct.js";

/** One of the Animator's layers, by its name or its number. Layer 0 is at the bottom. */
export type Layer = string | number;

export interface SlotOptions {
  /** The default is 0. The clip takes the layer's mask and weight. */
  layer?: Layer;
  /** Seconds. The default is 0.2. */
  fadeIn?: number;
  /** Seconds before its end. The default is 0.2. A looping clip plays until it is stopped. */
  fadeOut?: number;
  /** Negative plays backward from the end. */
  speed?: number;
  /** The default is the clip's own. */
  wrap?: Wrap;
  /** Seconds of the clip to skip. */
  start?: number;
  /** Whether its last frame stays until it is stopped or replaced. */
  holds?: boolean;
}

/** What the game wants of a character that is driven by motion matching. */
export interface Steering {
  /** As the stick gives it. It need not change smoothly. The default is to stand still. */
  velocity?: Vector;
  /** For strafing. Without it, the character faces the way that it goes. */
  facing?: Vector;
  /** Where the game has the character at the end of the coming step. It is drawn to there. */
  position?: Vector;
  /** From `position`, in lengths of a leg. The default is 0.5. */
  mostDistance?: number;
  /** To get half way to a new velocity or facing. The default is 0.35. */
  responseSeconds?: number;
  /** A frame must have all of some tags and none of others, and cost `bias` less than going on. */
  filter?: { required?: readonly string[]; excluded?: readonly string[]; bias?: number };
}

/** @internal */
export class Animator extends Source {
  readonly handle: Address;
  #parameters: string[];
  #layers: string[];

  constructor(private asset: Asset) {
    super();
    const options = writeStruct(spare(), TendonAnimatorOptions, { scratch: asset.scratch });
    const handle = this.keep(
      native.tendon_animator_create_with(asset.handle, options),
      native.tendon_animator_destroy,
    );
    this.handle = handle;
    this.#parameters = Array.from(
      { length: native.tendon_animator_parameter_count(handle) },
      (_, parameter) => textAt(native.tendon_animator_parameter_name(handle, parameter)),
    );
    this.#layers = Array.from({ length: native.tendon_animator_layer_count(handle) }, (_, layer) =>
      Members.of(TendonLayer, (result) => {
        native.tendon_animator_layer(result, handle, layer);
      }).text("name"),
    );
  }

  set(parameter: string, value: number): void {
    native.tendon_animator_set(this.handle, this.#parameter(parameter), value);
    check();
  }

  get(parameter: string): number {
    return native.tendon_animator_get(this.handle, this.#parameter(parameter));
  }

  state(layer: Layer): string {
    return textAt(native.tendon_animator_current_state(this.handle, this.#layer(layer)));
  }

  playSlot(name: string, options: SlotOptions): void {
    const { layer = 0, fadeIn, fadeOut, speed, wrap, start = 0, holds = false } = options;
    requireDuration(fadeIn ?? 0, "the fade in");
    requireDuration(fadeOut ?? 0, "the fade out");
    requireFinite(speed ?? 1, "the speed");
    requireFinite(start, "the time to start at");
    const clip = native.tendon_clip(this.asset.handle, this.asset.findClip(name));
    const slot = Members.of(TendonSlot, (result) => {
      native.tendon_slot(result, clip);
    });
    slot.setFloat("fade_in", fadeIn);
    slot.setFloat("fade_out", fadeOut);
    slot.setFloat("speed", speed);
    if (wrap !== undefined) slot.setWord("wrap", indexOf(wrap, TendonWrap, "wrap mode"));
    const index = this.#layer(layer);
    native.tendon_animator_play_slot_from(this.handle, index, slot.address, start, Number(holds));
    check();
  }

  stopSlot(layer: Layer, fade: number): void {
    requireDuration(fade, "the fade");
    native.tendon_animator_stop_slot(this.handle, this.#layer(layer), fade);
  }

  jumpSlot(section: string, layer: Layer, fade: number): boolean {
    requireDuration(fade, "the fade");
    const index = this.#layer(layer);
    return withText(
      section,
      (text) => native.tendon_animator_jump_slot(this.handle, index, text, fade) !== 0,
    );
  }

  loopSlot(section: string, layer: Layer): boolean {
    const index = this.#layer(layer);
    return withText(
      section,
      (text) => native.tendon_animator_loop_slot(this.handle, index, text) !== 0,
    );
  }

  steer(wanted: Steering, space: Space, placement: Address): void {
    const { velocity, facing, position, mostDistance, responseSeconds, filter = {} } = wanted;
    requireFinite(mostDistance ?? 0, "mostDistance");
    requireDuration(responseSeconds ?? 0, "responseSeconds");
    requireFinite(filter.bias ?? 0, "the bias");
    const steering = Members.of(TendonSteering, native.tendon_steering);
    if (velocity) space.writePlace(steering.at("velocity"), velocity, "the velocity");
    if (facing) space.writeDirection(steering.at("facing"), facing, "the facing");
    if (position) space.writePlace(steering.at("position"), position, "the position");
    steering.setFlag("has_position", Boolean(position));
    steering.setFloat("most_distance", mostDistance);
    steering.setFloat("response_seconds", responseSeconds);
    steering.setWord("filter.required", this.#tags(filter.required));
    steering.setWord("filter.excluded", this.#tags(filter.excluded));
    steering.setFloat("filter.bias", filter.bias);
    native.tendon_animator_steer(this.handle, steering.address, placement);
    check();
  }

  advance(seconds: number, motion: Address, wantsEvents: boolean): void {
    native.tendon_animator_advance_with(
      motion || spare(),
      this.handle,
      seconds,
      wantsEvents ? events.callback : 0,
      0,
    );
  }

  sample(pose: Address): void {
    native.tendon_animator_sample(this.handle, pose);
  }

  playing(): undefined {
    return undefined;
  }

  #parameter(name: string): number {
    return indexOf(name, this.#parameters, "parameter");
  }

  #layer(layer: Layer): number {
    if (typeof layer === "string") return indexOf(layer, this.#layers, "layer");
    if (layer in this.#layers) return layer;
    throw new TendonError(`there is no layer ${layer}; there are: ${this.#layers.join(", ")}`);
  }

  #tags(names: readonly string[] = []): number {
    let tags = 0;
    for (const name of names) {
      const tag = withText(name, (text) => native.tendon_find_tag(this.asset.handle, text));
      check();
      if (tag === 0) throw new TendonError(`the motion database has no tag "${name}"`);
      tags |= tag;
    }
    return tags;
  }
}
