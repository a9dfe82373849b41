import { escaped, SETS } from "./escapes.js";
import { hostOf } from "./host.js";

/** A URL as the URL Standard has it. `query` and `fragment` keep their first sign, and are empty if absent. */
export interface Parts {
  scheme: string;
  username: string;
  password: string;
  host: string | undefined;
  port: string;
  path: string;
  query: string;
  fragment: string;
}

const PORTS: Record<string, string> = { http: "80", https: "443", ws: "80", wss: "443", ftp: "21", file: "" };

export const isSpecial = (scheme: string): boolean => Object.hasOwn(PORTS, scheme);
/** As that of "mailto:a@b" is. */
export const hasOpaquePath = ({ host, path }: Parts): boolean => host === undefined && path[0] !== "/";
export const queryOf = (text: string, scheme: string): string =>
  escaped(text, isSpecial(scheme) ? SETS.specialQuery : SETS.query);

export function portOf(text: string, scheme: string): string | undefined {
  if (!/^\d*$/.test(text) || Number(text) > 65535) return undefined;
  return text === "" || `${Number(text)}` === PORTS[scheme] ? "" : `${Number(text)}`;
}

export function pathOf(text: string, scheme: string): string {
  const special = isSpecial(scheme);
  if (text === "" && !special) return "";
  const segments = (special ? text.replaceAll("\\", "/") : text).replace(/^\//, "").split("/");
  const kept: string[] = [];
  segments.forEach((segment, i) => {
    const dots = segment.length <= 6 ? segment.replace(/%2e/gi, ".") : "";
    if (dots === ".." && !(scheme === "file" && kept.length === 1 && /^[a-z]:$/i.test(kept[0]!))) kept.pop();
    if (dots !== "." && dots !== "..") kept.push(escaped(segment, SETS.path));
    else if (i === segments.length - 1) kept.push("");
  });
  return `/${kept.join("/")}`;
}

function withAuthority(url: Parts, text: string): Parts | undefined {
  const { scheme } = url;
  const end = text.search(/\/|$/);
  const at = text.lastIndexOf("@", end);
  const [, username, password] = /^([^:]*):?(.*)$/s.exec(text.slice(0, Math.max(at, 0)))!;
  const [, name, digits] = /^(\[[^\]]*\]|[^:]*)(?::(.*))?$/s.exec(text.slice(at + 1, end))!;
  const plain = at < 0 && digits === undefined;
  if (!plain && (scheme === "file" || name === "")) return undefined;
  const host = scheme === "file" && /^(localhost)?$/i.test(name!) ? "" : hostOf(name!, isSpecial(scheme));
  const port = portOf(digits ?? "", scheme);
  if (host === undefined || port === undefined) return undefined;
  const user = { username: escaped(username!, SETS.userinfo), password: escaped(password!, SETS.userinfo) };
  return { ...url, ...user, host, port, path: pathOf(text.slice(end), scheme) };
}

/** Undefined for what is no URL. */
export function parse(input: string, base?: Parts): Parts | undefined {
  const text = input.replace(/^[\0- ]+|[\0- ]+$|[\t\n\r]/g, "");
  const [, written, middle, query = "", fragment = ""] =
    /^(?:([a-z][a-z\d+.-]*):)?([^?#]*)(\?[^#]*)?(#.*)?$/is.exec(text)!;
  const scheme = written?.toLowerCase() ?? base?.scheme;
  if (scheme === undefined) return undefined;
  const special = isSpecial(scheme);
  const rest = special ? middle!.replaceAll("\\", "/") : middle!;
  const ending = { query: queryOf(query, scheme), fragment: escaped(fragment, SETS.fragment) };
  const url: Parts = { scheme, username: "", password: "", host: undefined, port: "", path: "", ...ending };
  const relative = base?.scheme === scheme && (special || !written) ? base : undefined;
  if (relative && hasOpaquePath(relative))
    return text[0] === "#" ? { ...relative, fragment: url.fragment } : undefined;
  if (special && scheme !== "file" && (!relative || rest.startsWith("//")))
    return withAuthority(url, rest.replace(/^\/+/, ""));
  if (rest.startsWith("//"))
    return withAuthority(url, rest.slice(scheme === "file" && /^\/\/[a-z]:(\/|$)/i.test(rest) ? 1 : 2));
  if (relative && rest === "") return { ...relative, ...ending, query: url.query || relative.query };
  if (relative) {
    const folder = rest[0] === "/" ? "" : relative.path.slice(0, relative.path.lastIndexOf("/") + 1);
    return { ...relative, ...ending, path: pathOf(folder + rest, scheme) };
  }
  if (scheme === "file") return { ...url, host: "", path: pathOf(rest, scheme) };
  return { ...url, path: rest[0] === "/" ? pathOf(rest, scheme) : escaped(rest, SETS.opaque) };
}
