// What Python sends (see ui/views/), and the globals that the two libraries define.

/** Base64 of a typed array. */
type Packed = string;

interface Style { colour: string; shape: string }

interface FloorData {
  tiles: Packed;
  walls: Packed;
  shortcuts: number[][];
  doors: { name: string; open: boolean; ends: number[][][] }[];
}

interface SceneData {
  key: string;
  world: string;
  painter: "vis" | "canvas" | "floor";
  floor: FloorData | null;
  points: Packed;
  edges: Packed;
  present: Packed;
  names: string[];
  named: boolean;
  classes: Packed | null;
  classNames: string[];
  styles: Style[];
}

interface NodesData {
  styles: Packed;
  strengths: Packed;
  neurons: Packed;
  confidence: Packed;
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
  fieldNodes: Packed;
  fieldWeights: Packed;
}

interface HeatmapData {
  cells: Packed;
  neurons: number[];
  styles: number[];
  nodes: Packed;
  binned: boolean;
  axis: string;
}

interface Curve { x: number[]; y: number[] }

interface QualityData {
  measure: string;
  past: Curve;
  future: Curve;
  others: (Curve & { title: string })[];
  marks: { batch: number; text: string }[];
}

interface WalkData { nodes: number[]; neuron: number; style: number }
interface WalksData { key: string; alone: boolean; still: boolean; joined: boolean; all: WalkData[] }

/** One run on the graph. There are several while runs are compared. */
interface PaneData {
  title: string;
  score: string;
  nodes: NodesData;
  neurons: NeuronsData;
  walks: WalksData;
}

type Tree = [string, Record<string, string>, ...(Tree | string)[]];

interface FrameData {
  assets: { stage: string; vis: string; plotly: string };
  part?: "change";
  client: string;
  taken: number;
  sceneKey: string;
  scene: SceneData | null;
  batch: number;
  end: number;
  nodeCount: number;
  playing: boolean;
  speed: number;
  speeds: string[];
  seconds: number;
  figures: { label: string; value: string; help: string }[];
  colourBy: string;
  colourings: Record<string, string>;
  panes: PaneData[];
  heatmap: HeatmapData | null;
  quality: QualityData;
  caption: string;
  notice: string;
  advice: Tree[];
  panel: string;
  layered: boolean;
  tabs: Tree[];
  depth: Tree[];
  change: Tree[];
  lesson?: Tree[];
  watch?: string;
  hide?: string;
  canUndo: boolean;
  canRedo: boolean;
}

interface Component {
  data: FrameData;
  parentElement: HTMLElement;
  setStateValue(name: string, value: unknown): void;
}

type Send = (kind: string, fields?: Record<string, unknown>) => void;

declare const vis: any;
declare const Plotly: any;
