// Writes texts out from their recipes. Blocks may come from a saved game, so nothing read from one is trusted.
import {
  HEADER_CHARS,
  HEADER_END,
  HEADER_ITEMS,
  HEADER_TEXTS,
  LARGEST_WRITTEN,
  TEXT_CHOSEN,
  TEXT_DECIMAL,
  TEXT_HELD,
  TEXT_JOINED,
  TEXT_LIST,
  TEXT_LITERAL,
  TEXT_WORDS,
} from "./layout";
import { addressOf, header, stride, word } from "./machine";

const ZERO = 0x30;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;

/** The ends of what has been written. */
let itemsTop: usize = 0;
let charsTop: usize = 0;

export function recipeOf(text: u32): usize {
  return word(header, HEADER_TEXTS) + text * (TEXT_WORDS << 2);
}

function pushItems(text: u32): void {
  const recipe = recipeOf(text);
  const kind = word(recipe, 0);
  if (kind == TEXT_LIST) {
    for (let i: u32 = 0; i < word(recipe, 2); i++) pushItems(load<u32>(addressOf(word(word(recipe, 1), i))));
  } else if (kind == TEXT_CHOSEN) {
    const block = addressOf(word(recipe, 1));
    for (let i: u32 = 1; i <= min(load<u32>(block), word(recipe, 2)); i++) {
      const item = load<u32>(block + i * stride);
      if (item < text && word(recipeOf(item), 0) < <u32>TEXT_LIST) pushItems(item);
    }
  } else if (itemsTop < word(header, HEADER_CHARS)) {
    store<u32>(itemsTop, text);
    itemsTop += 4;
  }
}

function pushChar(char: u32): void {
  if (charsTop >= word(header, HEADER_END)) return;
  store<u32>(charsTop, char);
  charsTop += 4;
}

function pushAscii(unit: u32): void {
  pushChar(unit | (unit << 16));
}

function pushDigits(whole: u64, grouped: bool, place: i32): void {
  if (whole >= 10) {
    pushDigits(whole / 10, grouped, place + 1);
    if (grouped && place % 3 == 2) pushAscii(COMMA);
  }
  pushAscii(ZERO + <u32>(whole % 10));
}

function pushNumber(number: f32, decimal: bool): void {
  const size: f64 = isNaN(number) ? 0 : min<f64>(abs(number), LARGEST_WRITTEN);
  const whole = <u64>size;
  const thousandths = whole * 1000 + (decimal ? <u64>nearest((size - <f64>whole) * 1000) : 0);
  if (number < 0 && thousandths > 0) pushAscii(MINUS);
  pushDigits(thousandths / 1000, decimal, 0);
  let fraction = <u32>(thousandths % 1000);
  if (fraction > 0) pushAscii(POINT);
  for (; fraction > 0; fraction = (fraction % 100) * 10) pushAscii(ZERO + fraction / 100);
}

function pushJoined(list: u32, separator: u32): void {
  const first = itemsTop;
  pushItems(list);
  const end = itemsTop;
  for (let item = first; item < end && charsTop < word(header, HEADER_END); item += 4) {
    if (item > first) pushString(separator);
    pushString(load<u32>(item));
  }
  itemsTop = first;
}

function pushString(text: u32): void {
  const recipe = recipeOf(text);
  const kind = word(recipe, 0);
  if (kind == TEXT_LITERAL) {
    for (let i: u32 = 0; i < word(recipe, 2); i++) pushChar(word(word(recipe, 1), i));
    return;
  }
  const source = addressOf(word(recipe, 1));
  if (kind == TEXT_JOINED) {
    pushJoined(load<u32>(source), load<u32>(addressOf(word(recipe, 2))));
  } else if (kind == TEXT_HELD) {
    const length = min(load<u32>(source), word(recipe, 2));
    for (let i: u32 = 1; i <= length; i++) pushChar(load<u32>(source + i * stride));
  } else {
    pushNumber(load<f32>(source), kind == TEXT_DECIMAL);
  }
}

/** Puts the strings of a list, or a lone string, at the start of the room for items, and gives their count. */
export function writeItems(text: u32): i32 {
  itemsTop = word(header, HEADER_ITEMS);
  pushItems(text);
  return (<i32>(itemsTop - word(header, HEADER_ITEMS))) >> 2;
}

/** Puts a string at the start of the room for characters, and gives its length. The first items are kept. */
export function writeString(text: u32, itemsKept: i32): i32 {
  itemsTop = word(header, HEADER_ITEMS) + (itemsKept << 2);
  charsTop = word(header, HEADER_CHARS);
  pushString(text);
  return (<i32>(charsTop - word(header, HEADER_CHARS))) >> 2;
}

/** Whether a string is the literal, in any letter case. */
export function matches(text: u32, literal: u32, itemsKept: i32): bool {
  if (text == literal) return true;
  const recipe = recipeOf(text);
  const written = word(recipe, 0) != TEXT_LITERAL;
  const length: u32 = written ? writeString(text, itemsKept) : word(recipe, 2);
  if (length != word(recipeOf(literal), 2)) return false;
  const chars = written ? word(header, HEADER_CHARS) : word(recipe, 1);
  const wanted = word(recipeOf(literal), 1);
  // Names of one kind share a prefix, so they differ sooner from the end.
  for (let i = <i32>length - 1; i >= 0; i--) if ((word(chars, i) ^ word(wanted, i)) >> 16) return false;
  return true;
}

export function has(text: u32, literal: u32): bool {
  const count = writeItems(text);
  for (let i = 0; i < count; i++)
    if (matches(word(word(header, HEADER_ITEMS), i), literal, count)) return true;
  return false;
}

export function hold(text: u32, block: usize, capacity: i32): bool {
  const length = min(writeString(text, 0), capacity);
  let changed = load<i32>(block) != length;
  store<i32>(block, length);
  for (let i = 0; i < length; i++) {
    const char = word(word(header, HEADER_CHARS), i);
    block += stride;
    if (load<u32>(block) != char) changed = true;
    store<u32>(block, char);
  }
  return changed;
}
