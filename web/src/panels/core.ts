/** A ready-made design with its options, and the files of `emit`. The address holds the choices. */

import type { Panel } from "../app";
import { box, button, coalesced, download, fill, h } from "../dom";
import { form, optionsOf } from "../form";

/** For the designs that show nothing without an option. */
const EXAMPLES: Record<string, [string, string][]> = {
  screen: [["text", "T={temp:i12:+6.1}°C"]],
  script: [["script", '"Hello"\nwait 500ms\n00c0\n"from a script"']],
};

export const corePanel: Panel = ({ board, catalogue, errands, go }, values, signal) => {
  const name = values.get("design") ?? "hello";
  const { fields = [], summary = "" } = catalogue.designs.find((it) => it.name === name) ?? {};
  const result = box("result");
  const run = coalesced(async () => {
    if (signal.aborted) return;
    const folder = { files: new Map<string, Blob>() };
    const options = [...optionsOf(fields, values, folder.files), "--", name];
    result.inert = true;
    const [emitted] = await Promise.all([errands.ask("emit", options, folder).catch(() => undefined), board.run({ identity: name, options, folder })]);
    result.inert = false;
    if (!emitted) return fill(result);
    const { names, note, parts, verilog, wiring } = emitted;
    const open = new Set([...result.querySelectorAll("details[open] > summary")].map((it) => it.textContent));
    const fold = (title: string, text: string): HTMLElement => h("details", { open: open.has(title) }, h("summary", {}, title), h("pre", {}, text));
    fill(
      result,
      box("row", button("Download the files", () => download(`${name}.zip`, parts[0]), "main"), h("small", {}, names.join(", "))),
      note && h("p", {}, note),
      wiring && fold("Wiring", wiring),
      fold("Verilog", verilog),
    );
  });
  const changed = (): void => {
    values.set("design", name);
    history.replaceState(null, "", `#core?${values}`);
    void run();
  };
  void run();

  const choose = (): void => go(`core?${new URLSearchParams([["design", designs.value], ...(EXAMPLES[designs.value] ?? [])])}`);
  const designs = h("select", { ariaLabel: "design", onchange: choose }, ...catalogue.designs.map((it) => h("option", { selected: it.name === name }, it.name)));
  const heading = box("row", h("h2", {}, "Make a core"), designs);
  return [board.element, h("section", {}, heading, h("p", {}, `${summary}.`), form(fields, values, changed), result)];
};
