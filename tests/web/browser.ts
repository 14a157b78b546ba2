// Serves build/web/site on loopback, and opens its pages in headless Chromium.

import { execFileSync } from "node:child_process";

import * as esbuild from "esbuild";
import { chromium, type Page } from "playwright-core";

export const site = "build/web/site";

/** Runs the native `tendon` command, and returns what it printed. */
export function tendon(...words: string[]): string {
  return execFileSync("build/release/bin/tendon", words, { encoding: "utf8", maxBuffer: 1 << 28 });
}

export interface Browser {
  /** Whatever the page throws, or logs as an error, is added to `problems`. */
  open(path: string): Promise<Page>;
  problems: string[];
  close(): Promise<void>;
}

export async function startBrowser(): Promise<Browser> {
  const server = await esbuild.context({});
  const { port } = await server.serve({ host: "127.0.0.1", port: 0, servedir: site });
  const browser = await chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--enable-unsafe-swiftshader", "--disable-quic"],
  });
  const problems: string[] = [];
  return {
    problems,
    async open(path) {
      const page = await browser.newPage({ viewport: { width: 800, height: 500 } });
      page.setDefaultTimeout(120_000); // Software rendering on a busy machine is slow.
      page.on("pageerror", (error) => problems.push(error.message));
      page.on("console", (message) => {
        if (message.type() === "error") problems.push(message.text());
      });
      await page.goto(`http://127.0.0.1:${port}/${path}`);
      return page;
    },
    async close() {
      await browser.close();
      await server.dispose();
    },
  };
}
