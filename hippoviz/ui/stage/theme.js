// Mixes the palette that Python sends with the page's light or dark colours. Which colour a node
// has is decided in analysis/colours.py.

export const DELETED = 254; // DELETED_STYLE in analysis/colours.py

/** @param {string} colour "#rrggbb" or "rgb(r, g, b)" */
export function channels(colour) {
  if (colour.startsWith("#")) return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return (colour.match(/[\d.]+/g) ?? []).slice(0, 3).map(Number);
}

/** @param {CSSStyleDeclaration} style of the stage. The key changes when the page's theme does. */
export const themeKey = (style) => style.backgroundColor + style.color;

export class Theme {
  /**
   * @param {HTMLElement} root
   * @param {import("./scene.js").Scene} scene
   */
  constructor(root, { palette: { shares, strengths, greys, rateStops } }) {
    const style = getComputedStyle(root);
    this.paper = style.backgroundColor;
    this.ink = style.color;
    this.accent = style.caretColor;
    this.font = style.fontFamily;
    this.key = themeKey(style);
    this.shares = shares;
    this.strengths = strengths;
    this.grey = this.tint(this.ink, greys.unassigned);
    this.muted = this.tint(this.ink, greys.muted);
    this.noWeight = this.tint(this.ink, greys.no_weight);
    this.line = this.tint(this.ink, 0.12);
    /** The colour of a deleted node's ring at each strength. */
    this.deleted = shares.map((share) => this.tint(this.ink, 0.1 + 0.6 * share));
    /** A rate map's colour for each weight from 0 to 255. */
    this.rates = Array.from({ length: 256 }, (_, rate) => {
      const at = (rate / 255) * (rateStops.length - 1);
      return mix(rateStops[Math.ceil(at)], at % 1, rateStops[Math.floor(at)]);
    });
    /** @type {Map<string, string[]>} each colour at each strength */
    this.fills = new Map();
    // The legend's swatches in styles/stage.css use these.
    root.style.setProperty("--grey", this.grey);
    root.style.setProperty("--rates", rateStops.map((stop) => `rgb(${stop})`).join());
  }

  /**
   * Mix this share of a colour with the page's background.
   * @param {string} colour
   * @param {number} share
   */
  tint(colour, share) {
    return mix(channels(colour), share, channels(this.paper));
  }

  /**
   * @param {Style | undefined} style undefined for a node or neuron that is grey
   * @param {number} strength
   */
  fill(style, strength = this.strengths.full) {
    const colour = style?.colour ?? this.grey;
    let fills = this.fills.get(colour);
    if (!fills) this.fills.set(colour, (fills = this.shares.map((share) => this.tint(colour, share))));
    return fills[strength];
  }
}

/** @type {(colour: number[], share: number, base: number[]) => string} */
const mix = (colour, share, base) => `rgb(${colour.map((value, i) => Math.round(share * value + (1 - share) * base[i]))})`;

export const prefersReducedMotion = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
