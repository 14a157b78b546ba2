// Between the places that a program gives and those of the module, which has the asset's own axes
// and units.

import { requireFinite } from "./arguments.js";
import { heap } from "./memory.js";
import type { Address } from "./native.js";

/** A place or a direction. A `THREE.Vector3` is one. */
export interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** A quaternion. A `THREE.Quaternion` is one. */
export interface Rotation extends Vector {
  readonly w: number;
}

/** @internal The world of a program's places. */
export class Space {
  constructor(
    /** How long one of the asset's units is in it. */
    readonly scale = 1,
    /** Whether its Y is the asset's Z, and its Z the asset's -Y. */
    readonly isTurned = false,
  ) {}

  /** Also for a velocity. */
  writePlace(address: Address, place: Vector, what: string): Address {
    return this.#write(address, place, what, this.scale);
  }

  writeDirection(address: Address, direction: Vector, what: string): Address {
    return this.#write(address, direction, what, 1);
  }

  writeRotation(address: Address, { x, y, z, w }: Rotation, what: string): void {
    requireFinite(x + y + z + w, `a part of ${what}`);
    // After a quarter turn about X.
    const turned = [x + w, y - z, z + y, w - x].map((part) => part * Math.SQRT1_2);
    heap().f32.set(this.isTurned ? turned : [x, y, z, w], address / 4);
  }

  readPlace(address: Address): Vector {
    const { f32 } = heap();
    const x = f32[address / 4] * this.scale;
    const y = f32[address / 4 + 1] * this.scale;
    const z = f32[address / 4 + 2] * this.scale;
    return this.isTurned ? { x, y: z, z: -y } : { x, y, z };
  }

  #write(address: Address, { x, y, z }: Vector, what: string, scale: number): Address {
    if (!Number.isFinite(x + y + z)) requireFinite(x + y + z, `the x, y or z of ${what}`);
    const { f32 } = heap();
    f32[address / 4] = x / scale;
    f32[address / 4 + 1] = (this.isTurned ? -z : y) / scale;
    f32[address / 4 + 2] = (this.isTurned ? y : z) / scale;
    return address;
  }
}

/** @internal An object of a renderer's that a character stands in and moves. */
export interface Host {
  readonly space: Space;
  /** Writes where the object is. */
  tell(placement: Float32Array): void;
  /** Moves the object as far as the placement has moved since `tell`. */
  follow(placement: Float32Array): void;
  /** Puts the object at a place in `space`. */
  put(position: Vector, rotation: Rotation | undefined): void;
  /** Takes the character's new pose. */
  show(): void;
}
