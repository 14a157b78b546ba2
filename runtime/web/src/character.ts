import { requireFinite, requireStep, requireWhole } from "./arguments.js";
import { type Asset, indexOf, type Wrap } from "./asset.js";
import {
  TendonBounds,
  TendonEvent,
  TendonMatrix3x4,
  TendonMovingPose,
  TendonRootMotion,
  TendonSkinInput,
  TendonSkinOutput,
  TendonTransform,
} from "./layout.js";
import { allocate, check, floatsAt, heap, Resource } from "./memory.js";
import { type Address, events, native } from "./native.js";
import { Animator, Blend, OneClip, type Source } from "./sources.js";
import { Members, spare, writeStruct } from "./struct.js";

/** A named moment of a clip, such as a footstep. */
export interface ClipEvent {
  name: string;
  /** From the clip's start. */
  seconds: number;
  duration: number;
  value: number;
  /** How much of the pose comes from clips that have it. */
  weight: number;
}

export interface BlendOptions {
  /** Seconds over which the change is hidden. The default is 0.2, or 0 before the first update. */
  fade?: number;
  speed?: number;
}

export interface PlayOptions extends BlendOptions {
  /** Where in the clip to start. */
  seconds?: number;
  /** The default is the clip's own. */
  wrap?: Wrap;
}

const defaultFade = 0.2;
const floatsOfMatrix = TendonMatrix3x4.sizeof / 4;

/**
 * One animated figure. It follows the asset's Animator, if there is one, until it is told to `play`
 * or `blend`. Matrices are 12 floats: three rows, with the translation in the last column.
 */
export class Character extends Resource {
  /** Is called at the end of `update`, for each event that was passed. */
  onEvent: ((event: ClipEvent) => void) | undefined;
  /** Whether `update` moves `placement` by the clips' root motion. */
  usesRootMotion = false;
  /** Whether the asset's spring bones swing. At first they do, if it has any. */
  usesSprings: boolean;

  #source: Source;
  #pose: Address;
  #earlierPose: Address;
  #lastStep: number | undefined;
  #inertializer: Address;
  #springs: Address;
  #palette: Address;
  #placement: Address;
  #motion: Address;
  #columns: Float32Array = new Float32Array();

  constructor(readonly asset: Asset) {
    super();
    this.belongTo(asset);
    this.#pose = asset.newPose(this);
    this.#earlierPose = asset.newPose(this);
    this.#inertializer = this.keep(
      native.tendon_inertializer_create(asset.handle, 0),
      native.tendon_inertializer_destroy,
    );
    this.#springs = this.keep(
      native.tendon_springs_create(asset.handle, 0),
      native.tendon_springs_destroy,
    );
    this.usesSprings = native.tendon_springs_size(this.#springs) > 0;
    this.#palette = this.bytes(TendonMatrix3x4.sizeof * asset.paletteSize);
    this.#motion = this.bytes(TendonRootMotion.sizeof);
    this.#placement = this.bytes(TendonTransform.sizeof);
    this.placement[TendonTransform["rotation[3]"] / 4] = 1;
    this.placement.fill(1, TendonTransform.scale / 4);
    this.#source = asset.hasAnimator ? new Animator(asset) : new Blend(asset, []);
    this.#source.belongTo(this);
    this.#source.sample(this.#pose, 0);
    native.tendon_build_palette(this.#pose, asset.handle, this.#palette, asset.paletteSize, 0);
  }

  /** Plays one clip. */
  play(clip: string, { fade, speed = 1, seconds = 0, wrap }: PlayOptions = {}): void {
    this.requireAlive();
    requireStep(fade ?? 0);
    requireFinite(speed, "the speed");
    requireFinite(seconds, "the time to start at");
    this.#changeTo(new OneClip(this.asset, this.asset.findClip(clip), wrap, speed, seconds), fade);
  }

  /**
   * Plays several clips in step, by weight: `{ walk: 0.3, run: 0.7 }`. With the same clips as
   * before, only the weights and the speed change, so it can be called in every frame.
   */
  blend(weights: Record<string, number>, { fade, speed = 1 }: BlendOptions = {}): void {
    this.requireAlive();
    requireStep(fade ?? 0);
    requireFinite(speed, "the speed");
    const names = Object.keys(weights);
    for (const name of names) requireFinite(weights[name], "a clip's weight");
    const playing = this.#source;
    const goesOn =
      playing instanceof Blend &&
      names.length === playing.names.length &&
      playing.names.every((name) => name in weights);
    const blend = goesOn ? playing : new Blend(this.asset, names);
    blend.speed = speed;
    blend.setWeights(weights);
    if (goesOn) return;
    blend.advance(0, 0, false);
    this.#changeTo(blend, fade);
  }

  /** Sets a parameter of the Animator. After `play` or `blend`, it starts the Animator afresh. */
  set(parameter: string, value: number | boolean): void {
    this.requireAlive();
    const animator = this.#source instanceof Animator ? this.#source : new Animator(this.asset);
    if (animator !== this.#source) this.#changeTo(animator);
    animator.set(parameter, Number(value));
  }

  /** Moves time on, and builds the palette. */
  update(seconds: number): void {
    this.requireAlive();
    requireStep(seconds);
    const { asset, onEvent } = this;
    const passed = onEvent && collectEvents();
    this.#source.advance(seconds, this.usesRootMotion ? this.#motion : 0, passed !== undefined);
    if (this.usesRootMotion)
      native.tendon_apply_root_motion(this.#motion, asset.upAxis, this.#placement);

    const pose = this.#earlierPose;
    this.#earlierPose = this.#pose;
    this.#pose = pose;
    // The first pose has none before it to show how it moves.
    this.#lastStep = this.#lastStep === undefined ? 0 : seconds;
    this.#source.sample(pose, 0);
    native.tendon_inertializer_update(this.#inertializer, seconds, pose);
    if (this.usesSprings) {
      native.tendon_to_matrix(spare(), this.#placement);
      native.tendon_springs_update(this.#springs, seconds, spare(), pose);
    }
    native.tendon_build_palette(pose, asset.handle, this.#palette, asset.paletteSize, 0);
    check();
    // Only now, so that the handler is free to throw, or to play something else.
    if (passed) for (const event of passed) onEvent(event);
  }

  /**
   * Where it stands, to read or to write: a translation, a quaternion (x, y, z, w) and a scale.
   * Springs feel it move. Like `palette`, this is a view of the module's memory, so do not keep it.
   */
  get placement(): Float32Array {
    this.requireAlive();
    return floatsAt(this.#placement, TendonTransform.sizeof / 4);
  }

  /** The skinning matrices, in model space and with the inverse bind included. */
  get palette(): Float32Array {
    this.requireAlive();
    return floatsAt(this.#palette, floatsOfMatrix * this.asset.paletteSize);
  }

  /** @internal The same as 4x4 matrices by columns, until the asset's next use. */
  paletteByColumns(): Float32Array {
    const { paletteSize, spareColumns } = this.asset;
    native.tendon_web_to_columns(this.#palette, paletteSize, spareColumns);
    // A new view in each frame would cost as much as the copy. It empties when the memory grows.
    if (this.#columns.length === 0) this.#columns = floatsAt(spareColumns, 16 * paletteSize);
    return this.#columns;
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
    native.tendon_palette_bounds(spare(), this.asset.handle, this.#palette, this.asset.paletteSize);
    const { f32 } = heap();
    for (let axis = 0; axis < 3; ++axis) {
      target[axis] = f32[(spare() + TendonBounds.min) / 4 + axis];
      target[3 + axis] = f32[(spare() + TendonBounds.max) / 4 + axis];
    }
    return target;
  }

  /** A mesh's positions in model space, morphed and skinned on the CPU by all their weights. */
  skin(mesh: number): Float32Array {
    this.requireAlive();
    requireWhole(mesh, "the mesh");
    const { handle, meshes, paletteSize } = this.asset;
    const count = (meshes.at(mesh)?.positions.length ?? 0) / 3;
    const positions = allocate(3 * count * Float32Array.BYTES_PER_ELEMENT);
    const input = writeStruct(spare(0), TendonSkinInput, {
      palette: this.#palette,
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

  // The change is hidden by inertialization, so only the new source is ever sampled.
  #changeTo(source: Source, fade = this.#lastStep === undefined ? 0 : defaultFade): void {
    const [now, earlier] = this.asset.sparePoses;
    const interval = this.#lastStep ?? 0;
    source.belongTo(this);
    source.sample(now, 0);
    source.sample(earlier, interval);
    const from = writeStruct(spare(0), TendonMovingPose, {
      now: this.#pose,
      earlier: this.#earlierPose,
    });
    const to = writeStruct(spare(1), TendonMovingPose, { now, earlier });
    native.tendon_inertializer_start(this.#inertializer, from, to, interval, fade);
    this.#source.dispose();
    this.#source = source;
    check();
  }
}

function collectEvents(): ClipEvent[] {
  const passed: ClipEvent[] = [];
  events.listener = (address) => {
    const event = new Members(address, TendonEvent);
    passed.push({
      name: event.text("name"),
      seconds: event.float("seconds"),
      duration: event.float("duration"),
      value: event.float("value"),
      weight: event.float("weight"),
    });
  };
  return passed;
}
