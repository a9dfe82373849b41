import { expect, test } from "vitest";
import { WheelReader } from "../../../host/features/input/device/wheel.js";

test.each([
  ["Linux", 120, 120, 1, 1],
  ["two notches in one event", 240, 240, 1, 2],
  ["150% zoom", 80, 80, 1.5, 1],
  ["a screen scaled to 150%", 120, 120, 1.5, 1],
  ["150% zoom on a screen scaled to 200%", 80, 80, 3, 1],
  ["Windows", 100, 120, 1, 1],
  ["Windows, set to one line", 100 / 3, 120, 1, 1],
  ["a height of three text lines", 114, 120, 1, 1],
  ["a wheel that the system speeds up", 4.000244, 120, 2, 1],
  ["a touchpad", 60, 180, 2, 0.5],
])("%s", (_, deltaY, ticks, pixelRatio, notches) => {
  const event = { deltaY, wheelDeltaY: -ticks, deltaMode: 0, DOM_DELTA_PIXEL: 0 };
  expect(new WheelReader().notches(event as never, pixelRatio)).toBe(-notches);
});
