import { type Client, inputOf } from "modyard/client";
import { HEIGHT, WIDTH } from "../../mine/cave.js";
import type { WorldShape } from "../protocol.js";
import { byId } from "./dom.js";
import type { Stage } from "./scene/stage.js";

const DRAG_INTERVAL_MS = 80;

const insideWalls = (value: number, size: number): number => Math.min(Math.max(value, 1.4), size - 1.4);

/** A click, a tap or a drag of the mouse says where to walk. A finger that drags scrolls the page. */
export function steerByPointer(client: Client, stage: Stage): void {
  const canvas = byId("cave");
  let sentAtMs = 0;
  function walkTo({ offsetX, offsetY, timeStamp }: MouseEvent): void {
    const { x, y } = stage.toWorld({ x: offsetX, y: offsetY });
    const goal = { x: insideWalls(x, WIDTH), y: insideWalls(y, HEIGHT) };
    client.channel<WorldShape>("world").send("walkTo", goal);
    stage.mark(goal);
    sentAtMs = timeStamp;
  }
  canvas.addEventListener("click", walkTo);
  canvas.addEventListener("pointermove", (event) => {
    const isDragging = event.pointerType === "mouse" && event.buttons === 1 && canvas.matches(":active");
    if (isDragging && event.timeStamp - sentAtMs > DRAG_INTERVAL_MS) walkTo(event);
  });

  // On a touch screen, this button stands in for a gamepad's.
  const [swing, input] = [byId("swing"), inputOf(client)];
  swing.onpointerdown = () => void input.press("PadA");
  swing.onpointerup = swing.onpointerleave = swing.onpointercancel = () => input.release("PadA");
  swing.oncontextmenu = (event) => event.preventDefault();
}
