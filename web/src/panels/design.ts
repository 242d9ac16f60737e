/** The user's own design: its editor, its options and its downloads. */

import type { App, Panel } from "../app";
import { box, button, coalesced, download, fill, h } from "../dom";
import type { Editor } from "../editor";
import { accept, form, optionsOf } from "../form";
import type { Project } from "../project";
import type { Offer, Remark, Verdict } from "../protocol";

/** How long the typing must rest before the design runs again. */
const REST_MS = 250;

export function invitation(app: App): HTMLElement {
  return h(
    "section",
    { className: "empty" },
    h("h2", {}, "Drop your lab here"),
    h("p", {}, "A folder, a zip file, or files of Verilog or SystemVerilog. It needs no test bench, and a Vivado or Quartus project works as it is."),
    button("Start from a skeleton of the lab", () => app.take("skeleton"), "main"),
  );
}

export async function downloadProject({ errands, complain }: App, project: Project): Promise<void> {
  await errands.ask("zip", null, project).then((it) => download("project.zip", it.parts[0]), complain);
}

export const designPanel: Panel = (app, _, signal) => {
  const { board, catalogue, errands, store } = app;
  const project = store.project;
  if (!project) return [invitation(app)];
  const values = new URLSearchParams(project.options);
  const names = [...project.texts.keys()].toSorted();
  const files = h("select", { ariaLabel: "File", onchange: () => open(files.value) }, ...names.map((it) => h("option", { value: it }, it)));
  const [sheet, settings, places] = [box("editor"), box("settings"), box("row places")];
  let [editor, timer, isChosen]: [Editor?, number?, boolean?] = [];
  let [remarks, running]: [Remark[], Pick<Project, "files" | "edits"> & { options: string[] }] = [[], { ...project, options: [] }];

  const textOf = (name: string): string => project.edits.get(name) ?? project.texts.get(name) ?? "";
  function open(name: string): void {
    isChosen = true;
    files.value = name;
    editor?.open(name, textOf(name));
  }
  function judged(verdict: Verdict): void {
    remarks = verdict.remarks.filter((it) => names.includes(it.file));
    if (!isChosen && remarks[0]?.is_error) open(remarks[0].file);
    editor?.remark(remarks);
    const lines = new Map(remarks.map((it) => [`${it.file}:${it.line}`, it]));
    const goTo = ({ file, line }: Remark): void => {
      open(file);
      editor?.goTo(line);
    };
    fill(places, ...[...lines].slice(0, 6).map(([place, it]) => button(place, () => goTo(it), it.is_error ? "place failed" : "place")));
  }
  function take(offer: Offer): void {
    accept(offer, values);
    fill(settings, form(catalogue.source, values, changed));
    changed();
  }
  const run = coalesced(async () => {
    if (signal.aborted) return;
    const options = [...(values.has("source") ? [] : ["--source=."]), ...optionsOf(catalogue.source, values)];
    const version = { files: project.files, edits: new Map(project.edits), options };
    const started = await board.run({ identity: project.identity, options: version.options, folder: version, take, judged });
    if (started) running = version;
    const top = started?.files.map((it) => it.replace(/^\.?\//, "")).find((it) => names.includes(it));
    if (!isChosen && top) open(top);
  });
  function changed(): void {
    project!.options = values.toString();
    void store.save(project!);
    clearTimeout(timer);
    timer = setTimeout(run, REST_MS);
  }
  async function downloadWaveform(): Promise<void> {
    if (!board.last) return app.complain("there is no waveform until the design runs");
    const options = [...running.options, `--for=${board.last.time_ns}ns`, ...board.moves.map((it) => `--at=${it}`)];
    await errands.ask("waveform", options, running).then((it) => download(`${it.top}.vcd`, it.parts[0]), app.complain);
  }

  void run();
  void import("../editor").then(({ Editor }) => {
    editor = new Editor(sheet, (file, text) => {
      isChosen = true;
      project.edits.set(file, text);
      changed();
    });
    editor.open(files.value, textOf(files.value));
    editor.remark(remarks);
  }, app.complain);
  fill(settings, form(catalogue.source, values, changed));
  const downloads = [button("Download the waveform", downloadWaveform), button("Download the project", () => downloadProject(app, project))];
  const skeleton = button("Start from a skeleton of the lab", () => app.take("skeleton"));
  const caveat = project.files.has("lcdgen.toml") && h("p", {}, "The page does not read lcdgen.toml. Give its options here.");
  return [board.element, h("section", {}, box("row", files, ...downloads), sheet, places, caveat, settings, box("row", skeleton))];
};
