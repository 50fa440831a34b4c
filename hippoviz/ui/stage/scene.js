// The graph's geometry, and the part of a frame that is about its nodes and neurons, unpacked.

export class Scene {
  /** @type {number[] | null} */
  ranked = null;

  /** @param {SceneData} data */
  constructor(data) {
    this.key = data.key;
    /** Stays the same while one graph is edited, whereas `key` changes with each edit. */
    this.graphKey = data.graphKey;
    this.painter = data.painter;
    /** x and y of each node in turn. Neighbouring nodes are about 1 apart. */
    this.points = data.points;
    this.edges = data.edges;
    this.edgeStrengths = data.edgeStrengths;
    /** Each node's place in the palette's sizes. */
    this.sizes = data.sizes;
    this.nodeOpacities = data.nodeOpacities;
    /** Of a short edge, and of a long one. */
    this.edgeOpacities = data.edgeOpacities;
    this.palette = data.palette;
    this.present = data.present;
    this.floor = data.floor;
    this.names = data.names;
    this.named = data.named;
    this.classes = data.classes;
    this.classNames = data.classNames;
    this.styles = data.styles;
    this.size = this.present.length;
    this.bounds = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
    for (let node = 0; node < this.size; node++) {
      const [x, y] = [this.points[2 * node], this.points[2 * node + 1]];
      this.bounds.left = Math.min(this.bounds.left, x - 0.6);
      this.bounds.right = Math.max(this.bounds.right, x + 0.6);
      this.bounds.top = Math.min(this.bounds.top, y - 0.6);
      this.bounds.bottom = Math.max(this.bounds.bottom, y + 0.6);
    }
  }

  /** A node's radius as a share of the usual one. @param {number} node */
  sizeOf(node) {
    return this.floor ? 1 : this.palette.sizes[this.sizes[node]];
  }

  /** The present nodes, from the one with the most edges. */
  get hubsFirst() {
    if (this.ranked) return this.ranked;
    const degrees = new Int32Array(this.size);
    for (const end of this.edges) degrees[end]++;
    return (this.ranked = this.filter(() => true).sort((a, b) => degrees[b] - degrees[a]));
  }

  /** @param {(node: number, x: number, y: number) => boolean} test */
  filter(test) {
    const found = [];
    for (let node = 0; node < this.size; node++) {
      if (this.present[node] && test(node, this.points[2 * node], this.points[2 * node + 1])) found.push(node);
    }
    return found;
  }

  /**
   * The nearest present node within `reach` of a point, or -1.
   * @param {number[]} point
   * @param {number} reach
   */
  nearest([x, y], reach) {
    let least = reach * reach;
    const closer = this.filter((_, across, down) => {
      const distance = (across - x) ** 2 + (down - y) ** 2;
      least = Math.min(least, distance);
      return distance === least;
    });
    return closer.at(-1) ?? -1;
  }
}

/** @param {NeuronsData} data */
export function unpackNeurons(data) {
  const [nodes, weights] = [data.fieldNodes, data.fieldWeights];
  return data.ids.map((id, i) => {
    const span = [data.fieldEnds[i - 1] ?? 0, data.fieldEnds[i]];
    const field = { nodes: nodes.subarray(...span), weights: weights.subarray(...span) };
    return { id, style: data.styles[i], size: data.sizes[i], wins: data.wins[i], ...field };
  });
}

/** @typedef {ReturnType<typeof unpackNeurons>[number]} Neuron */

/**
 * All that is needed to draw one run at one frame.
 * @typedef {object} Picture
 * @property {FrameData} frame
 * @property {PaneData} pane
 * @property {Scene} scene
 * @property {NodesData} nodeData
 * @property {Neuron[]} neurons
 * @property {import("./theme.js").Theme} theme
 */
