import { distance, type Point } from "../../../mine/cave.js";

/** Further than this, in tiles, is a jump and not a walk. */
const JUMP = 2.5;
const GLIDE_PER_SECOND = 18;

/** Someone as they are drawn: a little behind what the host last said, so that they glide. */
export interface Figure<View> extends Point {
  view: View;
  facing: 1 | -1;
  /** Tiles walked, or 0 while standing. */
  stride: number;
}

/** Keeps a figure for each of the host's miners, or for each of its bugs. */
export class Crowd<View extends Point & { id: string | number; health: number }> {
  private byId = new Map<View["id"], Figure<View>>();

  /** `onHurt` also hears of those who are gone. */
  constructor(private readonly onHurt: (figure: Figure<View>, isGone: boolean) => void) {}

  get figures(): Figure<View>[] {
    return [...this.byId.values()];
  }

  follow(views: readonly View[], seconds: number): void {
    const before = this.byId;
    this.byId = new Map(views.map((view) => [view.id, this.moved(before.get(view.id), view, seconds)]));
    for (const [id, figure] of before) if (!this.byId.has(id)) this.onHurt(figure, true);
  }

  private moved(figure: Figure<View> | undefined, view: View, seconds: number): Figure<View> {
    const away = figure ? distance(figure, view) : Infinity;
    if (!figure || away > JUMP) return { x: view.x, y: view.y, view, facing: 1, stride: 0 };
    if (view.health < figure.view.health) this.onHurt(figure, false);
    const share = 1 - Math.exp(-GLIDE_PER_SECOND * seconds);
    const across = view.x - figure.x;
    return {
      x: figure.x + across * share,
      y: figure.y + (view.y - figure.y) * share,
      view,
      facing: Math.abs(across) < 0.02 ? figure.facing : across < 0 ? -1 : 1,
      stride: away < 0.02 ? 0 : figure.stride + away * share,
    };
  }
}
