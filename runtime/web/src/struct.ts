// Reading and writing a struct of the C API by the names of its members.

import * as layouts from "./layout.js";
import { allocate, floatsAt, heap, textAt } from "./memory.js";
import { type Address, native } from "./native.js";

/** One of the structs of layout.ts. */
type Layout<Member extends string> = Record<Member | "sizeof", number>;

const largest = Math.max(
  ...Object.values(layouts).map((type) => ("sizeof" in type ? type.sizeof : 0)),
);
const spares: [Address, Address] = [0, 0];

/** Room for any struct, until the next use. A call that takes two structs has one in each. */
export function spare(which: 0 | 1 = 0): Address {
  return (spares[which] ||= allocate(largest));
}

/** Sets these members, which are pointers, sizes or enums, and clears the rest. */
export function writeStruct<Member extends string>(
  address: Address,
  layout: Layout<Member>,
  words: Partial<Record<NoInfer<Member>, number>>,
): Address {
  const { u8, u32 } = heap();
  u8.fill(0, address, address + layout.sizeof);
  for (const member of Object.keys(words) as Member[])
    u32[(address + layout[member]) / 4] = words[member] ?? 0;
  return address;
}

/** Reads and writes the members of a struct. */
export class Members<Member extends string> {
  constructor(
    readonly address: Address,
    private layout: Layout<Member>,
  ) {}

  /** Those of the struct that a function returns, until the next use of `spare`. */
  static of<Member extends string>(
    layout: Layout<Member>,
    call: (result: Address) => void,
  ): Members<Member> {
    call(spare());
    return new Members(spare(), layout);
  }

  /** Those of a struct of zeros, likewise. */
  static ofZeros<Member extends string>(layout: Layout<Member>): Members<Member> {
    return new Members(writeStruct(spare(), layout, {}), layout);
  }

  /** A pointer, a size or an enum. */
  word(member: Member): number {
    return heap().u32[this.at(member) / 4];
  }
  float(member: Member): number {
    return heap().f32[this.at(member) / 4];
  }
  /** A view of a member that is an array of floats. */
  floats(member: Member, count: number): Float32Array {
    return floatsAt(this.at(member), count);
  }
  flag(member: Member): boolean {
    return heap().u8[this.at(member)] !== 0;
  }
  text(member: Member): string {
    return textAt(this.word(member));
  }
  /** A copy of what a pointer points at. It is empty for NULL. */
  array<Copy extends { slice(): Copy }>(
    member: Member,
    kind: new (buffer: ArrayBuffer, start: number, length: number) => Copy,
    length: number,
  ): Copy {
    const address = this.word(member);
    return new kind(native.memory.buffer, address, address === 0 ? 0 : length).slice();
  }

  /** Leaves the member as it is if there is no value. */
  setFloat(member: Member, value: number | undefined): void {
    if (value !== undefined) heap().f32[this.at(member) / 4] = value;
  }
  setWord(member: Member, value: number): void {
    heap().u32[this.at(member) / 4] = value;
  }
  setFlag(member: Member, value: boolean): void {
    heap().u8[this.at(member)] = Number(value);
  }

  at(member: Member): Address {
    return this.address + this.layout[member];
  }
}
