// The packed tarball, as a new project gets it.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";

import { startBrowser, tendon } from "./browser.js";
import { assertNear, characterPath } from "./support.js";

const folder = mkdtempSync(`${tmpdir()}/tendon-`);
const browser = await startBrowser();

function execute(program: string, ...words: string[]): string {
  return execFileSync(program, words, { cwd: folder, encoding: "utf8" });
}

/** Where the native runtime has the left foot, a quarter of a second into the run. */
function expectedFoot(): number[] {
  const { joints } = JSON.parse(
    tendon("pose", characterPath, "--clip", "run", "--time", "0.25", "--json"),
  ) as { joints: { name: string; position: number[] }[] };
  return joints.find(({ name }) => name === "LeftFoot")?.position ?? [];
}

const playing = `
  hero.play("run");
  hero.update(0.25);
  const foot = JSON.stringify([...hero.joint("LeftFoot")].filter((_, at) => at % 4 === 3));`;

/** What the project's page shows, when Vite serves it with these arguments. */
async function servedBy(vite: string, ...words: string[]): Promise<number[]> {
  const server = spawn(vite, [...words, "--host", "127.0.0.1", "--port", "0"], {
    cwd: folder,
    env: { ...process.env, NO_COLOR: "1" },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const closed = once(server, "exit");
  try {
    for await (const line of createInterface({ input: server.stdout })) {
      const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(line)?.[0];
      if (!address) continue;
      const page = await browser.open(address);
      const shown = await page.locator("output").textContent();
      await page.close();
      assert.match(shown ?? "", /^\[/);
      return JSON.parse(shown ?? "") as number[];
    }
    return assert.fail("Vite gave no address");
  } finally {
    server.kill();
    await closed;
  }
}

await test("the tarball installs beside the oldest three.js that is tested, which is the oldest that it accepts", () => {
  const read = (path: string) =>
    JSON.parse(readFileSync(`${path}/package.json`, "utf8")) as {
      version: string;
      peerDependencies?: object;
    };
  const oldest = resolve("node_modules/three-oldest");
  assert.deepEqual(read("runtime/web").peerDependencies, { three: `>=${read(oldest).version}` });
  const tarball = execute("npm", "pack", "--silent", resolve("runtime/web")).trim();
  writeFileSync(
    `${folder}/package.json`,
    JSON.stringify({ type: "module", dependencies: { three: `file:${oldest}` } }),
  );
  execute(
    "npm",
    "install",
    "--offline",
    "--no-audit",
    "--ignore-scripts",
    "--install-links",
    tarball,
  );
});

await test("in Node, it plays a clip and has types", () => {
  writeFileSync(
    `${folder}/play.js`,
    `import { readFileSync } from "node:fs";
    import { Asset, Character } from "tendon-animation";
    const hero = new Character(await Asset.open(readFileSync(process.argv[2])));
    ${playing}
    console.log(foot);`,
  );
  assertNear(
    JSON.parse(execute("node", "play.js", resolve(characterPath))) as number[],
    expectedFoot(),
    1e-5,
  );

  writeFileSync(
    `${folder}/typed.ts`,
    `import { Asset, Character } from "tendon-animation";
    export const state: string | undefined = new Character(await Asset.open(new Uint8Array())).state();`,
  );
  execute(
    resolve("node_modules/.bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "typed.ts",
  );
});

function writeProject(): void {
  mkdirSync(`${folder}/public`, { recursive: true });
  copyFileSync(characterPath, `${folder}/public/hero.tendon`);
  writeFileSync(
    `${folder}/index.html`,
    '<!doctype html><link rel="icon" href="data:,"><body><script type="module" src="/main.js"></script>',
  );
  writeFileSync(
    `${folder}/main.js`,
    `import { Asset } from "tendon-animation";
    import { Figure } from "tendon-animation/three";
    async function play() {
      const bytes = await (await fetch("hero.tendon")).arrayBuffer();
      const hero = new Figure(await Asset.open(bytes)).character;
      ${playing}
      return foot;
    }
    play().catch(String).then((text) => (document.body.innerHTML = "<output>" + text + "</output>"));`,
  );
}

for (const name of ["vite", "vite-7"]) {
  await test(`a project of ${name} with no settings finds the module, both served and built`, async () => {
    const vite = resolve(`node_modules/${name}/bin/vite.js`);
    writeProject();
    assertNear(await servedBy(vite, "serve", "--force"), expectedFoot(), 1e-5);
    execute(vite, "build", "--logLevel", "error");
    assert.ok(readdirSync(`${folder}/dist/assets`).some((file) => file.endsWith(".wasm")));
    assertNear(await servedBy(vite, "preview"), expectedFoot(), 1e-5);
    assert.deepEqual(browser.problems, []);
  });
}

await browser.close();
rmSync(folder, { recursive: true });
