// The package as a development server gets it. esbuild puts the module's bytes within this script,
// since Vite's server, before version 8, moves a package's scripts away from its other files.

import bytes from "./dist/tendon.wasm";
import { embedded } from "./native.js";

embedded.bytes = bytes;

export * from "./index.js";
