// Reading and writing the module's memory, and giving it back.

import { type Address, native } from "./native.js";

/** A blob that was refused, or a call that was. */
export class TendonError extends Error {
  override name = "TendonError";
}

function viewsOf(buffer: ArrayBuffer) {
  return {
    u8: new Uint8Array(buffer),
    u32: new Uint32Array(buffer),
    f32: new Float32Array(buffer),
    f64: new Float64Array(buffer),
  };
}
let views = viewsOf(new ArrayBuffer(0));

/** The whole memory. When that grows, its views become empty, so keep none over a call. */
export function heap(): typeof views {
  if (views.u8.length === 0) views = viewsOf(native.memory.buffer);
  return views;
}

export function floatsAt(address: Address, count: number): Float32Array {
  return heap().f32.subarray(address / 4, address / 4 + count);
}

const decoder = new TextDecoder();

export function textAt(address: Address): string {
  const { u8 } = heap();
  return decoder.decode(u8.subarray(address, u8.indexOf(0, address)));
}

/** Throws if a call has failed since this was last called. */
export function check(): void {
  const message = native.tendon_take_error();
  if (message !== 0) throw new TendonError(textAt(message));
}

export function allocate(size: number): Address {
  const address = size < 2 ** 31 ? native.calloc(Math.max(size, 1), 1) >>> 0 : 0;
  if (address === 0) throw new TendonError(`there is no room for ${size} more bytes`);
  return address;
}

/** Calls with a copy of the bytes in the module's memory. A zero byte follows them. */
export function withBytes<Result>(bytes: Uint8Array, call: (copy: Address) => Result): Result {
  const address = allocate(bytes.length + 1);
  try {
    heap().u8.set(bytes, address);
    return call(address);
  } finally {
    native.free(address);
  }
}

export function withText<Result>(text: string, call: (copy: Address) => Result): Result {
  return withBytes(new TextEncoder().encode(text), call);
}

/** Holds memory of the module's, which JavaScript cannot collect. */
export class Resource {
  #releases = new Set<() => void>();
  #isDisposed = false;

  /** Gives its memory back, and that of all that was made from it. Using any of them then throws. */
  dispose(): void {
    this.#isDisposed = true;
    for (const release of [...this.#releases].reverse()) release();
    this.#releases.clear();
  }

  /** @internal */
  requireAlive(): void {
    if (this.#isDisposed) throw new TendonError("this has been disposed of");
  }

  /** @internal Runs `release` when this is disposed of. */
  atEnd(release: () => void): void {
    this.#releases.add(release);
  }

  /** @internal Is disposed of with its owner, at the latest. */
  belongTo(owner: Resource): void {
    owner.requireAlive();
    const release = () => {
      this.dispose();
    };
    owner.atEnd(release);
    this.atEnd(() => owner.#releases.delete(release));
  }

  /** @internal Takes over what a call made, or throws that call's error. */
  keep(handle: Address, destroy: (handle: Address) => void): Address {
    check();
    this.atEnd(() => {
      destroy(handle);
    });
    return handle >>> 0;
  }

  /** @internal Zeroed bytes. */
  bytes(size: number): Address {
    return this.keep(allocate(size), native.free);
  }
}
