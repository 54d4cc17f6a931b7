// The shapes that pass between the server and the scripts. Only the type checker reads this file.

/** A Plotly figure's part, or a tree of Dash components. */
// biome-ignore lint/suspicious/noExplicitAny: their shapes are Plotly's and Dash's to define
type Json = { [key: string]: any };
type Figure = { data: Json[]; layout: Json; flat?: Figure };
type Packed = { dtype: string; bdata: string };

/** What went wrong, as a sentence, and for each key of the request that is to blame. */
type Problem = { problem?: string; fields?: Record<string, string> };

/** The keys and values of a link. In a change, null removes a key. */
type Values = Record<string, string>;
/** A number, the key of a value, or an operation and its operands: see `Parameter`. */
type Rule = number | string | Rule[];
type Starts = Record<string, Record<string, { shared: string; value: string; single: boolean }>>;

/** `bounds`: for some keys, the most that may be typed, and the message, with {} for that most. */
type Declared = {
  starts: Starts;
  growth: Rule;
  bounds: Record<string, { most: Rule; text: string }>;
};

/** Where a moving slider is, and the link that any other position of it would give. */
type Along = {
  control: Element;
  position: number;
  min: number;
  max: number;
  step: number;
  linkAt: (position: number) => string;
};

/** A step of a lesson. `revealed` is what its prediction leads to. */
type Step = {
  values: Values;
  revealed: Values | null;
  controls: string[];
  panel: number;
  numbers: boolean;
  title: string;
  named: string[];
};
/** A link or a file, opened. `fixed`: N is somebody's choice. `embedded`: the sliders' keys. */
type Opened = {
  values: Values | null;
  message: string;
  fixed: boolean;
  origin?: "history" | "file";
  steps?: Step[];
  embedded?: string[] | null;
};

type Panel = {
  kind: string;
  zoomKey: string;
  source: number | null;
  title: string;
  summary: string;
  figure: Figure;
};
type Batch = { count: number; re: Packed; im: Packed | null };
type Eigenvalues = { re: Float64Array; im: Float64Array | null; n: number; live?: boolean };
type Order = {
  key: string;
  link: string;
  sources: number;
  n: number;
  samples: number;
  most: number;
  comparison: string | null;
  waiting: Json | null;
  live: Batch[] | null;
  table: { header: string; estimators: string[] };
};
type Picture = {
  link: string;
  view: string;
  panels: Panel[];
  parts: Json;
  offers: string[];
  run: Order | null;
};

interface Window {
  Plotly: Json;
  dash_clientside: Json;
}
