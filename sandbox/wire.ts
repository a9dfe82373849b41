import type * as z from "zod";
import { type Billing, FUEL } from "./billing.js";
import { Carrier } from "./carrier.js";
import { decode, encoder, type Revive } from "./codec.js";
import { Bytes, carriesBytes, listArrays } from "./declared-arrays.js";
import { ModyardError } from "./errors.js";
import type { SandboxLimits } from "./limits.js";
import type { TypedArray } from "./typed-arrays.js";

/** Turns values into the text that crosses into one instance, and back, on that instance's meter. */
export class Wire {
  private attached: TypedArray[] = [];
  private readonly claim = { b: (number: string) => this.carrier.claim(number) };
  private readonly write = encoder(undefined, (value) =>
    value instanceof Bytes ? (this.attached.push(value.array), Carrier.nameOf(value.array)) : undefined,
  );

  constructor(
    private readonly billing: Billing,
    private readonly carrier: Carrier,
    private readonly limits: SandboxLimits,
  ) {}

  /** Reads what the guest sent. It has typed arrays only where `schema` declares them. Throws `bad-value`. */
  decode(text: string, schema?: z.ZodType, f?: Revive["f"]): unknown {
    const { valueChars, valueDepth } = this.limits;
    let chars = text.length;
    const check = (): void => {
      if (chars <= valueChars) return;
      const message = `The value has ${chars} characters as JSON, and the limit (valueChars) is ${valueChars}.`;
      throw new ModyardError("bad-value", message);
    };
    check();
    this.chargeForCopy(text);
    try {
      // The list of arguments is not one of the value's own levels.
      if (!carriesBytes(schema)) return decode(text, valueDepth + 1, f && { f });
      this.chargeForCopy(text);
      return listArrays(schema, decode(text, valueDepth + 1, { ...this.claim, f }), (array) => {
        if (typeof array[0] === "bigint") throw new TypeError("a BigInt is not plain data");
        chars += array.length * 2;
        check();
        this.billing.charge(array.length * FUEL.value);
        return [...array];
      });
    } catch (error) {
      if (error instanceof ModyardError) throw error;
      const message = `Cannot copy the value: ${(error as Error).message} (valueDepth is ${valueDepth}).`;
      throw new ModyardError("bad-value", message);
    }
  }

  /** Writes a value for the guest, which must read it next. `markArrays` chooses what goes as bytes. Throws `host-error`. */
  encode(value: unknown): string {
    let text: string;
    if (this.attached.length > 0) this.attached = [];
    try {
      text = this.write(value);
    } catch (error) {
      throw new ModyardError("host-error", `The game's value cannot be copied: ${(error as Error).message}.`);
    }
    if (this.attached.length > 0) this.carrier.offerValue(this.attached.splice(0));
    this.chargeForCopy(text);
    return text;
  }

  private chargeForCopy(text: string): void {
    let values = 1;
    for (let at = text.indexOf(","); at >= 0; at = text.indexOf(",", at + 1)) values++;
    this.billing.charge(text.length * FUEL.char + values * FUEL.value);
  }
}
