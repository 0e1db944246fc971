// What the API sends, and what the editor keeps. Every offset counts code points.

export interface Stretch {
  start: number;
  end: number;
}

export interface Span extends Stretch {
  label: string;
  confidence?: number | null;
}

export interface Selected extends Stretch {
  /** Set when a field is selected: it and all the spans, as they were before its ends moved. */
  origin?: { field: Span; spans: Span[] };
  /** Whether it is the start that moves when the selection is extended. */
  backward?: boolean;
}

/** A CSL name. */
export type Name = Record<string, string>;

/** By CSL variable, what a person put in the record. An empty value leaves the variable out. */
export type Corrections = Record<string, any>;

/** A `Work` as the API gives it. */
export interface Described {
  text: string;
  spans: Span[];
  corrections: Corrections;
  not_a_reference: boolean;
  language: string;
  style: string;
}

/** A reference as one person has it: one step of undo. */
export interface Work {
  text: string;
  spans: Span[];
  corrections: Corrections;
  notReference: boolean;
  language: string;
  style: string;
  /** Merges less splits since the reference was opened. */
  merges: number;
}

export interface Person {
  id: number;
  name: string;
}

export interface Row {
  label: string;
  name: string;
  text: string;
  names: string[][];
  variable: string;
}

export interface BuiltRecord {
  csl: Record<string, any>;
  type: string;
  rows: Row[];
  /** What the corrected variables would be if they were reset. */
  automatic: Record<string, any>;
}

export interface Remark {
  user: Person | null;
  text: string;
  created_at: string;
}

export interface Revision extends Described {
  id: number;
  action: string;
  action_name: string;
  changed: string[];
  user: Person | null;
  created_at: string;
}

export interface Reading {
  source: string;
  confidence: number | null;
  spans: Span[];
}

export interface Side extends Described {
  user: Person | null;
  record: BuiltRecord | null;
}

export interface Reference extends Described {
  id: number;
  version: string;
  document: { id: number; name: string };
  previous_id: number | null;
  next_id: number | null;
  next_text: string | null;
  tokens: number[][];
  confidence: number | null;
  status: string;
  status_name: string;
  my_state: string | null;
  blind: boolean;
  is_draft: boolean;
  duplicate_of: number | null;
  held_by: string | null;
  can: { annotate: boolean; review: boolean; merge_into_previous: boolean };
  record: BuiltRecord;
  readings: Reading[] | null;
  sides: Side[];
  predicted: Span[];
  comments: Remark[];
  cited: { id: number; text: string } | null;
  sent_back: Remark | null;
  history: Revision[];
}

export interface Counts {
  total: number;
  done: number;
  left: number;
  to_review: number;
  mine_today: number;
  skipped?: number;
}

export interface Reply {
  /** 0 when the server was not reached. */
  status: number;
  data: any;
}

/** One request that must reach the server. */
export interface Change {
  id: string;
  route: "save" | "text" | "split" | "merge" | "restore" | "skip" | "comments";
  body: Record<string, any>;
  /** For a save: what the person saw. */
  work?: Work;
  /** Once it may have landed, it is repeated as it was and never altered. */
  tried?: boolean;
}

/** A reference's unsent changes, oldest first. */
export interface Unsent {
  id: number;
  version: string;
  /** What the server had at that version, where it is known. */
  base: Work | null;
  changes: Change[];
  failures: number;
  /** Why it waits for the person; `theirs` is there when someone else saved first. */
  refusal?: { detail: string; theirs?: Reference; isGone?: boolean };
}

/** The module of a panel that another app adds. */
export interface Panel {
  /** Called at every change of the editor, so it must be cheap when nothing is new. */
  draw(element: HTMLElement, reference: Reference): void;
  /** Called by the panel's button and key. */
  toggle?(element: HTMLElement, reference: Reference): void;
}

/** What the page tells the scripts. */
export interface Setup {
  mode: "annotate" | "review" | "reference";
  api: string;
  references: string;
  user: Person;
  referenceId: number | null;
  queue: { order?: string; document?: number };
  labels: Record<string, { name: string; key: string }>;
  /** The names of the CSL types. */
  types: Record<string, string>;
  variables: Record<string, { name: string; kind: "names" | "date" | "text"; label: string | null }>;
  panels: Record<string, { script: string; key: string | null }>;
  doubtful: number;
  confident: number;
}
