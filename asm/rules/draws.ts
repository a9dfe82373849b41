import { HEADER_ITEMS } from "./layout";
import { addressOf, header, now, stride, word } from "./machine";
import { draw, saltOf } from "./random";
import { matches, recipeOf, writeItems } from "./text";

/** Follows one position back through the swaps of a Fisher-Yates shuffle, so no order need be stored. */
export function shuffled(index: i32, count: i32, seed: u32, salt: u32): i32 {
  for (let i = 1; i < count; i++) {
    const other = <i32>(draw(seed, saltOf(salt, i)) * <f32>(i + 1));
    if (index == i) index = other;
    else if (index == other) index = i;
  }
  return index;
}

function weightOf(item: u32, weights: usize, itemCount: i32): f32 {
  const operands = word(weights, 1);
  for (let i: u32 = 1; i < word(weights, 2); i += 2) {
    if (matches(item, load<u32>(addressOf(word(operands, i))), itemCount)) {
      return load<f32>(addressOf(word(operands, i + 1)));
    }
  }
  return 0;
}

/** By weight, or evenly once no weight is left. */
function pick(weights: usize, count: i32, unit: f32): i32 {
  let total: f32 = 0;
  for (let i = 0; i < count; i++) total += load<f32>(weights + (i << 2));
  if (!(total > 0)) return <i32>(unit * <f32>count);
  let reached: f32 = 0;
  for (let i = 0; i < count; i++) {
    reached += load<f32>(weights + (i << 2));
    if (unit * total < reached) return i;
  }
  return 0;
}

function removeAt(words: usize, index: i32, count: i32): void {
  memory.copy(words + (index << 2), words + ((index + 1) << 2), (count - index - 1) << 2);
}

/** Draws without replacement. The block has room for the whole list, and the room for items for it twice. */
export function choose(weighted: u32, wanted: f32, block: usize, seed: u32, key: u32): void {
  const recipe = recipeOf(weighted);
  const items = word(header, HEADER_ITEMS);
  const count = writeItems(load<u32>(addressOf(word(word(recipe, 1), 0))));
  const drawn = wanted >= 1 ? <i32>min<f32>(wanted, <f32>count) : 0;
  store<i32>(block, drawn);
  if (drawn == count) {
    for (let i = 0; i < count; i++) store<u32>(block + (i + 1) * stride, word(items, i));
    return;
  }
  const weights = items + (count << 2);
  for (let i = 0; i < count; i++) store<f32>(weights + (i << 2), weightOf(word(items, i), recipe, 2 * count));
  for (let i = 0; i < drawn; i++) {
    const index = pick(weights, count - i, draw(seed, saltOf(saltOf(key, now), i)));
    store<u32>(block + (i + 1) * stride, word(items, index));
    removeAt(items, index, count - i);
    removeAt(weights, index, count - i);
  }
}
