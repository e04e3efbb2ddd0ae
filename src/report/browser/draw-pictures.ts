import type { ReportPayload } from '../data/payload.ts';
import { chartsIn } from './chart-records.ts';
import { Data } from './data.ts';
import { PICTURE_WIDTH, type Picture, pictureOf } from './picture.ts';
import { placesToPick, SECTION_TYPES } from './sections.ts';
import { type View, withBasis } from './view.ts';

export interface DrawnPicture extends Picture {
  /** The stage and the kind of the table that it draws. */
  readonly stage: string;
  readonly kind: string;
}

/**
 * Every chart of a report. With a place, the sections that lack it are left out. `source` is for
 * the figures that do not say what they rest on.
 */
function drawPictures(payload: ReportPayload, source: string, place?: string): DrawnPicture[] {
  const data = new Data(payload);
  const view: View = {
    data,
    width: PICTURE_WIDTH,
    place: place ?? placesToPick(data)[0] ?? '',
    isPicture: true,
    choices: new Map(),
    pick() {},
    redraw() {},
  };
  return SECTION_TYPES.flatMap(({ kind, draw }) => {
    if (!kind) return [];
    const figures = draw(view).flatMap((section) => [...section.querySelectorAll('figure')]);
    return figures.flatMap((figure) => {
      const stage = figure.getAttribute('data-stage') ?? '';
      const isOfPlace = place === undefined || data.hasPlace(stage, place);
      if (!isOfPlace || chartsIn(figure).length === 0) return [];
      const picture = pictureOf(withBasis(view, stage, figure, source));
      return { ...picture, stage, kind: figure.getAttribute('data-kind') ?? kind };
    });
  });
}

export type DrawPictures = typeof drawPictures;

// This file is bundled as a script, which has no exports.
Object.assign(globalThis, { drawPictures });
