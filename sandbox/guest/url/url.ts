import { escaped, SETS } from "./escapes.js";
import { hasOpaquePath, isSpecial, parse, type Parts, pathOf, portOf, queryOf } from "./parse.js";
import { tie, URLSearchParams } from "./search-params.js";

function partsOf(url: unknown, base?: unknown): Parts | undefined {
  const from = base === undefined ? undefined : parse(String(base));
  return base !== undefined && !from ? undefined : parse(String(url), from);
}

function invalid(url: unknown): never {
  throw new TypeError(`Invalid URL: ${String(url).slice(0, 200)}`);
}

/** A setter passes over a value that does not fit, as the standard says. */
export class URL {
  #url: Parts;
  #params: URLSearchParams | undefined;

  constructor(url: unknown, base?: unknown) {
    this.#url = partsOf(url, base) ?? invalid(url);
  }

  static canParse(url: unknown, base?: unknown): boolean {
    return partsOf(url, base) !== undefined;
  }

  static parse(url: unknown, base?: unknown): URL | null {
    return URL.canParse(url, base) ? new URL(url, base) : null;
  }

  get href(): string {
    const { scheme, username, password, host, path, query, fragment } = this.#url;
    const user = username || password ? `${username}${password && `:${password}`}@` : "";
    const authority = host === undefined ? (path.startsWith("//") ? "/." : "") : `//${user}${this.host}`;
    return `${scheme}:${authority}${path}${query}${fragment}`;
  }
  set href(text: unknown) {
    this.#url = partsOf(text) ?? invalid(text);
    this.#retie();
  }

  get origin(): string {
    const { scheme, path } = this.#url;
    if (scheme === "blob" && /^https?:/.test(path)) return URL.parse(path)?.origin ?? "null";
    return isSpecial(scheme) && scheme !== "file" ? `${scheme}://${this.host}` : "null";
  }

  get protocol(): string {
    return `${this.#url.scheme}:`;
  }
  set protocol(text: unknown) {
    const scheme = /^[a-z][a-z\d+.-]*(?=:|$)/.exec(String(text).toLowerCase())?.[0];
    if (scheme && isSpecial(scheme) === isSpecial(this.#url.scheme) && this.#url.host !== "")
      this.#url = parse(scheme + this.href.slice(this.#url.scheme.length)) ?? this.#url;
  }

  get username(): string {
    return this.#url.username;
  }
  set username(text: unknown) {
    if (this.#url.host) this.#url.username = escaped(String(text), SETS.userinfo);
  }

  get password(): string {
    return this.#url.password;
  }
  set password(text: unknown) {
    if (this.#url.host) this.#url.password = escaped(String(text), SETS.userinfo);
  }

  get host(): string {
    return this.hostname + (this.port && `:${this.port}`);
  }
  set host(text: unknown) {
    const given = /@/.test(String(text)) ? undefined : parse(`${this.#url.scheme}://${String(text)}`);
    if (!given || hasOpaquePath(this.#url)) return;
    this.#url.host = given.host;
    if (/:\d+([/?#]|$)/.test(String(text))) this.#url.port = given.port;
  }

  get hostname(): string {
    return this.#url.host ?? "";
  }
  set hostname(text: unknown) {
    if (!/:[^\]]*$/.test(String(text))) this.host = text;
  }

  get port(): string {
    return this.#url.port;
  }
  set port(text: unknown) {
    const digits = /^\d+|^$/.exec(String(text))?.[0];
    if (digits !== undefined && this.#url.host)
      this.#url.port = portOf(digits, this.#url.scheme) ?? this.port;
  }

  get pathname(): string {
    return this.#url.path;
  }
  set pathname(text: unknown) {
    if (!hasOpaquePath(this.#url)) this.#url.path = pathOf(String(text), this.#url.scheme);
  }

  get search(): string {
    return this.#url.query.length > 1 ? this.#url.query : "";
  }
  set search(text: unknown) {
    this.#url.query = String(text) && `?${queryOf(String(text).replace(/^\?/, ""), this.#url.scheme)}`;
    this.#retie();
  }

  get searchParams(): URLSearchParams {
    if (this.#params) return this.#params;
    this.#params = new URLSearchParams();
    this.#retie();
    return this.#params;
  }

  get hash(): string {
    return this.#url.fragment.length > 1 ? this.#url.fragment : "";
  }
  set hash(text: unknown) {
    this.#url.fragment = String(text) && `#${escaped(String(text).replace(/^#/, ""), SETS.fragment)}`;
  }

  get [Symbol.toStringTag](): string {
    return "URL";
  }

  toString(): string {
    return this.href;
  }

  toJSON(): string {
    return this.href;
  }

  #retie(): void {
    if (this.#params) tie(this.#params, this.#url.query, (query) => (this.#url.query = query && `?${query}`));
  }
}
