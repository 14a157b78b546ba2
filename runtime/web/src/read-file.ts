// How Node reads the module. package.json chooses between this and read-url.ts.

import { readFile } from "node:fs/promises";

export function read(url: URL): Promise<BufferSource> {
  return readFile(url);
}
