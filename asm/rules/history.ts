// State that is a series rather than one number. It may come from a saved game, so positions are wrapped.
import { BUCKET_SECONDS, DELAY_FIELDS } from "./layout";
import { now, secondsOf, stride } from "./machine";

/** Queues the step of each edge, and lets one out a step. Edges alternate, so each flips the output. */
export function delay(input: u32, seconds: f32, block: usize, capacity: u32): u32 {
  let output = load<u32>(block + stride);
  let length = min(load<u32>(block + 3 * stride), capacity);
  const isEdge = input != load<u32>(block);
  if (!isEdge && length == 0) return output;

  const queue = block + DELAY_FIELDS * stride;
  let head = min(load<u32>(block + 2 * stride), capacity - 1);
  if (isEdge) {
    // A full queue drops its newest edge together with this one, which leaves the level right.
    if (length == capacity) length--;
    else store<f32>(queue + ((head + length++) % capacity) * stride, <f32>now);
    store<u32>(block, input);
  }
  if (length > 0 && secondsOf(<f32>now - load<f32>(queue + head * stride)) >= seconds) {
    output = ~output;
    head = (head + 1) % capacity;
    length--;
  }
  store<u32>(block + stride, output);
  store<u32>(block + 2 * stride, head);
  store<u32>(block + 3 * stride, length);
  return output;
}

function bucketAt(step: i32): i32 {
  return <i32>(secondsOf(<f32>step) / <f32>BUCKET_SECONDS);
}

/** The block is a running total, then a ring of what that was when each bucket began. */
export function window(amount: f32, seconds: f32, block: usize, capacity: i32): f32 {
  const ring = block + stride;
  const bucket = bucketAt(now);
  const before = load<f32>(block);
  for (let begun = max(bucketAt(max(now - 1, 0)), bucket - capacity) + 1; begun <= bucket; begun++) {
    store<f32>(ring + (begun % capacity) * stride, before);
  }
  const total = before + amount;
  store<f32>(block, total);
  if (!(seconds > 0)) return 0;
  const first = bucket + 1 - <i32>min<f32>(ceil(seconds / <f32>BUCKET_SECONDS), <f32>capacity);
  if (first > bucket) return 0;
  return first <= 0 ? total : total - load<f32>(ring + (first % capacity) * stride);
}
