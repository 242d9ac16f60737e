/** Each thing that people do on the page, compared with the command. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { ROOT, edit, openSite, shows } from "./site.js";

const site = await openSite();
const { lcdgen } = site;
const at = (...names) => join(site.scratch, ...names);
const LAB = readFileSync(join(ROOT, "examples/lab5/lab5.v"), "utf8");
const rowsOf = (...words) => JSON.parse(lcdgen("sim", "--json", ...words)).rows.join("\n");

after(() => site.close());
afterEach(async () => {
  await Promise.all(site.browser.contexts().map((it) => it.close()));
  assert.deepEqual(site.faults.splice(0), []);
});

/** @param {string} folder @param {string | Buffer} top */
function writeLab(folder, top) {
  lcdgen("emit", "lcd-module", "--out", `${folder}/core`);
  writeFileSync(at(folder, "lab5.v"), top);
}

/** @param {import("playwright-core").Page} page @param {string} name */
async function downloaded(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  await file.saveAs(at(file.suggestedFilename()));
  return at(file.suggestedFilename());
}

/** @param {string} file @param {string} folder */
const unzip = (file, folder) => execFileSync("python3", ["-m", "zipfile", "-e", file, at(folder)]);
/** @param {string} folder */
const contents = (folder) => readdirSync(at(folder)).filter((it) => !it.startsWith(".")).map((it) => [it, readFileSync(at(folder, it), "latin1")]);

test("the demos run and can be worked, with no Yosys, at a phone's width", async () => {
  const page = await site.open("", { viewport: { width: 360, height: 700 }, hasTouch: true });
  await shows(page, "#rows", rowsOf("hello"));
  await page.getByRole("link", { name: "slot-machine" }).click();
  await shows(page, "#rows", rowsOf("slot-machine"));
  await page.getByRole("switch", { name: "SW1" }).tap();
  await shows(page, "#rows", rowsOf("slot-machine", "--at", "0.5s sw1=0"));
  await page.keyboard.press("1");
  await page.getByRole("button", { name: "RESET" }).click();
  await shows(page, "#rows", rowsOf("slot-machine"));
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

  await page.getByRole("link", { name: "terminal" }).click();
  await page.getByLabel("Serial port").click();
  await page.keyboard.type("<b>hi");
  await shows(page, "#rows", "<b>hi");
  assert.deepEqual([...site.served.keys()].filter((it) => it.includes("yosys")), []);
});

test("a core has the command's files and errors, and a link shares it", async () => {
  const page = await site.open("#core");
  await page.getByLabel("text", { exact: true }).fill("21°C & <rising>\n-x");
  await page.getByLabel("board", { exact: true }).selectOption("icestick");
  const options = ["hello", "--text=21°C & <rising>", "--text=-x", "--board=icestick"];
  const shared = await site.open(new URL(page.url()).hash);
  await shows(shared, "#rows", rowsOf(...options));
  unzip(await downloaded(shared, "Download the files"), "from-page");
  lcdgen("emit", ...options, "--out=from-command");
  assert.ok(contents("from-page").length > 1);
  assert.deepEqual(contents("from-page"), contents("from-command"));
  await shows(shared, ".result", lcdgen("wiring", "--board=icestick"));

  await shared.getByLabel("text", { exact: true }).fill("a row that is much too long");
  await shows(shared, "#verdict", "has 27 characters, but only 16 fit");
  assert.equal(await shared.locator("#rows").textContent(), rowsOf(...options));
});

test("a dropped design runs, is watched, edited and kept, and is marked as by the command", async () => {
  // A string's bytes must survive an edit.
  const top = LAB.replace("|9|1| ", "|9|1|ä");
  writeLab("lab", Buffer.from(top, "latin1"));
  execFileSync("python3", ["-m", "zipfile", "-c", "lab.zip", "lab"], { cwd: site.scratch });
  const page = await site.open();
  await page.locator("#chooser").setInputFiles(at("lab.zip"));
  await shows(page, "#rows", rowsOf("--source=lab"));
  await page.getByLabel("watch", { exact: true }).fill("state");
  await shows(page, "#watched", "state = WAITING");
  await page.getByRole("switch", { name: "SW0" }).click();
  await shows(page, "#prints", "the left reel is at 2");
  await page.getByRole("button", { name: "Pause" }).click();
  await shows(page, "#clock", "paused");
  const waveform = readFileSync(await downloaded(page, "Download the waveform"), "utf8");
  const [, code] = /\$var \w+ 4 (\S+) usr_led/.exec(waveform);
  assert.ok(waveform.includes(`b0010 ${code}\n`), "the waveform has the move of SW0");

  await page.getByLabel("File").selectOption("lab5.v");
  await edit(page, top.replace("timer + 1", "timr + 1"));
  await page.getByRole("button", { name: "lab5.v:30" }).click();
  assert.match(await page.locator(".cm-lintRange-error").first().evaluate((it) => it.closest(".cm-line").textContent), /timr/);
  await edit(page, top.replace("|8|2|", "|8|7|"));
  writeLab("edited", Buffer.from(top.replace("|8|2|", "|8|7|"), "latin1"));
  await shows(page, "#rows", rowsOf("--source=edited"));

  await page.locator("#chooser").setInputFiles(at("lab.zip"));
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.reload();
  await shows(page, "#rows", rowsOf("--source=edited"));
  unzip(await downloaded(page, "Download the project"), "back");
  assert.deepEqual(readFileSync(at("back/lab5.v")), readFileSync(at("edited/lab5.v")));

  await page.getByRole("link", { name: "Mark yourself" }).click();
  const [marks] = JSON.parse(lcdgen("mark", join(ROOT, "examples/slot-machine.toml"), "edited", "--json"));
  await shows(page, "#score", `${marks.points}`);
  const failed = marks.tests.filter((it) => !it.passed).map((it) => it.name);
  await page.frameLocator("iframe").locator("h1").waitFor();
  assert.deepEqual(await page.frameLocator("iframe").locator("h2.failed").allTextContents(), failed);
  writeFileSync(at("own.toml"), '[[test]]\nname = "<i>seven"\npoints = 77\nexpect = [{ when = "sometime", rows = ["*7*", "*"] }]');
  await page.locator("#chooser").setInputFiles(at("own.toml"));
  await shows(page, "#score", "77");
});

test("a choice is offered, and the page outlives what it cannot run", async () => {
  writeLab("two", LAB);
  writeFileSync(at("two/lab6.v"), LAB.replace("module lab5", "module lab6").replace("|8|2|", "|six|"));
  const page = await site.open();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByRole("button", { name: "Open a folder" }).click()]);
  await chooser.setFiles(at("two"));
  await page.getByRole("button", { name: "--top lab6" }).click();
  await shows(page, "#rows", "|six|");

  await page.getByLabel("File").selectOption("lab6.v");
  const lab6 = (line) => LAB.replace("module lab5", "module lab6").replace("assign usr_led = left;", line);
  await edit(page, lab6(`assign usr_led = ${"timer == 5 ? 1 : ".repeat(3000)}0;`));
  await shows(page, "#verdict", "error:");
  await edit(page, lab6("reg [3:0] n; always @* begin n = 0; while (n != left) n = n + 1; end assign usr_led = n;"));
  await shows(page, "#verdict", "loop");
  await edit(page, lab6("").replace("|8|2|", "|ok!|"));
  await shows(page, "#rows", "|ok!|");

  mkdirSync(at("vhdl"));
  writeFileSync(at("vhdl/<top>.vhd"), "entity top is port (clk : in bit; lcd_e : out bit); end; architecture a of top is begin lcd_e <= clk; end;");
  await page.locator("#chooser").evaluate((it) => (it.webkitdirectory = false));
  await page.locator("#chooser").setInputFiles(at("vhdl/<top>.vhd"));
  await page.getByRole("button", { name: "Replace it" }).click();
  await shows(page, "#verdict", "lcdgen play --source .");
  await page.locator("#chooser").setInputFiles({ name: "my lab.bit", mimeType: "application/octet-stream", buffer: Buffer.from([0]) });
  await shows(page, "#notice", "lcdgen play 'my lab.bit'");
});

test("a trace gets what check gives", async () => {
  lcdgen("sim", "hello", "--vcd=good.vcd");
  writeFileSync(at("fast.vcd"), readFileSync(at("good.vcd"), "utf8").replace(/^#(\d+)/gm, (_, time) => `#${Math.floor(time / 8)}`));
  const page = await site.open();
  await page.locator("#chooser").setInputFiles(at("fast.vcd"));
  await shows(page, "#result", "cause:");
  assert.equal(await page.locator(".verdict pre").textContent(), lcdgen("check", "fast.vcd").split("┘\n")[1].trimEnd());
  await page.locator("#chooser").setInputFiles({ name: "notes.txt", mimeType: "text/plain", buffer: Buffer.from("no trace") });
  await shows(page, "#result", 'cannot check "notes.txt"');
});
