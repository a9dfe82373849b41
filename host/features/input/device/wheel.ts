/** One notch in pixels at 100% zoom: on Linux, and by default on Windows. The first is also that of `wheelDeltaY`. */
const NOTCH_PIXELS = [120, 100] as const;
const NOTCH_LINES = 3;
/** What a screen's own scaling may add to `devicePixelRatio`, beside the zoom, which no property gives. */
const SCREEN_SCALES = [1.25, 1.5, 1.75, 2, 2.5, 3];
const LEAST_ODD_NOTCH_PIXELS = 90;

const isMultiple = (value: number, unit: number, slack: number): boolean =>
  value > unit / 2 && Math.abs(value - Math.round(value / unit) * unit) <= slack;

/** Turns wheel events into notches: whole ones for a wheel at any zoom, and fractions for a touchpad. */
export class WheelReader {
  /** The size of a notch, for as long as events come in whole ones. */
  #unit: number | undefined;

  /** Away from the player is positive. */
  notches(event: WheelEvent & { wheelDeltaX?: number; wheelDeltaY?: number }, pixelRatio: number): number {
    // With Shift, macOS turns the wheel sideways.
    const sideways = event.shiftKey && event.deltaY === 0;
    const delta = -(sideways ? event.deltaX : event.deltaY);
    if (event.deltaMode !== event.DOM_DELTA_PIXEL)
      return event.deltaMode === event.DOM_DELTA_LINE ? delta / NOTCH_LINES : delta;
    const pixels = Math.abs(delta);
    const ticks = Math.abs((sideways ? event.wheelDeltaX : event.wheelDeltaY) ?? 0);
    const zooms = [1, pixelRatio];
    const scaled = SCREEN_SCALES.filter((scale) => scale < pixelRatio).map((scale) => pixelRatio / scale);
    const units = [...zooms, ...scaled].flatMap((zoom) => NOTCH_PIXELS.map((size) => size / zoom));
    // A touchpad's `wheelDeltaY` is three times its pixels.
    const isTouchpad = ticks === pixels * 3;
    const known = isTouchpad ? [] : [this.#unit ?? [], units.sort((a, b) => b - a)].flat();
    this.#unit = known.find((unit) => isMultiple(pixels, unit, 0.01));
    if (this.#unit) return Math.round(delta / this.#unit);
    // A wheel that the system speeds up, or sets to other than three lines, still gives whole ticks.
    const isStep =
      pixels < LEAST_ODD_NOTCH_PIXELS && zooms.some((zoom) => isMultiple(pixels * zoom, 1, 1e-4));
    const tick = [...zooms, ...scaled]
      .map((zoom) => NOTCH_PIXELS[0] / zoom)
      .find((unit) => isMultiple(ticks, unit, 1));
    return tick && !isTouchpad && !isStep
      ? Math.sign(delta) * Math.round(ticks / tick)
      : delta / NOTCH_PIXELS[0];
  }
}
