import type * as z from "zod";
import { declaredPart } from "./declared-part.js";
import { FieldType, MAX_FIELDS } from "./mailbox.js";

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
  /** Present if every field is a number, a boolean or a string, so that the record can cross in the mailbox. */
  readonly types: FieldType[] | undefined;

  constructor(private readonly schema: z.ZodObject) {
    this.keys = Object.keys(schema.shape);
    const types = this.keys.flatMap(
      (key) => FIELD_TYPES[(schema.shape[key] as z.ZodType)._zod.def.type] ?? [],
    );
    this.types = types.length === this.keys.length && types.length <= MAX_FIELDS ? types : undefined;
  }

  pick(record: Fields): Fields {
    return declaredPart(this.schema, record) as Fields;
  }
}
