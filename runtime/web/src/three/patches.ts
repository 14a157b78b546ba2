/**
 * @internal Members that are set on a program's own objects for a while. Each is an own property, so
 * three.js's `clone` and `copy` take no notice of one that is a method.
 */
export class Patches {
  #undos: (() => void)[] = [];

  set<Target extends object, Key extends keyof Target>(
    target: Target,
    key: Key,
    value: Target[Key],
  ): void {
    const own = Object.getOwnPropertyDescriptor(target, key);
    target[key] = value;
    this.atUndo(() =>
      own ? Object.defineProperty(target, key, own) : Reflect.deleteProperty(target, key),
    );
  }

  atUndo(undo: () => unknown): void {
    this.#undos.push(undo);
  }

  /** The last first. */
  undo(): void {
    for (const undo of this.#undos.splice(0).reverse()) undo();
  }
}
