/** A form for some of the command's options. Its values are those of an address's query. */

import { box, button, h } from "./dom";
import type { Field, Offer, Verdict } from "./protocol";

/** The options as the command takes them. The text of a file goes into `files`. */
export function optionsOf(fields: Field[], values: URLSearchParams, files?: Map<string, Blob>): string[] {
  return fields.flatMap(({ name, kind }) =>
    values.getAll(name).map((value) => {
      if (kind === "flag") return `--${name}`;
      if (kind !== "file") return name === "text" && value === "--page" ? value : `--${name}=${value}`;
      files?.set(`${name}.txt`, new Blob([value]));
      return `--${name}=${name}.txt`;
    }),
  );
}

export function form(fields: Field[], values: URLSearchParams, changed: () => void): HTMLElement {
  const row = (field: Field): HTMLElement => {
    const entry = input(field, values.getAll(field.name), (given) => {
      values.delete(field.name);
      for (const value of given) values.append(field.name, value);
      changed();
    });
    Object.assign(entry, { name: field.name, ariaLabel: field.name, spellcheck: false, autocapitalize: "off" });
    const more = field.kind === "lines" ? ". One on each line" : "";
    return h("label", { className: field.kind }, h("code", {}, field.name), entry, h("small", {}, `${field.help ?? ""}${more}`));
  };
  const others = fields.filter((it) => !it.is_main);
  const open = others.some((it) => values.has(it.name));
  return box(
    "form",
    box("fields", ...fields.filter((it) => it.is_main).map(row)),
    h("details", { open }, h("summary", {}, "More options"), box("fields", ...others.map(row))),
  );
}

function input({ kind, choices }: Field, given: string[], set: (values: string[]) => void): HTMLElement {
  const value = given.join("\n");
  if (kind === "flag") {
    const tick = h("input", { type: "checkbox", checked: given.length > 0, onchange: () => set(tick.checked ? [""] : []) });
    return tick;
  }
  const listed = [...new Set(["", ...choices, value])].map((it) => h("option", { value: it, selected: it === value }, it || "default"));
  const entry = kind === "choice" ? h("select", {}, ...listed) : kind === "word" ? h("input", { value }) : h("textarea", { value, rows: 2 });
  entry.addEventListener("input", () => {
    const text = entry.value.replace(/\n+$/, "");
    set(text === "" ? [] : kind === "lines" ? text.split("\n") : [text]);
  });
  return entry;
}

export function accept(offer: Offer, values: URLSearchParams): void {
  for (const [name, value] of offer) {
    const role = `${value.split("=")[0]}=`;
    const kept = name === "signal" ? values.getAll(name).filter((it) => !it.startsWith(role)) : [];
    values.delete(name);
    for (const each of [...kept, value]) values.append(name, each);
  }
}

/** The command's words, with a button for each option that they suggest. */
export function verdictView({ words, offers, has_failed }: Omit<Verdict, "remarks">, take?: (offer: Offer) => void): HTMLElement {
  const label = (offer: Offer): string => offer.map(([name, value]) => `--${name} ${value}`.trim()).join(" ");
  const buttons = take ? offers.map((it) => button(label(it), () => take(it), "offer")) : [];
  return box(has_failed ? "verdict failed" : "verdict", h("pre", {}, words.trimEnd()), buttons.length > 0 && box("row", ...buttons));
}
