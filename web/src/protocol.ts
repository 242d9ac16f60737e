/** The questions that `src/page` in the Rust library takes, and its answers. */

export type Action =
  | { put: [key: string, isDown: boolean] }
  | { flip: string }
  | { set: string }
  | { type: string }
  | { pause: boolean }
  | { faster: boolean };

export interface Questions {
  catalogue: [null, Catalogue];
  skeleton: [null, Unpacked];
  sort: [null, Unpacked | { kind: "trace" | "scenario"; name: string }];
  zip: [null, object];
  play: [string[], Started];
  frame: [Action[], Frame];
  emit: [string[], { names: string[]; verilog: string; wiring: string | null; note: string | null }];
  check: [string[], { rows: string[]; words: string; offers: Offer[]; has_failed: boolean }];
  waveform: [string[], { top: string }];
  mark: [string | null, { score: string; page: string }];
}

/** What a question is about. An edit stands for the file of its name. */
export interface Folder {
  files: Map<string, Blob>;
  edits?: Map<string, string>;
}

export interface Field {
  name: string;
  kind: "flag" | "choice" | "word" | "lines" | "file";
  choices: string[];
  help: string | null;
  is_main: boolean;
}

export interface Catalogue {
  designs: { name: string; summary: string; fields: Field[] }[];
  source: Field[];
  check: Field[];
  most_files: number;
  most_megabytes: number;
}

export interface Unpacked {
  kind: "project";
  names: string[];
  texts: Record<string, string>;
}

export type Offer = [name: string, value: string][];

export interface Remark {
  file: string;
  line: number;
  message: string;
  is_error: boolean;
}

export interface Verdict {
  words: string;
  remarks: Remark[];
  offers: Offer[];
  has_failed: boolean;
}

export interface Started {
  top: string;
  files: string[];
  choices: string[];
  has_serial_port: boolean;
  board: { title: string; chip: string; connectors: { name: string; contacts: number }[] } | null;
  verdict: Verdict;
}

export interface Part {
  label: string;
  key: string | null;
  is_on: boolean;
}

export interface Control {
  kind: "LEDs" | "Switches" | "Buttons" | "Reset" | "Input" | "Output";
  name: string;
  parts: Part[];
  reading: string | null;
  is_serial: boolean;
}

export interface Frame {
  time_ns: number;
  speed: number;
  lag: number | null;
  is_paused: boolean;
  rows: string[];
  controls: Control[];
  digits: number[];
  reading: string | null;
  watched: [name: string, value: string][];
  prints: string[];
  moves: string[];
  complaint: string | null;
  verdict: Verdict | null;
}

export type Bytes = Uint8Array<ArrayBuffer>;

export interface ToWorker {
  request: string;
  files: Blob[];
}

export type FromWorker = { head: string; files: Bytes[] } | { crash: string } | { loaded: number };
