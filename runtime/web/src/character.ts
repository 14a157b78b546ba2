import { Animator, type Layer, type SlotOptions, type Steering } from "./animator.js";
import { bytesOf, requireDuration, requireWhole, stepOf } from "./arguments.js";
import { type Asset, indexOf, type Wrap } from "./asset.js";
import { Body, type GroundFinder, type ReachOptions } from "./body.js";
import { type ClipEvent, collectEvents } from "./events.js";
import {
  TendonMatrix3x4,
  TendonMovingPose,
  TendonRootMotion,
  TendonSkinInput,
  TendonSkinOutput,
} from "./layout.js";
import { allocate, check, floatsAt, Resource } from "./memory.js";
import { type Address, native } from "./native.js";
import { joinSave, splitSave } from "./saves.js";
import { Blend, OneClip, resume, type Source } from "./sources.js";
import type { Host, Rotation, Vector } from "./space.js";
import { spare, writeStruct } from "./struct.js";

export interface BlendOptions {
  /** Seconds over which the change is hidden. The default is 0.2, or 0 before the first update. */
  fade?: number;
  speed?: number;
  /** The default is each clip's own, which is "clamp" unless its description says otherwise. */
  wrap?: Wrap;
}

export interface PlayOptions extends BlendOptions {
  /** Where in the clip to start. */
  seconds?: number;
}

const defaultFade = 0.2;
const floatsOfMatrix = TendonMatrix3x4.sizeof / 4;

/**
 * One animated figure. It follows the asset's Animator, if there is one, until it is told to `play`
 * or `blend`. Matrices are 12 floats: three rows, with the translation in the last column.
 *
 * Places, directions and rotations that it is given or gives are in the world. For the character of
 * a `Mixer` or a `Figure`, that is three.js's world. For any other, it is the space that `placement`
 * is in, with the asset's own axes and units.
 */
export class Character extends Resource {
  /** Is called at the end of `update` for each event that was passed, and of `restore` for each loss. */
  onEvent: ((event: ClipEvent) => void) | undefined;
  /**
   * With this, the feet that the asset declares stay planted and stand on the ground. With
   * `usesRootMotion` too, the whole character follows the ground's height.
   */
  findGround: GroundFinder | undefined;
  /** Whether `update` moves `placement` by the clips' root motion. */
  usesRootMotion = false;
  /** Whether the asset's spring bones swing. At first they do, if it has any. */
  usesSprings: boolean;

  #source: Source;
  /** The source, or else one that waits at its start. */
  #animator: Animator | undefined;
  #body: Body;
  /** The source's last two poses, with the fade but without the solvers. */
  #animated: Address;
  #earlier: Address;
  #solved: Address;
  /** The one that is shown: `#solved`, or `#animated` if no solver ran. */
  #pose: Address;
  #lastStep: number | undefined;
  #inertializer: Address;
  #palette: Address;
  #isPaletteStale = true;
  #motion: Address;

  constructor(readonly asset: Asset) {
    super();
    this.belongTo(asset);
    this.#pose = this.#animated = asset.newPose(this);
    this.#earlier = asset.newPose(this);
    this.#solved = asset.newPose(this);
    this.#inertializer = this.keep(
      native.tendon_inertializer_create(asset.handle, 0),
      native.tendon_inertializer_destroy,
    );
    this.#body = new Body(asset);
    this.#body.belongTo(this);
    this.usesSprings = asset.hasSprings;
    this.#palette = this.bytes(TendonMatrix3x4.sizeof * asset.paletteSize);
    this.#motion = this.bytes(TendonRootMotion.sizeof);
    this.#source = this.#firstSource();
    this.#source.belongTo(this);
    this.#source.sample(this.#pose, 0);
    this.#show();
  }

  /** Plays one clip. */
  play(clip: string, { fade, speed = 1, seconds = 0, wrap }: PlayOptions = {}): void {
    this.requireAlive();
    requireDuration(fade ?? 0, "the fade");
    this.#changeTo(new OneClip(this.asset, clip, wrap, speed, seconds), fade);
  }

  /**
   * Plays several clips in step, by weight: `{ walk: 0.3, run: 0.7 }`. With the same clips as
   * before, only the weights, the speed and the wrap change, so it can be called in every frame.
   */
  blend(weights: Record<string, number>, { fade, speed = 1, wrap }: BlendOptions = {}): void {
    this.requireAlive();
    requireDuration(fade ?? 0, "the fade");
    const playing = this.#source;
    if (playing instanceof Blend && playing.hasClips(weights)) playing.change(weights, wrap, speed);
    else this.#changeTo(new Blend(this.asset, weights, wrap, speed), fade);
  }

  /** Sets a parameter of the Animator. After `play` or `blend`, it starts the Animator afresh. */
  set(parameter: string, value: number | boolean): void {
    this.#ownAnimator().set(parameter, Number(value));
    this.#followAnimator();
  }

  /** A parameter's value. For a damped one, this is how far it has got. */
  get(parameter: string): number {
    return this.#ownAnimator().get(parameter);
  }

  /** The state that a layer is in, or is fading to. After `play` or `blend`, there is none. */
  state(layer: Layer = 0): string | undefined {
    const state = this.#ownAnimator().state(layer);
    return this.#source === this.#animator ? state : undefined;
  }

  /**
   * Plays a clip over a layer of the Animator, whose states go on beneath. It interrupts the one that
   * is there, and an event tells of how each ends. Like `set`, it starts the Animator if need be.
   */
  playSlot(clip: string, options: SlotOptions = {}): void {
    this.#ownAnimator().playSlot(clip, options);
    this.#followAnimator();
  }

  /** Interrupts the layer's slot, if it has one. The default `fade` is 0.2 seconds. */
  stopSlot({ layer = 0, fade = defaultFade }: { layer?: Layer; fade?: number } = {}): void {
    this.#ownAnimator().stopSlot(layer, fade);
  }

  /** Goes to a section, the first event of that name in the slot's clip. False if there is none. */
  jumpSlot(
    section: string,
    { layer = 0, fade = 0 }: { layer?: Layer; fade?: number } = {},
  ): boolean {
    return this.#ownAnimator().jumpSlot(section, layer, fade);
  }

  /**
   * Repeats a section, from when the clip gets there until this is called with `null`. False also
   * if the event has no duration, or the clip is past it.
   */
  loopSlot(section: string | null, { layer = 0 }: { layer?: Layer } = {}): boolean {
    return this.#ownAnimator().loopSlot(section ?? "", layer);
  }

  /**
   * For an Animator with motion matching. Call it before each `update`, and set `usesRootMotion`.
   * Like `set`, it starts the Animator if need be.
   */
  steer(steering: Steering): void {
    const [animator, body] = [this.#ownAnimator(), this.#body];
    body.catchUp();
    animator.steer(steering, body.space, body.placement);
    this.#followAnimator();
  }

  /** Turns one of the asset's gazes to a place, until it is called again. A weight of 0 lets go. */
  lookAt(target: Vector, { weight = 1, gaze = 0 }: { weight?: number; gaze?: number } = {}): void {
    this.requireAlive();
    this.#body.lookAt(target, weight, gaze);
  }

  /** Likewise for a hand. With `"hands": true` in the description, 0 is the left and 1 the right. */
  reachFor(hand: number, target: Vector, options: ReachOptions = {}): void {
    this.requireAlive();
    this.#body.reachFor(hand, target, options);
  }

  /** Puts it there at once, so that its feet and springs do not feel the move. */
  teleport(position: Vector, { rotation }: { rotation?: Rotation } = {}): void {
    this.requireAlive();
    this.#body.teleport(position, rotation, this.#animator?.handle ?? 0);
  }

  /** Moves time on, and builds the palette. A step between -1 and 0, as a timer may give, is 0. */
  update(seconds: number): void {
    this.requireAlive();
    const step = stepOf(seconds);
    const { onEvent, findGround, usesRootMotion, usesSprings } = this;
    const body = this.#body;
    const solves = usesSprings || body.hasTargets || Boolean(findGround);
    if (solves || usesRootMotion) body.catchUp();
    const passed = onEvent && collectEvents();
    this.#source.advance(step, usesRootMotion ? this.#motion : 0, Boolean(passed));

    const pose = this.#earlier;
    this.#earlier = this.#animated;
    this.#pose = this.#animated = pose;
    // The first pose has none before it to show how it moves.
    this.#lastStep = this.#lastStep === undefined ? 0 : step;
    this.#source.sample(pose, 0);
    native.tendon_inertializer_update(this.#inertializer, step, pose);
    if (usesRootMotion) body.move(this.#motion, findGround);
    body.setSolvers(Boolean(findGround), usesSprings);
    if (solves) {
      body.solve(step, pose, this.#solved, findGround);
      this.#pose = this.#solved;
    }
    this.#show();
    check();
    // Only now, so that the handler is free to throw, or to play something else.
    if (passed) for (const event of passed) onEvent(event);
  }

  /**
   * What it plays and how far it has got, where it stands, its feet, its targets and its springs. The
   * fade that hides a `play` or a `blend` is left out, and so are this object's properties.
   */
  save(): Uint8Array {
    this.requireAlive();
    const animator = this.asset.hasAnimator ? this.#ownAnimator().handle : 0;
    return joinSave(this.#source.playing(), this.#body.save(animator));
  }

  /**
   * The next `update` is then what it would have been after the save. Throws, with nothing changed,
   * if the bytes are not a save of such a character.
   */
  restore(bytes: ArrayBuffer | Uint8Array): void {
    this.requireAlive();
    const { playing, body } = splitSave(bytesOf(bytes, "a save"));
    const resumed = playing && resume(this.asset, playing);
    const lost = collectEvents();
    try {
      this.#body.restore(body, !resumed && this.asset.hasAnimator ? this.#ownAnimator().handle : 0);
    } catch (error) {
      resumed?.dispose();
      throw error;
    }
    this.#changeTo(resumed ?? this.#firstSource(), 0);
    for (const event of lost) this.onEvent?.(event);
  }

  /**
   * Where it stands, to read or to write: a translation, a quaternion (x, y, z, w) and a scale, in
   * the asset's own axes and units. Feet and springs feel it move. Like `palette`, this is a view of
   * the module's memory, so do not keep it.
   */
  get placement(): Float32Array {
    this.requireAlive();
    return this.#body.placementView;
  }

  /** The skinning matrices, in model space and with the inverse bind included. */
  get palette(): Float32Array {
    this.requireAlive();
    return floatsAt(this.#builtPalette(), floatsOfMatrix * this.asset.paletteSize);
  }

  /** @internal The same as 4x4 matrices by columns, until the asset's next use. */
  paletteByColumns(): Float32Array {
    return this.asset.columnsOf(this.#builtPalette());
  }

  /** @internal The `TendonPose` that it shows. */
  get pose(): Address {
    return this.#pose;
  }

  /** @internal From now on, it stands where the host does, and has the host show each pose. */
  standIn(host: Host): void {
    this.#body.host = host;
    this.#show();
  }

  /** @internal Becomes the same as a character of the same asset, but for `onEvent`. */
  copy(source: Character): void {
    this.restore(source.save());
    this.findGround = source.findGround;
    this.usesRootMotion = source.usesRootMotion;
    this.usesSprings = source.usesSprings;
    this.#body.hasTargets = source.#body.hasTargets;
    // A copy is about to be put somewhere else, which its feet and springs should not feel.
    this.#body.setSolvers(false, false);
    this.#lastStep = source.#lastStep;
    native.tendon_inertializer_copy(source.#inertializer, this.#inertializer);
    native.tendon_pose_copy(source.#animated, this.#animated);
    native.tendon_pose_copy(source.#earlier, this.#earlier);
    native.tendon_pose_copy(source.#pose, (this.#pose = this.#solved));
    this.#show();
  }

  /** The matrix from a joint's space to the model's. */
  joint(name: string): Float32Array {
    this.requireAlive();
    native.tendon_model_from_joint(spare(), this.#pose, indexOf(name, this.asset.joints, "joint"));
    return floatsAt(spare(), floatsOfMatrix).slice();
  }

  channel(name: string): number {
    this.requireAlive();
    return native.tendon_pose_channel(this.#pose, indexOf(name, this.asset.channels, "channel"));
  }

  /** How far on one of a mesh's morph targets is. */
  morphWeight(mesh: number, morph: number): number {
    this.requireAlive();
    requireWhole(mesh, "the mesh");
    requireWhole(morph, "the morph target");
    const weight = native.tendon_morph_weight(this.asset.handle, mesh, morph, this.#pose);
    check();
    return weight;
  }

  /** A box that holds every vertex: its least x, y and z, and then its most. */
  bounds(target: Float32Array = new Float32Array(6)): Float32Array {
    this.requireAlive();
    return this.asset.boundsOf(this.#builtPalette(), target);
  }

  /** A mesh's positions in model space, morphed and skinned on the CPU by all their weights. */
  skin(mesh: number): Float32Array {
    this.requireAlive();
    requireWhole(mesh, "the mesh");
    const { handle, meshes, paletteSize } = this.asset;
    const count = (meshes.at(mesh)?.positions.length ?? 0) / 3;
    const positions = allocate(3 * count * Float32Array.BYTES_PER_ELEMENT);
    const input = writeStruct(spare(0), TendonSkinInput, {
      palette: this.#builtPalette(),
      palette_size: paletteSize,
      positions,
    });
    const output = writeStruct(spare(1), TendonSkinOutput, {
      capacity: count,
      "positions.first": positions,
    });
    native.tendon_apply_morphs(handle, mesh, this.#pose, positions, 0, count);
    native.tendon_skin_vertices_with(handle, mesh, input, output);
    const skinned = floatsAt(positions, 3 * count).slice();
    native.free(positions);
    check();
    return skinned;
  }

  // A host may have no use for the palette, which is then built only if it is asked for.
  #show(): void {
    this.#isPaletteStale = true;
    if (this.#body.host) this.#body.host.show();
    else this.#builtPalette();
  }

  #builtPalette(): Address {
    const { handle, paletteSize } = this.asset;
    if (this.#isPaletteStale)
      native.tendon_build_palette(this.#pose, handle, this.#palette, paletteSize, 0);
    this.#isPaletteStale = false;
    return this.#palette;
  }

  #firstSource(): Source {
    return this.asset.hasAnimator ? this.#ownAnimator() : new Blend(this.asset, {}, undefined, 1);
  }

  /** Throws if the asset has none. */
  #ownAnimator(): Animator {
    this.requireAlive();
    if (!this.#animator) {
      this.#animator = new Animator(this.asset);
      this.#animator.belongTo(this);
    }
    return this.#animator;
  }

  #followAnimator(): void {
    if (this.#source !== this.#animator) this.#changeTo(this.#ownAnimator());
  }

  // The change is hidden by inertialization, so only the new source is ever sampled.
  #changeTo(source: Source, fade = this.#lastStep === undefined ? 0 : defaultFade): void {
    const [now, earlier] = this.asset.sparePoses;
    const interval = this.#lastStep ?? 0;
    source.sample(now, 0);
    source.sample(earlier, interval);
    const from = writeStruct(spare(0), TendonMovingPose, {
      now: this.#animated,
      earlier: this.#earlier,
    });
    const to = writeStruct(spare(1), TendonMovingPose, { now, earlier });
    native.tendon_inertializer_start(this.#inertializer, from, to, interval, fade);
    if (source !== this.#source) {
      if (this.#source === this.#animator) this.#animator = undefined;
      this.#source.dispose();
      this.#source = source;
      source.belongTo(this);
    }
    check();
  }
}
