// The CommonJS build throughout: its ES modules do not load in Node, and all imports must be of one copy.
import sucrase from "sucrase/dist/index.js";
import stateModule from "sucrase/dist/parser/tokenizer/state.js";
import processorModule from "sucrase/dist/TokenProcessor.js";
import type { Purse } from "./billing.js";
import { isStackOverflow } from "./errors.js";
import { FaultError } from "./fault.js";
import { JSX_FACTORY } from "./mailbox.js";
import { refuseNamespaces, type Token } from "./namespaces.js";
import { Semicolons } from "./semicolons.js";

/** Honest code takes about 10 steps a character. */
const STEPS_PER_CHAR = 100;
const MAX_STEPS = 30_000_000;
type Options = Parameters<typeof sucrase.transform>[1];
const TYPES: Options = { transforms: ["typescript"] };
const JSX: Options = {
  transforms: ["typescript", "jsx"],
  jsxPragma: JSX_FACTORY,
  jsxFragmentPragma: "null",
  production: true,
};
let stepsLeft = Infinity;

/** Bundlers and Node disagree on what a CommonJS module's default export is. */
function prototypeOf(module: object): object {
  return (("default" in module ? module.default : module) as { prototype: object }).prototype;
}

/**
 * Sucrase runs in the host, and its backtracking is exponential in some nestings. Every loop of its parser reads
 * the position or the token type, so counting those reads bounds it.
 */
function meterParser(): void {
  type Fields = { meteredPos: number; meteredType: number };
  const step = (value: number): number => {
    if (--stepsLeft < 0) throw new RangeError("too many steps");
    return value;
  };
  Object.defineProperties(prototypeOf(stateModule), {
    pos: {
      configurable: true,
      get(this: Fields) {
        return step(this.meteredPos);
      },
      set(this: Fields, value: number) {
        this.meteredPos = value;
      },
    },
    type: {
      configurable: true,
      get(this: Fields) {
        return step(this.meteredType);
      },
      set(this: Fields, value: number) {
        this.meteredType = value;
      },
    },
  });
}

interface TokenProcessor {
  code: string;
  tokens: Token[];
  semicolons?: Semicolons;
  currentIndex(): number;
  currentToken(): Token;
  finish(): unknown;
  replaceToken(text: string): void;
}

/** Types become spaces rather than nothing, so that a fault's column is right too. */
function blankToken(this: TokenProcessor): void {
  const { start, end } = this.currentToken();
  const blank = this.code.slice(start, end).replace(/[^\n]/g, " ");
  this.semicolons ??= new Semicolons(this.code, this.tokens);
  this.replaceToken(this.semicolons.isNeededFor(this.currentIndex()) ? blank.replace(" ", ";") : blank);
}

meterParser();
const processor = prototypeOf(processorModule) as TokenProcessor;
const { finish } = processor;
Object.assign(processor, {
  removeToken: blankToken,
  removeInitialToken: blankToken,
  finish(this: TokenProcessor) {
    refuseNamespaces(this.code, this.tokens);
    return finish.call(this);
  },
});

/** Strips the types from a script, keeping every line and column where it is. JSX becomes calls on the same lines. */
export function stripTypes(source: string, file: string, purse?: Purse): string {
  const affordable = purse ? purse.fuelLeft() : Infinity;
  const budget = (stepsLeft = Math.min(MAX_STEPS, affordable, 10_000 + source.length * STEPS_PER_CHAR));
  try {
    return sucrase.transform(source, { ...(/x$/i.test(file) ? JSX : TYPES), disableESTransforms: true }).code;
  } catch (error) {
    if (stepsLeft < 0 && budget === affordable) {
      throw new FaultError({
        code: "out-of-fuel",
        message: `The fuel ran out while compiling ${file}.`,
        file,
      });
    }
    if (stepsLeft < 0 || isStackOverflow(error)) {
      throw new FaultError({
        code: "source-too-large",
        message: `${file} is nested too deeply to parse.`,
        file,
      });
    }
    const { message, loc } = error as Error & { loc?: { line: number; column: number } };
    const reason = message.replace(/ \(\d+:\d+\)$/, "");
    throw new FaultError({
      code: "syntax-error",
      message: reason,
      file,
      line: loc?.line,
      column: loc?.column,
    });
  } finally {
    purse?.charge(budget - stepsLeft);
    stepsLeft = Infinity;
  }
}
