/** Times the page in Chromium, and rewrites its figures. An argument is a folder with a student's slot machine. */

import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { ROOT, edit, openSite, shows } from "./tests/site.js";

const site = await openSite();
const LAB = readFileSync(join(ROOT, "examples/lab5/lab5.v"), "utf8");
const LFSR = "reg [31:0] r = 1; reg [3:0] die = 0; always @(posedge clk) begin r <= {r[30:0], r[31] ^ r[21] ^ r[1] ^ r[0]}; if (timer == 99_999_999) die <= r[3:0]; end";
/** @type {[string, string][]} */
const rows = [];

/** @param {() => Promise<unknown>} work */
async function seconds(work) {
  const began = performance.now();
  await work();
  return `${((performance.now() - began) / 1000).toFixed(2)} s`;
}

/** Over 5 s of play. @param {string} name @param {import("playwright-core").Page} page */
async function play(name, page) {
  const session = await site.browser.newBrowserCDPSession();
  const work = async () => (await session.send("SystemInfo.getProcessInfo")).processInfo.reduce((sum, it) => sum + it.cpuTime, 0);
  const clock = async () => Number.parseFloat(await page.locator("#clock").textContent());
  await page.getByRole("switch", { name: "SW0" }).click();
  await page.waitForTimeout(3000);
  const [workBefore, clockBefore] = [await work(), await clock()];
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    globalThis.asked = 0;
    Worker.prototype.postMessage = function (...words) {
      globalThis.asked += 1;
      post.apply(this, words);
    };
  });
  await page.waitForTimeout(5000);
  const [frames, share, speed] = [await page.evaluate(() => globalThis.asked / 5), ((await work()) - workBefore) / 5, ((await clock()) - clockBefore) / 5];
  rows.push([name, `${speed.toFixed(1)} times real time, ${frames.toFixed(0)} frames a second, ${(100 * share).toFixed(0)}% of a core`]);
}

/** @param {import("playwright-core").Page} page @param {string} folder */
async function drop(page, folder) {
  await page.locator("#chooser").evaluate((it) => (it.webkitdirectory = true));
  await page.locator("#chooser").setInputFiles(folder);
  await shows(page, "#rows", "|9|");
}

let page = await (await site.browser.newContext()).newPage();
const opening = await seconds(() => page.goto(site.address).then(() => shows(page, "#rows", "Hello")));
const bytes = [...site.served.values()].reduce((sum, it) => sum + gzipSync(it).length, 0);
rows.push(["from opening the page to Hello World", `${opening}, after ${(bytes / 1e6).toFixed(1)} MB in gzip`]);
await page.getByRole("link", { name: "slot-machine" }).click();
await play("`slot-machine`", page);
await page.close();

const own = join(site.scratch, "lab5");
cpSync(join(ROOT, "examples/lab5"), own, { recursive: true });
site.lcdgen("emit", "lcd-module", "--out", join(own, "core"));
page = await site.open();
rows.push(["from dropping a lab to its first screen", await seconds(() => drop(page, process.argv[2] ?? own))]);
await play("a student's slot machine", page);
await page.close();

page = await site.open();
await drop(page, own);
await page.getByLabel("File").selectOption("lab5.v");
const edited = LAB.replace("assign usr_led", `${LFSR} assign usr_led`).replace('"|8|2|    "', `"|", 4'h3, die, "|ok    "`);
await page.waitForTimeout(3000);
rows.push(["from an edit to the next screen", await seconds(() => edit(page, edited).then(() => shows(page, "#rows", "|ok")))]);
await play("one with a free-running LFSR", page);
await site.close();

const table = ["| | |", "| --- | --- |", ...rows.map((it) => `| ${it.join(" | ")} |`)].join("\n");
const figures = join(ROOT, "docs/figures.md");
console.log(table);
writeFileSync(figures, readFileSync(figures, "utf8").replace(/(?<=page: start -->\n)[^]*?(?=<!-- make bench, page: end)/, `${table}\n`));
