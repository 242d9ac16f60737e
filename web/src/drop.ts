/** Files that are dropped on the page, or come through its chooser. */

import { Refusal } from "./core";
import type { Catalogue } from "./protocol";

type Files = Map<string, Blob>;

export function watchForFiles(limits: Catalogue, take: (files: Promise<Files>) => void): void {
  const chooser = document.querySelector<HTMLInputElement>("#chooser")!;
  for (const kind of ["files", "folder"]) {
    document.querySelector(`#choose-${kind}`)?.addEventListener("click", () => {
      chooser.webkitdirectory = kind === "folder";
      chooser.click();
    });
  }
  chooser.addEventListener("change", () => {
    const files = [...(chooser.files ?? [])];
    chooser.value = "";
    take(gather(limits, files));
  });

  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  const dropped = (event: DragEvent): void => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    // The editor would paste the file.
    event.stopPropagation();
    document.body.classList.remove("dropping");
    const items = [...(event.dataTransfer?.items ?? [])].map((it) => it.webkitGetAsEntry() ?? it.getAsFile());
    take(gather(limits, items.filter((it) => it !== null)));
  };
  addEventListener("drop", dropped, { capture: true });
}

async function gather({ most_files, most_megabytes }: Catalogue, due: (File | FileSystemEntry)[]): Promise<Files> {
  const files: Files = new Map();
  let bytes = 0;
  for (const item of due) {
    if (!(item instanceof File) && item.isDirectory) {
      due.push(...(await entriesOf(item as FileSystemDirectoryEntry)));
      continue;
    }
    const file = item instanceof File ? item : await new Promise<File>((...ends) => (item as FileSystemFileEntry).file(...ends));
    const name = item instanceof File ? item.webkitRelativePath || item.name : item.fullPath.slice(1);
    if (!name.split("/").includes(".git")) files.set(name, file);
    bytes += files.has(name) ? file.size : 0;
    if (files.size > most_files) throw new Refusal(`there are more than ${most_files} files`);
    if (bytes > most_megabytes * 1e6) throw new Refusal(`${name}: the files are larger than ${most_megabytes} MB`);
  }
  if (files.size === 0) throw new Refusal("there is no file in that");
  return files;
}

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const [reader, all] = [folder.createReader(), [] as FileSystemEntry[]];
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
    if (some.length === 0) return all;
    all.push(...some);
  }
}
