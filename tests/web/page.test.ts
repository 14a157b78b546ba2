// The page as its user meets it. page-show.test.ts has more on where a character is put.

import assert from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import type { Page, Route } from "playwright-core";

import { isFirefox, type OpenOptions, startBrowser } from "./browser.js";
import { compileBareJoint, compileBrick, stray } from "./page-blobs.js";
import { look, type Sighting, stopTime } from "./page-frames.js";

const browser = await startBrowser();
const strayBlob = compileBrick("stray", stray);
const phone = { width: 390, height: 720 };

function openPage(path: string, options: OpenOptions = {}): Promise<Page> {
  const prepare = async (page: Page) => {
    await stopTime(page);
    await options.prepare?.(page);
  };
  return browser.open(path, { viewport: { width: 640, height: 360 }, ...options, prepare });
}

async function drop(page: Page, files: Record<string, Uint8Array>): Promise<void> {
  await page.evaluate(
    (files) => {
      const dataTransfer = new DataTransfer();
      for (const { name, numbers } of files)
        dataTransfer.items.add(new File([Uint8Array.from(numbers)], name));
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    },
    Object.entries(files).map(([name, bytes]) => ({ name, numbers: [...bytes] })),
  );
}

function shown(page: Page, name: string): Promise<void> {
  return page.getByRole("heading", { name }).waitFor();
}

async function dropAndShow(page: Page, name: string, bytes: Uint8Array): Promise<void> {
  await drop(page, { [name]: bytes });
  await shown(page, name);
}

function textOf(page: Page, id: string): Promise<string | null> {
  return page.locator(`#${id}`).textContent();
}

async function errorOf(page: Page): Promise<string> {
  return (await page.locator("#error:not(:empty)").textContent()) ?? "";
}

/** Takes what the browser logged about a fault that the test made itself. */
function forgive(pattern: RegExp): void {
  const others = browser.problems.splice(0).filter((problem) => !pattern.test(problem));
  assert.deepEqual(others, []);
}

function assertInView(seen: Sighting): void {
  const { left, right, top, bottom } = seen;
  assert.ok(left > 0 && right < 1 && top > 0 && bottom < 1, JSON.stringify(seen));
  assert.ok(Math.max(right - left, bottom - top) > 0.4, JSON.stringify(seen));
}

const page = await openPage("?crowd=9");
await shown(page, "character.tendon");

await test("the page shows the project's character, alone and as a crowd", async () => {
  await page.getByLabel("Clip").selectOption("run");
  await look(page, 0.2);
  assert.match((await textOf(page, "cost")) ?? "", /^1 animated/);
  await page.screenshot({ path: "build/web/figure.png" });
  await page.getByLabel("Crowd").check();
  await look(page, 0.2);
  assert.match((await textOf(page, "cost")) ?? "", /^9 animated/);
  await page.screenshot({ path: "build/web/crowd.png" });
  await page.getByLabel("Crowd").uncheck();
});

await test("a file that cannot be shown gets its reason, and leaves the last one", async () => {
  const damaged = strayBlob.map((byte, at) => (at === 500 ? ~byte : byte));
  const glb = Buffer.from("glTF".padEnd(200));
  for (const [files, reason] of [
    [{ "damaged.tendon": damaged }, /^damaged\.tendon: .*checksum[^:]*$/],
    [{ "hero.glb": glb }, /compile it first: tendon import hero\.glb -o hero\.tendon$/],
    [{ "my hero.glb": glb }, /tendon import "my hero\.glb" -o "my hero\.tendon"$/],
    [{ "a.tendon": strayBlob, "b.tendon": strayBlob }, /one file at a time, not 2/],
    [{ "bare.tendon": compileBareJoint() }, /^bare\.tendon has no mesh to draw/],
  ] as const) {
    await drop(page, files);
    assert.match(await errorOf(page), reason);
    assert.equal(await textOf(page, "file"), "character.tendon");
    assert.equal(await textOf(page, "status"), "");
  }
  await dropAndShow(page, "cloud.tendon", readFileSync("tests/golden/format2.tendon"));
  assert.deepEqual(await page.locator("option").allTextContents(), ["wave"]);
  assert.equal(await textOf(page, "error"), "");
});

await test("a file with no clips says so, and is shown at rest", async () => {
  await dropAndShow(page, "still.tendon", compileBrick("still", { rest: [5, 5, 5] }));
  assertInView(await look(page));
  assert.match((await textOf(page, "status")) ?? "", /has no clips/);
  assert.deepEqual(await page.locator("select:disabled option").allTextContents(), ["none"]);
  assert.equal(await textOf(page, "cost"), "");
});

await test("a character that stands far off is in the picture through its whole clip", async () => {
  await dropAndShow(page, "stray.tendon", strayBlob);
  await page.getByLabel("Clip").selectOption("wander");
  for (let frame = 0; frame < 6; ++frame) assertInView(await look(page, 0.74));
});

await test("the keyboard alone opens a file, chooses a clip and a crowd, and moves the camera", async () => {
  const page = await openPage("?crowd=4");
  await shown(page, "character.tendon");
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
    return look(page);
  };
  const choosing = page.waitForEvent("filechooser");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await (
    await choosing
  ).setFiles({ name: "stray.tendon", mimeType: "application/octet-stream", buffer: strayBlob });
  await shown(page, "stray.tendon");

  const first = await press();
  assert.notDeepEqual(await press("ArrowLeft"), first);
  assert.ok(Math.abs((await press("ArrowRight")).pixels / first.pixels - 1) < 0.01);
  assert.ok((await press("+")).pixels > 1.1 * first.pixels);
  assert.ok((await press("-", "-")).pixels < 0.9 * first.pixels);
  assert.notDeepEqual(await press("Home", "ArrowUp"), first);
  assert.deepEqual(await press("Home"), first);

  // In the menu, the arrows choose a clip and leave the camera alone.
  assert.deepEqual(await press("Tab", "Tab", "ArrowDown", "ArrowUp"), first);
  await press("ArrowDown", "Shift+Tab", "Space");
  assert.equal(await page.getByLabel("Clip").inputValue(), "wander");
  assert.match((await textOf(page, "cost")) ?? "", /^4 animated/);
  await page.close();
});

await test("the camera stays above the ground, by keys, by dragging and by panning", async () => {
  await page.locator("canvas").focus();
  for (let press = 0; press < 8; ++press) await page.keyboard.press("ArrowDown");
  assert.ok((await look(page)).seesGround);
  for (const button of ["left", "right"] as const) {
    await page.mouse.move(450, 340);
    await page.mouse.down({ button });
    await page.mouse.move(450, button === "left" ? 240 : 20);
    await page.mouse.up({ button });
    assert.ok((await look(page)).seesGround, button);
  }
  await page.close();
});

await test("on a phone, all is in view and sharp, before and after it is turned", async (t) => {
  if (isFirefox)
    t.diagnostic("SKIPPED: a phone's own zooming and touch, which Firefox cannot emulate");
  const touch = isFirefox ? {} : { isMobile: true, hasTouch: true };
  const page = await openPage("?crowd=60", { viewport: phone, deviceScaleFactor: 2, ...touch });
  const long = "a_very_long_name".repeat(6);
  const clips = { [long]: stray.clips?.dash ?? [] };
  await dropAndShow(page, `${long}.tendon`, compileBrick("long", { ...stray, clips }));
  await page.getByLabel("Crowd").check();
  for (const viewport of [phone, { width: phone.height, height: phone.width }, phone]) {
    await page.setViewportSize(viewport);
    assertInView(await look(page));
    const [picture, panel] = await Promise.all(
      ["canvas", "aside"].map((name) => page.locator(name).boundingBox()),
    );
    assert.ok(picture && panel);
    assert.ok(
      picture.y + picture.height <= panel.y + 0.5 || panel.x + panel.width <= picture.x + 0.5,
    );
    const measured = await page.evaluate(() => ({
      scale: visualViewport?.scale,
      width: document.documentElement.scrollWidth,
      overflows: [...document.querySelectorAll("aside")].some(
        (it) => it.scrollWidth > it.clientWidth,
      ),
      pixels: document.querySelector("canvas")?.width,
    }));
    const pixels = 2 * picture.width;
    assert.deepEqual(measured, { scale: 1, width: viewport.width, overflows: false, pixels });
  }
  await page.close();
});

/** Opens the page with its own character held back, until `release` is called. */
async function openStalled(): Promise<{ page: Page; release: () => void }> {
  const gate = new EventEmitter();
  const released = once(gate, "release");
  const page = await openPage("?crowd=1", {
    prepare: (page) =>
      page.route("**/character.tendon", (route) => released.then(() => route.continue())),
  });
  await page.getByText("Loading character.tendon").waitFor();
  return { page, release: () => gate.emit("release") };
}

await test("a file that is refused while the page loads keeps its message", async () => {
  const { page, release } = await openStalled();
  await drop(page, { "empty.tendon": new Uint8Array() });
  const reason = await errorOf(page);
  release();
  await shown(page, "character.tendon");
  assert.equal(await textOf(page, "error"), reason);
  assert.equal(await textOf(page, "status"), "");
  await page.close();
});

await test("while it loads it says so, and a file that is dropped then stays", async () => {
  const { page, release } = await openStalled();
  await look(page);
  assert.equal(await textOf(page, "cost"), "");
  await dropAndShow(page, "stray.tendon", strayBlob);

  // The page has done with the late blob by the first task after its bytes have been read.
  await page.evaluate(() => {
    Response.prototype.arrayBuffer = async function (this: Response) {
      const bytes = await (await this.blob()).arrayBuffer();
      setTimeout(() => (document.title = "arrived"));
      return bytes;
    };
  });
  release();
  await page.waitForFunction(() => document.title === "arrived", null, { polling: 20 });
  assert.equal(await textOf(page, "file"), "stray.tendon");
  assert.equal(await textOf(page, "status"), "");
  await page.close();
});

await test("a failed download is told as one, and a file can still be opened", async () => {
  const page = await openPage("empty.html");
  const address = new URL("index.html?crowd=1", page.url()).href;
  const frontPage = { contentType: "text/html", body: "<!doctype html>" };
  const failures: [string, (route: Route) => Promise<void>, RegExp][] = [
    ["page.js", (route) => route.abort(), /page\.js could not be downloaded/],
    ["tendon.wasm", (route) => route.fulfill({ status: 404 }), /module could not be loaded: .*404/],
    [
      "character.tendon",
      (route) => route.fulfill({ status: 503 }),
      /could not be downloaded: .*503/,
    ],
    [
      "character.tendon",
      (route) => route.fulfill(frontPage),
      /could not be downloaded: .*web page/,
    ],
    ["character.tendon", (route) => route.abort(), /character\.tendon could not be downloaded/],
  ];
  for (const [file, fail, reason] of failures) {
    await page.unrouteAll();
    await page.route(`**/${file}`, fail);
    await page.goto(address);
    await page.getByText(reason).waitFor();
    assert.doesNotMatch(await page.locator("aside").innerText(), /Loading|not a Tendon blob/);
  }
  await dropAndShow(page, "stray.tendon", strayBlob);
  assert.equal(await textOf(page, "error"), "");
  await page.close();
  forgive(/Failed to load resource|Loading failed/);
});

await test("a crowd's size that makes no sense is named, and the usual one is used", async () => {
  const page = await openPage("empty.html");
  for (const size of ["-3", "2.5", "1e9", "abc"]) {
    await page.goto(new URL(`index.html?crowd=${size}`, page.url()).href);
    await shown(page, "character.tendon");
    assert.ok((await textOf(page, "address"))?.startsWith(`?crowd=${size} is not a whole number`));
    assert.equal(await textOf(page, "error"), "");
  }
  await dropAndShow(page, "stray.tendon", strayBlob);
  await page.getByLabel("Crowd").check();
  assertInView(await look(page));
  assert.match((await textOf(page, "cost")) ?? "", /^400 animated/);
  await page.close();
});

await test("a browser with no WebGL is told so", async () => {
  const page = await openPage("", {
    prepare: (page) => page.addInitScript("HTMLCanvasElement.prototype.getContext = () => null"),
  });
  assert.match(await errorOf(page), /WebGL 2/);
  assert.equal(await textOf(page, "status"), "");
  assert.ok(await page.getByRole("button").isDisabled());
  await page.close();
  forgive(/WebGL context/);
});

await test("no page threw, or logged an error", () => {
  assert.deepEqual(browser.problems, []);
});

// An `after` hook would run too soon: Node 20 runs it once the first test has been awaited.
await browser.close();
