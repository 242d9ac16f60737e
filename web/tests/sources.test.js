/** The page's Yosys is another build than the command's. Each small design must still run, or be refused, alike. */

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { LCDGEN, ROOT, edit, openSite, shows } from "./site.js";

/** @param {string} name */
const read = (name) => readFileSync(join(ROOT, "tests/it/meaning", name), "latin1");
const OPTIONS = ["--source=.", "--top=top", "--clock=100MHz"];

/** Runs in the page, and asks a worker of its own. */
async function inWorker([script, name, text, options]) {
  const worker = (globalThis.worker ??= new Worker(script, { type: "module" }));
  const files = [new Blob([Uint8Array.from(text, (it) => it.charCodeAt(0))])];
  const ask = (question) =>
    new Promise((resolve) => {
      worker.onmessage = ({ data }) => "loaded" in data || resolve(data);
      worker.postMessage({ request: JSON.stringify({ question, names: [name] }), files });
    });
  const { head, crash } = await ask({ play: options });
  const { refusal, verdict } = JSON.parse(head ?? "{}");
  if (!verdict) return { refusal: refusal?.message ?? crash };
  const waveform = await ask({ waveform: [...options, "--for=2us"] });
  return { waveform: new TextDecoder().decode(waveform.files[0]), findings: verdict.remarks.map((it) => it.message).toSorted() };
}

/** @param {string} cwd */
const byCommand = (cwd) =>
  new Promise((resolve) => {
    execFile(LCDGEN, ["sim", ...OPTIONS, "--for=2us", "--vcd=y.vcd", "--json"], { cwd }, (_, report, said) => {
      if (!report) return resolve({ refusal: said.replace(/^[^]*?error: /, "").trimEnd() });
      resolve({ waveform: readFileSync(join(cwd, "y.vcd"), "utf8"), findings: JSON.parse(report).findings.map((it) => it.message).toSorted() });
    });
  });

test("each construct means the same on the page as in the command", async (context) => {
  const site = await openSite();
  context.after(() => site.close());
  const page = await site.open("#trace");
  const script = site.address + [...site.served.keys()].find((it) => it.includes("worker"));
  for (const each of `\n${read("verilog.txt")}`.split("\n=== ").slice(1)) {
    const [, title, kind, before = "", body] = /^(\S+\.(\w+)).*\n(?:([^]*)@@\n)?([^]*)/.exec(each);
    const [folder, name, text] = [join(site.scratch, title), `top.${kind}`, before + read("top.v").replace("BODY", () => body)];
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, name), text, "latin1");
    const [ours, theirs] = await Promise.all([page.evaluate(inWorker, [script, name, text, OPTIONS]), byCommand(folder)]);
    await context.test(title, () => assert.deepEqual(ours, theirs));
  }
});

test("a design that is never read to its end is stopped, and the page goes on", async (context) => {
  const site = await openSite();
  context.after(() => site.close());
  const page = await site.open("#design");
  await page.getByRole("button", { name: "skeleton" }).click();
  await shows(page, "#rows", "|9|1|");
  const lab = readFileSync(join(ROOT, "examples/lab5/lab5.v"), "utf8");
  const endless = "function integer f(input n); reg [65535:0] w; begin w = 3; repeat (100000000) w = w * w + 1; f = w; end endfunction localparam P = f(1);";
  await edit(page, lab.replace("assign usr_led = left;", `${endless} assign usr_led = P;`));
  await shows(page, "#verdict", "was stopped");
  assert.equal(await page.locator("#rows").textContent(), "");
  await edit(page, lab.replace("|8|2|", "|ok!|"));
  await shows(page, "#rows", "|ok!|");
});
