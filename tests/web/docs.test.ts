// Runs the examples of the package's manual and README, in order and in one page.

import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";

import * as esbuild from "esbuild";

import { site, startBrowser, tendon } from "./browser.js";
import { avatar } from "./puppet.js";
import { characterPath } from "./support.js";

// "hero" has no description, as a first file would not.
const folder = `${site}/docs`;
mkdirSync(folder, { recursive: true });
tendon("export", characterPath, "-o", `${folder}/hero.glb`);
writeFileSync(`${folder}/avatar.vrm`, avatar());
for (const file of ["hero.glb", "avatar.vrm"])
  tendon("import", `${folder}/${file}`, "-o", `${folder}/${file.replace(/\..*/, ".tendon")}`);
for (const file of ["character.tendon", "tendon.wasm", "empty.html"])
  copyFileSync(`${site}/${file}`, `${folder}/${file}`);

/** What any program of three.js has, and what the test asks of an example's loop. */
const stage = `
  import * as THREE from "three";
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(64, 64);
  const draw = renderer.render.bind(renderer);
  let loop, isDrawing;
  renderer.setAnimationLoop = (given) => (loop = given);
  renderer.render = (...given) => isDrawing && draw(...given);
  const camera = new THREE.PerspectiveCamera(70, 1, 0.1, 8);
  camera.position.set(1.5, 1, 3);
  const scene = new THREE.Scene();
  const timer = new THREE.Timer();
  timer.getDelta = () => 0.07;
  const sword = new THREE.Mesh(new THREE.BoxGeometry(0.05, 0.05, 0.8));
  const heightAt = (x, z) => 0.05 * x;

  function clearStage() {
    scene.clear().add(new THREE.AmbientLight(0xffffff, 3));
    loop = undefined;
  }
  function pixelsAfter(frames) {
    for (let frame = 1; frame <= frames; ++frame) {
      isDrawing = frame === frames;
      loop();
    }
    const [gl, pixels] = [renderer.getContext(), new Uint8Array(4 * 64 * 64)];
    gl.readPixels(0, 0, 64, 64, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return pixels;
  }
  function valuesThatStillChange() {
    if (!loop) return undefined;
    const [first, second] = [pixelsAfter(50), pixelsAfter(3)];
    return first.filter((value, at) => Math.abs(value - second[at]) > 16).length;
  }
`;

function examplesOf(path: string): string[] {
  return [...readFileSync(path, "utf8").matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code);
}

/** Each example is a block within the last, so it may use or hide what the earlier ones declared. */
function programOf(examples: string[]): string {
  const anImport = /^import .*;\n/gm;
  const imported = new Map<string, string>();
  const blocks = examples.map((example) => {
    for (const [, names, from] of example.matchAll(/^import \{ (.*) \} from (".*");$/gm))
      for (const name of names.split(", ")) imported.set(name, from);
    const code = example.replace(anImport, "");
    // Later imports would reach it too, so it is refused here if it leans on one.
    for (const [, name] of code.matchAll(/new (\w+)\(/g))
      assert.ok(imported.has(name), `${name} is not imported`);
    return `{ clearStage();\n${code}\nresults.push(valuesThatStillChange());`;
  });
  return [
    ...[...imported].map(([name, from]) => `import { ${name} } from ${from};`),
    stage,
    "const results = []; try {",
    ...blocks,
    "}".repeat(blocks.length),
    "} catch (error) { results.push(String(error)); }",
    "document.body.innerHTML = `<output>${JSON.stringify(results)}</output>`;",
  ].join("\n");
}

const browser = await startBrowser();

for (const path of ["docs/web.md", "runtime/web/README.md"]) {
  await test(`the examples of ${path} run, and those that draw are still moving after three seconds`, async () => {
    const examples = examplesOf(path);
    await esbuild.build({
      stdin: { contents: programOf(examples), resolveDir: "." },
      bundle: true,
      format: "esm",
      outfile: `${folder}/examples.js`,
    });
    const page = await browser.open("docs/empty.html");
    await page.addScriptTag({ url: "examples.js", type: "module" });
    const results = JSON.parse((await page.locator("output").textContent()) ?? "") as unknown[];
    await page.close();
    assert.ok(examples.length > 0);
    examples.forEach((example, index) => {
      const result = results[index];
      const isRight = example.includes("setAnimationLoop") ? Number(result) > 10 : result === null;
      assert.ok(isRight, `${String(result)}, from:\n${example}`);
    });
    assert.deepEqual(browser.problems, []);
  });
}

await browser.close();
