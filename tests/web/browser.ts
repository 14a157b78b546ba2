// Serves build/web/site on loopback, and opens its pages in a headless browser: Chromium, or with
// TENDON_BROWSER=firefox in the environment, Firefox.

import { execFileSync } from "node:child_process";

import * as esbuild from "esbuild";
import { type BrowserContextOptions, chromium, firefox, type Page } from "playwright-core";

export const site = "build/web/site";
export const isFirefox = process.env.TENDON_BROWSER === "firefox";

/** Runs the native `tendon` command, and returns what it printed. */
export function tendon(...words: string[]): string {
  return execFileSync("build/release/bin/tendon", words, { encoding: "utf8", maxBuffer: 1 << 28 });
}

export interface OpenOptions extends BrowserContextOptions {
  /** Is given the page before it loads anything. */
  prepare?: (page: Page) => Promise<unknown>;
}

export interface Browser {
  /**
   * Opens a path of the site, or a whole address. Whatever the page throws, or logs as an error, is
   * added to `problems`.
   */
  open(path: string, options?: OpenOptions): Promise<Page>;
  problems: string[];
  close(): Promise<void>;
}

function which(program: string): string {
  return execFileSync("which", [program], { encoding: "utf8" }).trim();
}

function launchChromium() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? which("chromium"),
    args: [
      "--enable-unsafe-swiftshader",
      "--disable-quic",
      "--enable-unsafe-webgpu",
      "--use-webgpu-adapter=swiftshader",
    ],
  });
}

// Even when it is headless, Firefox gets WebGL only from an X display, such as Xvfb's.
// docs/testing.md says which versions of Playwright can drive it.
function launchFirefox() {
  return firefox.launch({
    channel: "moz-firefox", // Mozilla's own build, through WebDriver BiDi.
    executablePath: process.env.FIREFOX ?? which("firefox-esr"),
    env: { ...process.env, MOZ_DISABLE_NONLOCAL_CONNECTIONS: "1" },
  });
}

export async function startBrowser(): Promise<Browser> {
  const server = await esbuild.context({});
  const { port } = await server.serve({ host: "127.0.0.1", port: 0, servedir: site });
  const browser = await (isFirefox ? launchFirefox() : launchChromium());
  const problems: string[] = [];
  return {
    problems,
    async open(path, { prepare, ...options } = {}) {
      const page = await browser.newPage({ viewport: { width: 800, height: 500 }, ...options });
      page.setDefaultTimeout(120_000); // Software rendering on a busy machine is slow.
      page.on("pageerror", (error) => problems.push(error.message));
      page.on("console", (message) => {
        if (message.type() === "error") problems.push(message.text());
      });
      // Playwright starts to catch file choosers at the first listener, and does not wait for the
      // browser to agree. A test that listened just before its key press could miss the chooser.
      page.on("filechooser", () => undefined);
      await prepare?.(page);
      await page.goto(new URL(path, `http://127.0.0.1:${port}`).href);
      return page;
    },
    async close() {
      await browser.close();
      await server.dispose();
    },
  };
}
