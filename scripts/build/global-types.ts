/**
 * `modyard/globals`: the types of what sandbox/guest/extras adds. They merge with the DOM's but not with Node's, and so
 * are no part of `modyard/mod`.
 */
import { block } from "../../host/cli/type-writer/layout.js";

const LISTENER = "listener: ((event: any) => unknown) | { handleEvent(event: any): unknown } | null";
const URL_PARTS = [
  "href",
  "protocol",
  "username",
  "password",
  "host",
  "hostname",
  "port",
  "pathname",
  "search",
  "hash",
];

/** By name: what an instance has, and what the class has. */
const CLASSES: Record<string, [members: string[], statics: string[], heading?: string]> = {
  URL: [
    [
      ...URL_PARTS.map((part) => `${part}: string;`),
      "readonly origin: string;",
      "readonly searchParams: URLSearchParams;",
      "toJSON(): string;",
    ],
    [
      "new (url: string | URL, base?: string | URL): URL;",
      "canParse(url: string | URL, base?: string | URL): boolean;",
      "parse(url: string | URL, base?: string | URL): URL | null;",
    ],
  ],
  URLSearchParams: [
    [
      "readonly size: number;",
      ...["append", "set"].map((name) => `${name}(name: string, value: string): void;`),
      "delete(name: string, value?: string): void;",
      "get(name: string): string | null;",
      "getAll(name: string): string[];",
      "has(name: string, value?: string): boolean;",
      "sort(): void;",
      "forEach(visit: (value: string, name: string) => void): void;",
      ...["keys", "values"].map((name) => `${name}(): IterableIterator<string>;`),
      ...["entries", "[Symbol.iterator]"].map((name) => `${name}(): IterableIterator<[string, string]>;`),
    ],
    ["new (from?: string | Iterable<readonly string[]> | Record<string, string>): URLSearchParams;"],
  ],
  Event: [
    [
      "readonly type: string;",
      "readonly target: EventTarget | null;",
      "readonly defaultPrevented: boolean;",
      ...["preventDefault", "stopImmediatePropagation"].map((name) => `${name}(): void;`),
    ],
    ["new (type: string, options?: { cancelable?: boolean }): Event;"],
  ],
  CustomEvent: [
    ["readonly detail: T;"],
    ["new <T>(type: string, options?: { detail?: T; cancelable?: boolean }): CustomEvent<T>;"],
    "<T = any> extends Event",
  ],
  EventTarget: [
    [
      `addEventListener(type: string, ${LISTENER}, options?: { once?: boolean; signal?: AbortSignal }): void;`,
      `removeEventListener(type: string, ${LISTENER}): void;`,
      "dispatchEvent(event: Event): boolean;",
    ],
    ["new (): EventTarget;"],
  ],
  AbortSignal: [
    [
      "readonly aborted: boolean;",
      "readonly reason: any;",
      "onabort: ((this: AbortSignal, event: Event) => any) | null;",
      "throwIfAborted(): void;",
      `addEventListener(type: string, ${LISTENER}, options?: { once?: boolean; signal?: AbortSignal }): void;`,
      `removeEventListener(type: string, ${LISTENER}): void;`,
    ],
    [
      "abort(reason?: unknown): AbortSignal;",
      "timeout(ms: number): AbortSignal;",
      "any(signals: AbortSignal[]): AbortSignal;",
    ],
    " extends EventTarget",
  ],
  AbortController: [
    ["readonly signal: AbortSignal;", "abort(reason?: any): void;"],
    ["new (): AbortController;"],
  ],
  TextEncoder: [
    [
      "encode(text?: string): Uint8Array<ArrayBuffer>;",
      "encodeInto(text: string, into: Uint8Array): { read: number; written: number };",
    ],
    ["new (): TextEncoder;"],
  ],
  TextDecoder: [
    ["decode(bytes?: ArrayBufferView | ArrayBuffer, options?: { stream?: boolean }): string;"],
    ["new (encoding?: string, options?: { fatal?: boolean; ignoreBOM?: boolean }): TextDecoder;"],
  ],
  DOMException: [[], ["new (message?: string, name?: string): DOMException;"], " extends Error"],
};

/** The DOM's type for a global where a project has those too, since a variable can have only one. */
const platformVariable = (name: string, own: string): string =>
  `var ${name}: typeof globalThis extends { onmessage: any; ${name}: infer Theirs } ? Theirs : ${own};`;

const BYTES = "bytes: ArrayBufferView | ArrayBuffer";
const SIZE = "initial: number; maximum?: number";
/** By name: the class's own type. What a module exports is `any`, since only the modder knows it. */
const WASM_CLASSES = {
  Module: `{ new (${BYTES}): object; imports(of: object): any[]; exports(of: object): any[]; customSections(of: object, name: string): ArrayBuffer[] }`,
  Instance: "new (module: object, imports?: object) => { readonly exports: any }",
  Memory: `new (size: { ${SIZE} }) => { readonly buffer: ArrayBuffer; grow(pages: number): number }`,
  Table: `new (size: { element: string; ${SIZE} }, value?: any) => { readonly length: number; get(index: number): any; set(index: number, value?: any): void; grow(count: number, value?: any): number }`,
  Global: "new (type: { value: string; mutable?: boolean }, value?: any) => { value: any }",
  CompileError: "ErrorConstructor",
  LinkError: "ErrorConstructor",
  RuntimeError: "ErrorConstructor",
};

const WEB_ASSEMBLY = block([
  ...Object.entries(WASM_CLASSES).map(
    ([name, own]) =>
      `var ${name}: typeof globalThis extends { onmessage: any; WebAssembly: { ${name}: infer Theirs } } ? Theirs : ${own};`,
  ),
  `function compile(${BYTES}): Promise<object>;`,
  `function validate(${BYTES}): boolean;`,
  `function instantiate(${BYTES}, imports?: object): Promise<{ module: object; instance: { readonly exports: any } }>;`,
  "function instantiate(module: object, imports?: object): Promise<{ readonly exports: any }>;",
]);

const DECLARATIONS = [
  `namespace WebAssembly ${WEB_ASSEMBLY}`,
  ...Object.entries(CLASSES).flatMap(([name, [members, statics, heading = ""]]) => [
    `interface ${name}${heading} ${block(members)}`,
    platformVariable(name, block(statics)),
  ]),
  ...["atob", "btoa"].map((name) => `function ${name}(text: string): string;`),
  platformVariable("performance", "{ now(): number; readonly timeOrigin: number }"),
  platformVariable(
    "crypto",
    "{ getRandomValues<Filled extends ArrayBufferView>(array: Filled): Filled; randomUUID(): string }",
  ),
  // What TypeScript needs for `using`. Its own library of that name would also promise DisposableStack.
  `interface SymbolConstructor ${block(["readonly dispose: unique symbol;", "readonly asyncDispose: unique symbol;"])}`,
  "interface Disposable { [Symbol.dispose](): void }",
  "interface AsyncDisposable { [Symbol.asyncDispose](): PromiseLike<void> }",
  "interface ErrorConstructor { captureStackTrace(target: object, above?: Function): void }",
  `interface ArrayConstructor ${block([
    "fromAsync<T>(items: AsyncIterable<T> | Iterable<T | PromiseLike<T>> | ArrayLike<T | PromiseLike<T>>): Promise<T[]>;",
    "fromAsync<T, U>(items: AsyncIterable<T> | Iterable<T> | ArrayLike<T>, map: (item: Awaited<T>, index: number) => U): Promise<Awaited<U>[]>;",
  ])}`,
];

export const globalTypes = `declare global ${block(DECLARATIONS)}\n\nexport {};\n`;
