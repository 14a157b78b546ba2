import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import type { Page } from "playwright-core";

import { startBrowser } from "./browser.js";

const browser = await startBrowser();

async function drop(page: Page, name: string, bytes: Uint8Array): Promise<void> {
  await page.evaluate(
    ([name, numbers]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(numbers)], name));
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    },
    [name, [...bytes]] as const,
  );
}

await test("the page shows a character and a crowd, takes a dropped blob, and refuses a damaged one", async () => {
  const page = await browser.open("?crowd=9");
  await page.getByText("character.tendon").waitFor();
  await page.getByLabel("Clip").selectOption("run");
  await page.waitForTimeout(500);
  await page.screenshot({ path: "build/web/figure.png" });
  await page.getByLabel("Crowd").check();
  await page.getByText("9 animated").waitFor();
  await page.screenshot({ path: "build/web/crowd.png" });
  await page.getByLabel("Crowd").uncheck();

  const blob = readFileSync("tests/golden/format2.tendon");
  await drop(
    page,
    "damaged.tendon",
    blob.map((byte, at) => (at === 2000 ? ~byte : byte)),
  );
  await page
    .getByRole("alert")
    .getByText(/damaged\.tendon: .*checksum/)
    .waitFor();
  assert.equal(await page.locator("#file").textContent(), "character.tendon");
  await drop(page, "cloud.tendon", blob);
  await page.getByText("cloud.tendon").waitFor();
  assert.deepEqual(await page.locator("option").allTextContents(), ["wave"]);
  assert.equal(await page.locator("#error").textContent(), "");
  await page.close();
});

await test("no page threw, or logged an error", () => {
  assert.deepEqual(browser.problems, []);
});

// An `after` hook would run too soon: Node 20 runs it once the first test has been awaited.
await browser.close();
