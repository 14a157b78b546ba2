// Plays a character's clip on the spot and on the ground, alone or as a crowd.

import type { Asset, ClipInfo, PlayOptions } from "tendon-animation";
import { Figure, InstancedCrowd } from "tendon-animation/three";
import * as THREE from "three";

import { longestSide, Track } from "./track.js";

/** Whatever a character's units, the room that its clip needs is scaled to this many metres. */
const size = 1.8;
/** Metres between the rooms of a crowd's members: enough to tell one from the next. */
const gap = 0.35;
/** Each member is this many seconds ahead of the last, which is no simple part of a usual cycle. */
const lead = 0.37;

export class Show extends THREE.Group {
  readonly figure: Figure;
  readonly crowd: InstancedCrowd;
  /** Holds all that is shown above the ground, through the whole clip. */
  readonly bounds = new THREE.Box3();

  #clip: ClipInfo | undefined;
  #track: Track | undefined;
  #seconds = 0;
  #scale = 1;
  /** Where the origin of each member that is shown would be, if the clip did not travel. */
  #origins: THREE.Vector3[] = [];

  constructor(
    readonly asset: Asset,
    readonly crowdSize: number,
  ) {
    super();
    this.figure = new Figure(asset);
    this.crowd = new InstancedCrowd(asset, crowdSize);
    this.add(this.figure, this.crowd);
  }

  /** Starts a clip, which loops. With none, the character stays in its rest pose. */
  play(clip: ClipInfo | undefined, asCrowd: boolean): void {
    this.figure.visible = !asCrowd;
    this.crowd.visible = asCrowd;
    this.#clip = clip;
    this.#track = new Track(this.asset, clip);
    this.#seconds = 0;
    this.#layOut(this.#track.box, asCrowd ? this.crowdSize : 1);
    this.#origins.forEach((origin, member) => {
      this.#place(member, origin);
      this.#start(member, {
        seconds: member * lead,
        wrap: clip?.wrap === "clamp" ? "loop" : clip?.wrap,
      });
    });
  }

  update(seconds: number): void {
    this.#seconds += seconds;
    if (this.#clip && this.#track?.travels) this.#cancelTravel(this.#track, this.#clip.duration);
    (this.crowd.visible ? this.crowd : this.figure).update(seconds);
  }

  /** Gives each member a room of its own, in rows around the origin. */
  #layOut(box: THREE.Box3, count: number): void {
    this.#scale = size / (longestSide(box) || size);
    const room = box.clone();
    room.min.multiplyScalar(this.#scale);
    room.max.multiplyScalar(this.#scale);
    const floor = room.getCenter(new THREE.Vector3()).setY(room.min.y);
    const cell = room.getSize(new THREE.Vector3()).addScalar(gap);
    const columns = Math.min(count, Math.ceil(Math.sqrt((count * cell.z) / cell.x)));
    const rows = Math.ceil(count / columns);
    this.#origins = Array.from({ length: count }, (_, member) => {
      const column = (member % columns) - (columns - 1) / 2;
      const row = (rows - 1) / 2 - Math.floor(member / columns);
      return new THREE.Vector3(column * cell.x, 0, row * cell.z).sub(floor);
    });
    this.bounds.makeEmpty();
    for (const origin of this.#origins) this.bounds.union(room.clone().translate(origin));
  }

  // One clock gives both the pose and the place. With two, a member could jump back a frame early.
  #cancelTravel(track: Track, duration: number): void {
    this.#origins.forEach((origin, member) => {
      const seconds = (member * lead + this.#seconds) % duration;
      const travel = track.travelAt(seconds / duration);
      this.#place(member, travel.multiplyScalar(-this.#scale).add(origin));
      this.#start(member, { seconds, speed: 0, wrap: "clamp" });
    });
  }

  #place(member: number, position: THREE.Vector3): void {
    this.figure.scale.setScalar(this.#scale);
    if (this.crowd.visible) {
      const matrix = new THREE.Matrix4().scale(this.figure.scale).setPosition(position);
      this.crowd.setMatrixAt(member, matrix);
    } else this.figure.position.copy(position);
  }

  #start(member: number, options: PlayOptions): void {
    if (!this.#clip) return;
    if (this.crowd.visible) this.crowd.crowd.play(member, this.#clip.name, options);
    // A fade would start from where the last clip stood, which may be out of view.
    else this.figure.character.play(this.#clip.name, { ...options, fade: 0 });
  }
}
