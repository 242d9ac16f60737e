/** The built site in Chromium, served from a folder of a plain host, and the command beside it. */

import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join, resolve } from "node:path";
import { chromium } from "playwright-core";

export const ROOT = resolve(import.meta.dirname, "../..");
export const LCDGEN = process.env.LCDGEN ?? join(ROOT, "target/debug/lcdgen");
const FOLDER = "/courses/digital/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".wasm": "application/wasm" };

export async function openSite() {
  /** Each file that was served. @type {Map<string, Buffer>} */
  const served = new Map();
  const server = createServer((request, response) => {
    const name = request.url.slice(FOLDER.length) || "index.html";
    try {
      const bytes = readFileSync(join(ROOT, "build/web", request.url.startsWith(FOLDER) ? name : "/"));
      served.set(name, bytes);
      response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "text/plain", "content-length": bytes.length }).end(bytes);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = `http://127.0.0.1:${server.address().port}${FOLDER}`;
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
  const scratch = mkdtempSync(join(tmpdir(), "lcdgen-web-"));
  /** Errors in a page, and requests for anything but the site's files. @type {string[]} */
  const faults = [];

  return {
    address,
    browser,
    served,
    scratch,
    faults,
    /** In a profile of its own. @param {string} hash @param {import("playwright-core").BrowserContextOptions} options */
    async open(hash = "", options = {}) {
      const context = await browser.newContext({ viewport: { width: 1360, height: 860 }, ...options });
      context.setDefaultTimeout(60_000);
      context.on("request", (it) => (it.method() === "GET" && /^(blob:|data:)/.test(it.url().replace(address, "data:"))) || faults.push(it.url()));
      context.on("weberror", (it) => faults.push(String(it.error())));
      const page = await context.newPage();
      await page.goto(address + hash);
      await page.locator("main section").first().waitFor();
      return page;
    },
    /** What the command prints, run in the scratch folder. @param {string[]} words */
    lcdgen: (...words) => spawnSync(LCDGEN, words, { cwd: scratch, encoding: "utf8" }).stdout,
    async close() {
      await browser.close();
      server.close();
      rmSync(scratch, { recursive: true });
    },
  };
}

/** Waits until an element has this text in it. @param {import("playwright-core").Page} page @param {string} selector @param {string} words */
export async function shows(page, selector, words) {
  try {
    await page.waitForFunction(([where, what]) => document.querySelector(where)?.textContent.includes(what), [selector, words]);
  } catch {
    throw new Error(`no ${JSON.stringify(words)} in ${selector}:\n${await page.locator("#notice, #rows, #verdict, #result").allTextContents()}`);
  }
}

/** Replaces the text in the editor. @param {import("playwright-core").Page} page @param {string} text */
export async function edit(page, text) {
  await page.locator(".cm-content").click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}
