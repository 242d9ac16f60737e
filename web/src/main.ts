/** Shows the panel that the address names, and sends what is dropped to the right one. */

import type { App, Panel } from "./app";
import { Board } from "./board";
import { Core, verdictOf } from "./core";
import { box, button, fill, h } from "./dom";
import { watchForFiles } from "./drop";
import { verdictView } from "./form";
import { corePanel } from "./panels/core";
import { designPanel, downloadProject } from "./panels/design";
import { markPanel } from "./panels/mark";
import { tracePanel } from "./panels/trace";
import { tryPanel } from "./panels/try";
import { type Project, Store, merged, projectOf } from "./project";

const PANELS = new Map<string, Panel>([
  ["try", tryPanel],
  ["core", corePanel],
  ["design", designPanel],
  ["trace", tracePanel],
  ["mark", markPanel],
]);

const notice = document.querySelector("#notice")!;
const progress = h("progress");
const loadingNotice = h("label", { className: "row" }, "Loading Yosys, which reads your source", progress);

function loading(share: number): void {
  progress.value = share;
  if (share === 1) loadingNotice.remove();
  else if (!loadingNotice.isConnected) notice.append(loadingNotice);
}

function complain(error: unknown): void {
  fill(notice, verdictView(verdictOf(error)));
}

let shown = new AbortController();

function show(app: App): void {
  const [, name = "", query] = /^#?([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  const panel = PANELS.has(name) ? name : "try";
  for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a")) link.ariaCurrent = String(link.hash === `#${panel}`);
  shown.abort();
  shown = new AbortController();
  fill(notice);
  fill(document.querySelector("main")!, ...PANELS.get(panel)!(app, new URLSearchParams(query), shown.signal));
}

/** What the project is to be, once the user has had any say that is due. */
function settle(app: App, old: Project | undefined, fresh: Project): Promise<Project | undefined> {
  if (!old || (old.edits.size === 0 && fresh.files.size > 1)) return Promise.resolve(fresh);
  const outcomes: Record<string, Project> = { "Add to it": merged(old, fresh), "Replace it": fresh };
  const choices = [...Object.keys(outcomes), "Cancel"].map((it) => button(it, () => dialog.close(it)));
  const warning = old.edits.size > 0 ? "It has edits that are only in this browser. Replacing it discards them." : "Do these files belong to it?";
  const dialog: HTMLDialogElement = h("dialog", {}, h("h2", {}, "You have a project open"), h("p", {}, warning), box("row", button("Download it", () => downloadProject(app, old)), ...choices));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(outcomes[dialog.returnValue]);
    });
  });
}

async function take(app: App, dropped: Promise<Map<string, Blob>> | "skeleton"): Promise<void> {
  const files = dropped === "skeleton" ? new Map<string, Blob>() : await dropped;
  const sorted = await app.errands.ask(dropped === "skeleton" ? dropped : "sort", null, { files });
  if (sorted.kind !== "project") {
    app[sorted.kind] = { name: sorted.name, files };
    return app.go(sorted.kind === "trace" ? "trace" : "mark");
  }
  const project = await settle(app, app.store.project, projectOf(sorted));
  if (!project) return;
  void app.store.save(project);
  app.go(location.hash === "#mark" && dropped !== "skeleton" ? "mark" : "design");
}

async function start(): Promise<void> {
  const core = new Core(30, loading);
  const store = new Store(() => location.hash === "#design" && show(app), complain);
  const [catalogue] = await Promise.all([core.ask("catalogue", null), store.load()]);
  const app: App = {
    catalogue,
    board: new Board(core),
    errands: new Core(300, loading),
    store,
    complain,
    take: (files) => take(app, files).catch(complain),
    go(panel) {
      if (location.hash !== `#${panel}`) history.pushState(null, "", `#${panel}`);
      show(app);
    },
  };
  watchForFiles(catalogue, app.take);
  addEventListener("hashchange", () => show(app));
  show(app);
}

start().catch(complain);
