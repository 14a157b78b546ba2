// A character's place in the world, and the solvers that bend its pose: feet, gazes, hands and
// springs. They are those of a `TendonAnimatedCharacter`. Its own Animator only carries saves, since
// a pose may also come from `play` or `blend`.

import { requireFinite } from "./arguments.js";
import type { Asset } from "./asset.js";
import {
  TendonCharacterDetail,
  TendonCharacterFoot,
  TendonCharacterSetup,
  TendonCharacterStatus,
  TendonFrameStage,
  TendonGround,
  TendonHandTarget,
  TendonTransform,
} from "./layout.js";
import { allocate, check, floatsAt, heap, Resource, TendonError, withBytes } from "./memory.js";
import { type Address, events, native } from "./native.js";
import { type Host, type Rotation, Space, type Vector } from "./space.js";
import { Members, spare, writeStruct } from "./struct.js";

/** What lies under a place. */
export interface Ground {
  /** Along the world's up axis. */
  height: number;
  /** With it, a foot tilts to match the slope. */
  normal?: Vector | null;
}

/** Gives nothing where there is no ground, or while the character is in the air. */
export type GroundFinder = (place: Vector) => Ground | null | undefined;

export interface ReachOptions {
  /** Of the hand's joint, in the world. Without it, the hand turns with the arm. */
  rotation?: Rotation;
  /** A place that the elbow bends towards. */
  pole?: Vector;
  /** From 0, which lets go, to 1, which is the default. */
  weight?: number;
}

const lockFeet = TendonFrameStage.indexOf("stageLockFeet");
const legs = TendonFrameStage.indexOf("stageLegs");
const springs = TendonFrameStage.indexOf("stageSprings");
const ownSpace = new Space();

/** @internal */
export class Body extends Resource {
  /** A `TendonTransform`, which a program may write at any time. */
  readonly placement: Address;
  host: Host | undefined;
  /** Whether a gaze or a hand may have a target. */
  hasTargets = false;

  #handle: Address;
  #counts: Record<"foot" | "gaze" | "hand", number>;
  #hasFeet = true;
  #hasSprings = true;
  #placementView: Float32Array = new Float32Array();

  constructor(private asset: Asset) {
    super();
    const setup = writeStruct(spare(), TendonCharacterSetup, { most_events: 1 });
    this.#handle = this.keep(
      native.tendon_character_create(asset.handle, setup, 0),
      native.tendon_character_destroy,
    );
    this.placement = this.bytes(TendonTransform.sizeof);
    this.#readPlacement();
    const status = new Members(spare(), TendonCharacterStatus);
    this.#counts = {
      foot: status.word("foot_count"),
      gaze: status.word("gaze_count"),
      hand: status.word("hand_count"),
    };
  }

  get space(): Space {
    return this.host?.space ?? ownSpace;
  }

  get placementView(): Float32Array {
    if (this.#placementView.length === 0)
      this.#placementView = floatsAt(this.placement, TendonTransform.sizeof / 4);
    return this.#placementView;
  }

  /** Goes to where the host or the program has put it. */
  catchUp(): void {
    this.host?.tell(this.placementView);
    native.tendon_character_set_placement(this.#handle, this.placement);
    check();
  }

  /** Follows a `TendonRootMotion`, and then the ground. */
  move(motion: Address, findGround: GroundFinder | undefined): void {
    native.tendon_character_move(this.#handle, motion);
    this.#readPlacement();
    const ground = findGround && this.#groundUnder(this.placement, findGround);
    if (ground) {
      this.placementView[this.asset.up === "y" ? 1 : 2] = ground.float("height");
      native.tendon_character_set_placement(this.#handle, this.placement);
    }
    this.host?.follow(this.placementView);
  }

  /** `animator` is the one that plays, if any. Its motion matching starts again too. */
  teleport(position: Vector, rotation: Rotation | undefined, animator: Address): void {
    const wanted = new Members(spare(1), TendonTransform);
    heap().u8.copyWithin(wanted.address, this.placement, this.placement + TendonTransform.sizeof);
    ownSpace.writePlace(wanted.at("translation"), position, "the position");
    if (rotation) ownSpace.writeRotation(wanted.at("rotation"), rotation, "the rotation");
    this.host?.put(position, rotation);
    this.host?.tell(floatsAt(wanted.address, TendonTransform.sizeof / 4));
    this.#lend(animator);
    native.tendon_character_teleport(this.#handle, wanted.address);
    this.#takeBack(animator);
    check();
    this.#readPlacement();
  }

  lookAt(target: Vector, weight: number, gaze: number): void {
    this.#requirePart("gaze", gaze);
    requireFinite(weight, "the weight");
    const place = this.space.writePlace(spare(), target, "the target");
    native.tendon_character_look_at(this.#handle, gaze, place, weight);
    check();
    this.hasTargets = true;
  }

  reachFor(hand: number, position: Vector, { rotation, pole, weight = 1 }: ReachOptions): void {
    this.#requirePart("hand", hand);
    requireFinite(weight, "the weight");
    const { space } = this;
    const target = Members.ofZeros(TendonHandTarget);
    space.writePlace(target.at("position"), position, "the target");
    if (rotation) space.writeRotation(target.at("rotation"), rotation, "the rotation");
    if (pole) space.writePlace(target.at("pole"), pole, "the pole");
    target.setFlag("has_pole", Boolean(pole));
    native.tendon_character_reach_for(this.#handle, hand, target.address, weight);
    check();
    this.hasTargets = true;
  }

  /** What is switched off starts again when it comes back. */
  setSolvers(hasFeet: boolean, hasSprings: boolean): void {
    if (hasFeet === this.#hasFeet && hasSprings === this.#hasSprings) return;
    [this.#hasFeet, this.#hasSprings] = [hasFeet, hasSprings];
    const detail = Members.ofZeros(TendonCharacterDetail);
    detail.setFlag("skips_feet", !hasFeet);
    detail.setFlag("skips_springs", !hasSprings);
    native.tendon_character_set_detail(this.#handle, detail.address);
  }

  /** The ground is asked for between two calls, so that `findGround` is free to throw. */
  solve(seconds: number, animated: Address, solved: Address, findGround?: GroundFinder): void {
    const handle = this.#handle;
    const { frameScratch } = this.asset;
    native.tendon_character_set_pose(handle, animated);
    if (findGround) {
      native.tendon_web_run_stages(handle, seconds, lockFeet, lockFeet, frameScratch);
      for (let foot = 0; foot < this.#counts.foot; ++foot) {
        native.tendon_character_foot(spare(), handle, foot);
        const ground = this.#groundUnder(spare() + TendonCharacterFoot.position, findGround);
        native.tendon_character_set_ground(handle, foot, ground?.address ?? 0);
      }
    }
    native.tendon_web_run_stages(handle, seconds, legs, springs, frameScratch);
    native.tendon_character_get_pose(handle, solved);
  }

  save(animator: Address): Uint8Array {
    this.catchUp();
    this.#lend(animator);
    const size = native.tendon_character_save(this.#handle, 0, 0);
    const bytes = allocate(size);
    native.tendon_character_save(this.#handle, bytes, size);
    const saved = heap().u8.slice(bytes, bytes + size);
    native.free(bytes);
    return saved;
  }

  /** Throws, with nothing changed, if the bytes are not a save. Losses go to `events.callback`. */
  restore(saved: Uint8Array, animator: Address): void {
    withBytes(saved, (copy) =>
      native.tendon_character_restore(this.#handle, copy, saved.length, events.callback, 0),
    );
    check();
    this.#takeBack(animator);
    this.host?.tell(this.placementView);
    this.#readPlacement();
    this.host?.follow(this.placementView);
    this.hasTargets = this.#counts.gaze + this.#counts.hand > 0;
  }

  #lend(animator: Address): void {
    if (animator !== 0)
      native.tendon_animator_copy(animator, native.tendon_character_animator(this.#handle));
  }

  #takeBack(animator: Address): void {
    if (animator !== 0)
      native.tendon_animator_copy(native.tendon_character_animator(this.#handle), animator);
  }

  /** Leaves the whole `TendonCharacterStatus` in `spare()`. */
  #readPlacement(): void {
    native.tendon_character_status(spare(), this.#handle);
    const start = spare() + TendonCharacterStatus.placement;
    heap().u8.copyWithin(this.placement, start, start + TendonTransform.sizeof);
  }

  #groundUnder(place: Address, findGround: GroundFinder) {
    const { space } = this;
    const found = findGround(space.readPlace(place));
    this.requireAlive();
    if (!found) return undefined;
    requireFinite(found.height, "the ground's height");
    const ground = Members.ofZeros(TendonGround);
    ground.setFloat("height", found.height / space.scale);
    if (found.normal) space.writeDirection(ground.at("normal"), found.normal, "the normal");
    return ground;
  }

  #requirePart(kind: "gaze" | "hand", index: number): void {
    const count = this.#counts[kind];
    if (Number.isInteger(index) && index >= 0 && index < count) return;
    throw new TendonError(
      `there is no ${kind} ${index}: the asset's description declares ${count}`,
    );
  }
}
