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

/** Writes a struct whose members are all pointers, sizes or enums. */
export function writeWords(address: Address, ...words: number[]): void {
  heap().u32.set(words, address / 4);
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

let spareAddress = 0;

/** Room for any one struct of the C API, until the next use. */
export function spare(): Address {
  return (spareAddress ||= allocate(128));
}

/** Reads the members of a struct, in order. */
export class Members {
  constructor(private address: Address) {}

  /** Those of the struct that a function returns. */
  static of(call: (result: Address) => void): Members {
    call(spare());
    return new Members(spare());
  }

  word(): number {
    return heap().u32[(this.address += 4) / 4 - 1];
  }
  float(): number {
    return heap().f32[(this.address += 4) / 4 - 1];
  }
  /** A `bool`, with the padding after it. */
  flag(): boolean {
    return (this.word() & 0xff) !== 0;
  }
  text(): string {
    return textAt(this.word());
  }
  skip(words: number): this {
    this.address += 4 * words;
    return this;
  }
  /** A copy of what a pointer points at. It is empty for NULL. */
  array<Copy extends { slice(): Copy }>(
    kind: new (buffer: ArrayBuffer, start: number, length: number) => Copy,
    length: number,
  ): Copy {
    const address = this.word();
    return new kind(native.memory.buffer, address, address === 0 ? 0 : length).slice();
  }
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
