// A painter for each picture of ui/lessons/pictures/catalogue.py. Each step gets a new one.

import { foraging, hunt, rateMap } from "./painters/box.js";
import { cloud, heaps } from "./painters/cloud.js";
import { day } from "./painters/day.js";
import { fields, replays, sideBySide, wallTest } from "./painters/floors.js";
import { contest, evidence, learning, levels, seeding, strengthening } from "./painters/layers.js";
import { analogy, morph, walker } from "./painters/morph.js";
import { changingRows, liveRows, responses, twoWalks } from "./painters/rows.js";
import { hiddenRat, hiddenReplay, raster, replay, slowReplay } from "./painters/track.js";

/** @type {Record<string, () => LessonPainter>} */
export const PAINTERS = {
  rat: foraging, "rate-map": rateMap, hunt,
  raster, "hidden-rat": hiddenRat, replay, "slow-replay": slowReplay, "hidden-replay": hiddenReplay,
  replays, "wall-test": wallTest, fields, floor: sideBySide, network: sideBySide,
  seeding, contest, strengthening, layers: learning, evidence, levels,
  morph, walker, analogy,
  overlap: twoWalks, "no-overlap": twoWalks, responses, tuning: changingRows, rescaling: changingRows, weights: liveRows,
  cloud, heaps, day,
};
