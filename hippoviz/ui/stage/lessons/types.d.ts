// What ui/lessons/pictures/ sends, and what a painter is.

type Point = number[];
interface Box { x: number; y: number; w: number; h: number }

interface PlateData {
  name: string;
  key: string;
  words: string;
  source: string;
  acted: boolean;
  running: boolean;
  solved: boolean;
  task: string;
  picks: number[];
  meanwhile: Tree[];
  below?: Tree[];
}

interface Drawing {
  points: Float32Array;
  edges: Int32Array;
  present: Uint8Array;
  walls: Float32Array | null;
  doors: Float32Array;
}

/** A neuron goes by its row here. `weights` has a row for each, and `owners` one for each node. */
interface LessonRun {
  neurons: number[];
  colours: string[];
  weights: Float32Array;
  owners: Int32Array;
  walks: { nodes: number[]; row: number }[];
  batch: number;
  seen: number;
  title?: string;
  note?: string;
}

interface RunsData { graph: Drawing; runs: LessonRun[]; chosen: number }
interface ReplayData extends RunsData { walk: number[]; responses: number[]; winner: number; after: Float32Array }

/** All that a painter knows as it draws. Times are in seconds. */
interface Now<Data> {
  data: Data & PlateData;
  /** The data before the run's last batch, and how far that batch has been acted out, from 0 to 1. */
  previous: Data;
  phase: number;
  /** Whether the batches come too fast to be acted out one by one. */
  hurried: boolean;
  /** Since the step opened, and since its action began. `act` is −1 until then. */
  time: number;
  act: number;
  /** Since the last drawing. */
  tick: number;
  /** Whether nothing should move of itself. */
  still: boolean;
  /** From 0 to 1, once the reader has dragged the picture's slider. */
  slid: number | null;
  /** Values that glide towards these, from those last given under this key. */
  glide(key: string, values: ArrayLike<number>, seconds?: number): Float32Array;
  click(): void;
  pick(value: number): void;
  say(words: string): void;
}

interface LessonPainter<Data = any> {
  draw(pen: import("./pen.js").Pen, now: Now<Data>): void;
  /** How long the picture takes to act out the step. The answer waits for it. */
  seconds?: number;
  /** Whether it goes on moving when nothing happens. */
  restless?: boolean;
  audible?: boolean;
  /** The names of a slider's ends, and where the slider is while it is left alone. */
  slider?: { ends: string[]; at(act: number): number };
  /** For a picture that takes the pointer and the arrow keys itself. */
  steer?: { to(point: Point): void; by(direction: Point): void };
}
