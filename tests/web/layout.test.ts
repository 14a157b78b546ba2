import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";

import * as layouts from "../../runtime/web/src/layout.js";

type Types = Record<string, readonly string[] | Record<string, number>>;

/** What the table says, as conditions in C. */
function claims(types: Types): string[] {
  return Object.entries(types).flatMap(([type, layout]) =>
    Object.entries<string | number>(layout as Record<string, string | number>).map(
      ([key, value]) => {
        if (typeof value === "string")
          return `kTendon${value[0].toUpperCase()}${value.slice(1)} == ${key}`;
        return key === "sizeof"
          ? `sizeof(${type}) == ${value}`
          : `offsetof(${type}, ${key}) == ${value}`;
      },
    ),
  );
}

/** What the module's compiler has against the claims, if anything. */
function objections(types: Types): string {
  const input = [
    "#include <stddef.h>",
    "#include <tendon/tendon.h>",
    '#include "runtime/web/mixer.h"',
    ...claims(types).map((claim) => `_Static_assert(${claim}, "${claim}");`),
  ].join("\n");
  const { error, stderr } = spawnSync(
    "clang-19",
    ["--target=wasm32-wasi", "-Iruntime/include", "-fsyntax-only", "-xc", "-"],
    { input, encoding: "utf8" },
  );
  assert.ifError(error);
  return stderr;
}

await test("each size, offset and enum of the package is that of tendon.h", (context) => {
  context.diagnostic(`${claims(layouts).length} numbers`);
  assert.equal(objections(layouts), "");
});

await test("a wrong size, offset or order of an enum is found", () => {
  const wrong = objections({
    TendonStep: { ...layouts.TendonStep, sizeof: 28, from: 4 },
    TendonWrap: ["loop", "clamp"],
  });
  assert.match(wrong, /error: .*sizeof\(TendonStep\) == 28/);
  assert.match(wrong, /error: .*offsetof\(TendonStep, from\) == 4/);
  assert.match(wrong, /error: .*kTendonLoop == 0/);
});
