/** The user's project, which the browser keeps across reloads. */

import { get, set } from "idb-keyval";
import type { Bytes, Unpacked } from "./protocol";

export interface Project {
  identity: string;
  files: Map<string, Blob>;
  /** Of those that can be edited, as they were dropped. */
  texts: Map<string, string>;
  edits: Map<string, string>;
  /** The values of its form, as a query. */
  options: string;
}

const KEY = "lcdgen project";

export function projectOf({ names, texts, parts }: Unpacked & { parts: Bytes[] }): Project {
  return {
    identity: `${Date.now()} ${Math.random()}`,
    files: new Map(names.map((name, index) => [name, new Blob([parts[index] ?? ""])])),
    texts: new Map(Object.entries(texts)),
    edits: new Map(),
    options: "",
  };
}

/** `more` takes the place of any file of the same name, unless that has edits: those move to NAME.edited. */
export function merged(old: Project, more: Project): Project {
  const project = { ...old, identity: more.identity, files: new Map([...old.files, ...more.files]), texts: new Map([...old.texts, ...more.texts]), edits: new Map(old.edits) };
  for (const [name, text] of old.edits) {
    if (!more.files.has(name)) continue;
    let copy = `${name}.edited`;
    while (project.files.has(copy)) copy += ".edited";
    project.files.set(copy, new Blob([text]));
    project.edits.delete(name);
    project.edits.set(copy, text);
    project.texts.set(copy, "");
  }
  return project;
}

export class Store {
  project?: Project;
  private readonly otherTabs = new BroadcastChannel(KEY);

  constructor(
    changedElsewhere: () => void,
    private readonly complain: (error: unknown) => void,
  ) {
    this.otherTabs.addEventListener("message", () => void this.load().then(changedElsewhere));
  }

  async load(): Promise<void> {
    try {
      this.project = await get(KEY);
    } catch {
      // A browser that keeps nothing is complained of at the first save.
    }
  }

  async save(project: Project): Promise<void> {
    this.project = project;
    try {
      await set(KEY, project);
      this.otherTabs.postMessage(null);
    } catch (error) {
      this.complain(`the browser did not keep your edits, so download the project before you leave. ${error}`);
    }
  }
}
