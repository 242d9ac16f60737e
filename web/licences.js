/** Prints lcdgen's licences, and those of each crate that goes into the page. */

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

/** @param {string} words */
const cargo = (words) => execFileSync("cargo", `${words} --locked --no-default-features --features lcdgen/page`.split(" "), { encoding: "utf8", maxBuffer: 1 << 28 });

const TARGET = "wasm32-unknown-unknown";
const shipped = cargo(`tree --package lcdgen --target ${TARGET} --edges normal,no-proc-macro --prefix none`).split("\n");
const { packages } = JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${TARGET}`));

/** Each text, with the crates that carry it. @type {Map<string, string[]>} */
const texts = new Map();
for (const { name, version, license, authors, manifest_path } of packages.toSorted((one, other) => (other.name === "lcdgen") - (one.name === "lcdgen"))) {
  if (!shipped.some((it) => `${it} `.startsWith(`${name} v${version} `))) continue;
  const folder = dirname(manifest_path);
  const files = readdirSync(folder, { withFileTypes: true }).filter((it) => it.isFile() && /^(licen[cs]e|copying|copyright|notice)/i.test(it.name));
  const own = files.map((it) => readFileSync(join(folder, it.name), "utf8").trim());
  for (const text of own.length > 0 ? own : [`${license}. By ${authors.join(", ") || "its authors"}.`]) {
    texts.set(text, [...(texts.get(text) ?? []), `${name} ${version}`]);
  }
}
console.log("The virtual LCD's dot patterns come from Wokwi's elements, Copyright (c) Uri Shaked, under the MIT licence.\n");
for (const [text, crates] of texts) console.log(`==== ${crates.join(", ")}\n\n${text}\n`);
