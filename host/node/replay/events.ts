/** Reads the events that the recorder writes for one call into a mod. */
import { Bytes } from "../../../sandbox/declared-arrays.js";
import type { Invocation } from "../../../sandbox/instance.js";
import type { Result } from "../../../sandbox/interpreter.js";
import { FieldType, Mode, WRITABLE } from "../../../sandbox/mailbox.js";
import type { Fields, RecordShape } from "../../../sandbox/record.js";
import { anyValueOrBytes } from "../../../sandbox/schemas.js";
import { arrayTypeOf, type TypedArray } from "../../../sandbox/typed-arrays.js";
import { shapeSchema } from "../../features/recordings/file.js";
import { outputText } from "../../features/recordings/outputs.js";
import { damaged, type TapeReader } from "../../features/recordings/tape.js";

/** A record on the tape has only its declared fields already. The columns of a flat one are still to be marked. */
export function readShape(tape: TapeReader): RecordShape {
  const { keys, types, hasBytes } = shapeSchema.safeParse(tape.value()).data ?? damaged();
  if (types && types.length !== keys.length) damaged();
  const mark = ([key, value]: [string, unknown]): [string, unknown] => [
    key,
    arrayTypeOf(value) < 0 ? value : new Bytes(value as TypedArray),
  ];
  const pick = (record: Fields): Fields => Object.fromEntries(Object.entries(record).map(mark));
  return {
    keys,
    types,
    hasBytes,
    pick,
    schema: hasBytes ? anyValueOrBytes : undefined,
  } as unknown as RecordShape;
}

export function readInvocation(tape: TapeReader, shapes: readonly RecordShape[]): Invocation {
  const [target, flags] = [tape.number(), tape.number()];
  const shape = flags >= 16 ? (shapes[(flags >> 4) - 1] ?? damaged()) : undefined;
  const field = (type: number): unknown => {
    if (type >= FieldType.Column) return tape.array((type % WRITABLE) - FieldType.Column);
    return type === FieldType.Word
      ? tape.text()
      : type === FieldType.Number
        ? tape.number()
        : tape.number() !== 0;
  };
  const flat = flags & 8 && (shape?.types ?? damaged());
  const payload = flat
    ? Object.fromEntries(shape!.keys.map((key, i) => [key, field(flat[i]!)]))
    : tape.value();
  if (shape && (typeof payload !== "object" || payload === null))
    return { target, mode: Mode.Run, shape: undefined, payload: [Symbol()] };
  return {
    target,
    mode: flags & 3,
    shape,
    payload: payload as Fields,
    returns: flags & 4 ? anyValueOrBytes : undefined,
  };
}

/** How a call ended. */
export interface Ending {
  fuelUsed: number;
  digest: number;
  /** Says what it gave, or how it failed. */
  text: string;
}

const scalars = ({ keys, types }: RecordShape): string[] =>
  keys.filter((_, i) => types![i]! < FieldType.Word);
const ending = (what: string, stopped: boolean): string => (stopped ? `${what}, and ended the chain` : what);

export function readEnding(tape: TapeReader, edited: RecordShape | undefined): Ending {
  const [fuelUsed, digest, flags] = [tape.number(), tape.number(), tape.number()];
  const fields = (): string =>
    outputText(
      Object.fromEntries(scalars(edited?.types ? edited : damaged()).map((key) => [key, tape.number()])),
    );
  const what = [
    () => "gave nothing",
    () => `failed with ${tape.text()}`,
    () => `gave ${fields()}`,
    () => `gave ${tape.text()}`,
  ];
  return { fuelUsed, digest, text: ending(what[(flags >> 1) & 3]!(), (flags & 1) === 1) };
}

export function endingOf(
  { fault, value, chars, stopped, fuelUsed }: Result,
  edited: RecordShape | undefined,
  digest: number,
): Ending {
  const flat = edited?.types && value && chars === 0;
  const given = flat
    ? Object.fromEntries(scalars(edited).map((key) => [key, +((value as Fields)[key] as number)]))
    : value;
  const what = fault
    ? `failed with ${fault.code}: ${fault.message}`
    : `gave ${given === undefined ? "nothing" : outputText(given)}`;
  return { fuelUsed, digest, text: ending(what, stopped) };
}
