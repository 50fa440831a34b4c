// What Python sends (see ui/views/), and the globals that the two libraries define.

interface Style { colour: string; shape: string }

interface FloorData {
  tiles: Uint8Array;
  walls: Float32Array;
  shortcuts: number[][];
  doors: { name: string; open: boolean; ends: number[][][] }[];
}

interface SceneData {
  key: string;
  graphKey: string;
  painter: "vis" | "canvas" | "floor" | "drift";
  floor: FloorData | null;
  points: Float32Array;
  edges: Int32Array;
  edgeStrengths: Uint8Array;
  sizes: Uint8Array;
  nodeOpacities?: Uint8Array;
  edgeOpacities: [short: number, long: number];
  present: Uint8Array;
  names: string[];
  named: boolean;
  classes: Int32Array | null;
  classNames: string[];
  styles: Style[];
  palette: {
    shares: number[];
    sizes: number[];
    edgeWidths: number[];
    strengths: Record<"faint" | "pale" | "full", number>;
    greys: Record<"unassigned" | "muted" | "no_weight", number>;
    rateStops: number[][];
  };
}

interface NodesData {
  styles: Uint8Array;
  strengths: Uint8Array;
  neurons: Int32Array;
  confidence: Uint8Array;
  swatchStyle: number;
  names: Record<number, string>;
  legend: { swatch: string | number; text: string }[];
}

interface NeuronsData {
  count: number;
  page: number;
  pages: number;
  chosen: number | null;
  ids: number[];
  styles: number[];
  sizes: number[];
  wins: number[];
  fieldEnds: number[];
  fieldNodes: Int32Array;
  fieldWeights: Uint8Array;
}

interface HeatmapData {
  cells: Uint8Array;
  neurons: number[];
  styles: number[];
  nodes: Int32Array;
  binned: boolean;
  axis: string;
}

interface Curve { x: number[]; y: number[] }

interface QualityData {
  measure: string;
  title: string;
  past: Curve;
  future: Curve;
  others: (Curve & { title: string })[];
  marks: { batch: number; text: string }[];
}

interface WalkData { nodes: number[]; neuron: number; style: number }
interface WalksData { key: string; alone: boolean; still: boolean; joined: boolean; inTurn?: boolean; all: WalkData[] }

/** One run on the graph. There are several while runs are compared. */
interface PaneData {
  title: string;
  score: string;
  nodes: NodesData;
  neurons: NeuronsData;
  walks: WalksData;
}

interface KnobData {
  name: string;
  label: string;
  help: string;
  less: string;
  more: string;
  values: number[];
  texts: string[];
  notch: number;
  /** Whether the value follows the graph, or null if it cannot be pinned. */
  follows: boolean | null;
}

type Tree = [string, Record<string, string>, ...(Tree | string)[]];

interface FrameData {
  watching: string;
  subject: string;
  address?: string;
  sceneKey: string;
  scene: SceneData | null;
  batch: number;
  end: number;
  timed: boolean;
  time: string;
  strip: Tree[];
  nodeCount: number;
  playing: boolean;
  /** Whether Python has work to go on with while the run is paused. */
  working: boolean;
  settled: boolean;
  speed: number;
  speeds: string[];
  seconds: number;
  figures: { label: string; value: string; help: string }[];
  colourBy: string;
  colourings: Record<string, string>;
  /** Empty if there is no choice. */
  layout: string;
  knobs: KnobData[];
  whatIf: Tree[];
  demo: Tree[];
  level: number;
  levels: string[];
  panes: PaneData[];
  heatmap: HeatmapData | null;
  quality: QualityData;
  caption: string;
  notice: string;
  advice: Tree[];
  panel: string;
  layered: boolean;
  tabs: Tree[];
  panelBody: Tree[];
  change: Tree[];
  lesson?: Tree[];
  picture?: PlateData | null;
  watch?: string;
  hide?: string;
  canUndo: boolean;
  canRedo: boolean;
}

interface Reply {
  stamp: string;
  taken: number;
  redraw: boolean;
  frame: FrameData | null;
}

interface Message { number: number; subject: string; kind: string; fields: Record<string, unknown> }

interface Component {
  data: { part: "connection"; token: string } | { part: "stage"; watching: string } | { part: "change" };
  parentElement: HTMLElement;
  setTriggerValue(name: string, value: unknown): void;
}

type Send = (kind: string, fields?: Record<string, unknown>) => void;

declare const vis: any;
declare const Plotly: any;
