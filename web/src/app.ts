import type { Board } from "./board";
import type { Core } from "./core";
import type { Store } from "./project";
import type { Catalogue, Folder } from "./protocol";

/** What the panels share. */
export interface App {
  catalogue: Catalogue;
  board: Board;
  /** For long jobs, which would hold the board up. */
  errands: Core;
  store: Store;
  trace?: Dropped;
  scenario?: Dropped;
  /** Shows the panel of this name afresh. */
  go(panel: string): void;
  complain(error: unknown): void;
  take(files: Promise<Map<string, Blob>> | "skeleton"): Promise<void>;
}

export interface Dropped extends Folder {
  name: string;
}

/** `signal` is aborted once the panel is no longer on show. */
export type Panel = (app: App, values: URLSearchParams, signal: AbortSignal) => HTMLElement[];
