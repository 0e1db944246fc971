/** What the API says of a document: see annotation/workspace/documents/api/replies.py. */

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Layout {
  unit: "page" | "paragraph" | "line" | null;
  parts: number;
  places_a_part: number;
  sizes: { pages: number; width: number; height: number }[];
  problem: string;
  version: string;
}

export interface Line {
  text: string;
  place: number;
  is_heading: boolean;
  note: string;
  is_spaced: boolean;
  box: Box | null;
  references: { id: number; start: number; end: number }[];
}

export interface Part {
  number: number;
  is_read: boolean;
  lines: Line[];
  references: { id: number; position: number; status: string }[];
}

export interface Source {
  page?: number;
  paragraph?: number;
  line?: number;
  note?: string;
  ocr?: boolean;
  boxes?: (Box & { page: number })[];
}

export interface Row {
  id: number;
  position: number;
  text: string;
  spans: { label: string; start: number; end: number }[];
  type_name: string;
  status: string;
  status_name: string;
  version: string;
  can_change: boolean;
  source: Source;
  refers_to: number | null;
}

export interface Finding {
  kind: string;
  kind_name: string;
  message: string;
  text: string;
  reference_id: number | null;
  source: Source | null;
}

/** A line of the source, by its part and its index there. */
export interface Address {
  part: number;
  line: number;
}

/** What the page tells the scripts. */
export interface Setup {
  id: number;
  /** The project's routes, and the document's. */
  project: string;
  api: string;
  /** The editor's address, less a reference's id. */
  editor: string;
  layout: Layout | null;
  canReview: boolean;
  canManage: boolean;
}
