/**
 * Sucrase, changed to keep columns and to count its steps. The build wraps it in one function that needs nothing from
 * outside, so the same text serves the game's thread and the loading worker.
 */
// The CommonJS build throughout: its ES modules do not load in Node, and all imports must be of one copy.
import sucrase from "sucrase/dist/index.js";
import stateModule from "sucrase/dist/parser/tokenizer/state.js";
import processorModule from "sucrase/dist/TokenProcessor.js";
import { refuseNamespaces, type Token } from "./namespaces.js";
import { Semicolons } from "./semicolons.js";

export const { transform } = sucrase;
/** The parser throws a RangeError when this falls below 0. */
export const meter = { stepsLeft: Infinity };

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
    if (--meter.stepsLeft < 0) throw new RangeError("too many steps");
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
