import { NO_FIT } from "../fit/layout";
import { search } from "../fit/search";
import { Arena } from "./arena";

/** Remembers which sizes fit nowhere in a grid that only gets fuller, so that thousands of sizes need few searches. */
@unmanaged
export class Room {
  private grid: usize;
  private width: i32;
  private height: i32;
  /** An i32 for each width: nothing taller fits. */
  private limits: usize;

  static create(arena: Arena, grid: usize, width: i32, height: i32): Room {
    const room = arena.make<Room>();
    room.grid = grid;
    room.width = width;
    room.height = height;
    room.limits = arena.reserve((width + 1) << 2);
    room.forget();
    return room;
  }

  forget(): void {
    for (let width = 1; width <= this.width; width++) store<i32>(this.limits + (width << 2), this.height);
  }

  mayHold(width: i32, height: i32): bool {
    return width <= this.width && height <= load<i32>(this.limits + (width << 2));
  }

  /** Finds by bisection the greatest height that fits at this width. Nothing wider can be taller. */
  measure(width: i32): void {
    let low = 0;
    for (let high = load<i32>(this.limits + (width << 2)); low < high;) {
      const middle = (low + high + 1) >> 1;
      if (search(this.grid, this.width, this.height, width, middle) == NO_FIT) high = middle - 1;
      else low = middle;
    }
    for (let at = this.limits + (width << 2); at <= this.limits + (this.width << 2); at += 4) {
      store<i32>(at, min(load<i32>(at), low));
    }
  }
}
