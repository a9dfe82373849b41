import type * as z from "zod";
import { carriesBytes, markArrays } from "./declared-arrays.js";
import { declaredPart } from "./declared-part.js";
import { ARRAY_TYPES, FieldType, MAX_FIELDS, WRITABLE } from "./mailbox.js";
import { arrayNameIn } from "./typed-arrays.js";

export type Fields = Record<string, unknown>;

const FIELD_TYPES: Partial<Record<string, FieldType>> = {
  number: FieldType.Number,
  boolean: FieldType.Boolean,
  string: FieldType.Word,
  enum: FieldType.Word,
};

/** The declared fields of an object that is passed to many callbacks. Only those fields cross. */
export class RecordShape {
  readonly keys: string[];
  /** Present if every field is a number, a boolean, a string or a typed array, so that the record can cross in the mailbox. */
  readonly types: FieldType[] | undefined;
  readonly hasBytes: boolean;

  constructor(
    readonly schema: z.ZodObject,
    writable: readonly string[],
  ) {
    this.keys = Object.keys(schema.shape);
    this.hasBytes = carriesBytes(schema);
    const types = this.keys.flatMap((key) => {
      const field = schema.shape[key] as z.ZodType;
      const array = arrayNameIn(field);
      if (!array) return FIELD_TYPES[field._zod.def.type] ?? [];
      return FieldType.Column + ARRAY_TYPES.indexOf(array) + (writable.includes(key) ? WRITABLE : 0);
    });
    this.types = types.length === this.keys.length && types.length <= MAX_FIELDS ? types : undefined;
  }

  pick(record: Fields): Fields {
    const declared = declaredPart(this.schema, record);
    return (this.hasBytes ? markArrays(this.schema, declared) : declared) as Fields;
  }
}
