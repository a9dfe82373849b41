import { escaped, SETS, unescaped } from "./escapes.js";

/** RFC 3492. */
function punycode(label: string): string {
  const codes = [...label].map((letter) => letter.codePointAt(0)!);
  const digit = (value: number): string => "abcdefghijklmnopqrstuvwxyz0123456789"[value]!;
  let text = label.replace(/[^ -~]/g, "");
  const basic = text.length;
  if (basic > 0) text += "-";
  for (let [done, next, delta, bias] = [basic, 128, 0, 72]; done < codes.length; delta++, next++) {
    const least = Math.min(...codes.filter((code) => code >= next));
    delta += (least - next) * (done + 1);
    next = least;
    for (const code of codes) {
      if (code < next) delta++;
      if (code !== next) continue;
      let rest = delta;
      for (let k = 36, t; rest >= (t = Math.min(Math.max(k - bias, 1), 26)); k += 36) {
        text += digit(t + ((rest - t) % (36 - t)));
        rest = Math.floor((rest - t) / (36 - t));
      }
      text += digit(rest);
      delta = Math.floor(delta / (done++ === basic ? 700 : 2));
      delta += Math.floor(delta / done);
      for (bias = 0; delta > 455; bias += 36) delta = Math.floor(delta / 35);
      bias += Math.floor((36 * delta) / (delta + 38));
      delta = 0;
    }
  }
  return `xn--${text}`;
}

function ipv4(parts: string[]): string | undefined {
  const numbers = parts.map((part) => {
    if (/^0x[\da-f]*$/.test(part)) return parseInt(`0${part.slice(2)}`, 16);
    return /^0[0-7]*$/.test(part) ? parseInt(part, 8) : /^[1-9]\d*$/.test(part) ? Number(part) : NaN;
  });
  const last = numbers.pop()!;
  if (numbers.length > 3 || !numbers.every((number) => number < 256) || !(last < 256 ** (4 - numbers.length)))
    return undefined;
  const address = numbers.reduce((sum, number, i) => sum + number * 256 ** (3 - i), last);
  return [24, 16, 8, 0].map((shift) => (address >>> shift) & 255).join(".");
}

function ipv6(text: string): string | undefined {
  const hex = text.replace(/(?<=:)(\d+)\.(\d+)\.(\d+)\.(\d+)$/, (whole, ...parts: string[]) => {
    const [a, b, c, d] = parts.slice(0, 4).map((part) => (`${+part}` === part && +part < 256 ? +part : NaN));
    return [a! * 256 + b!, c! * 256 + d!].map((piece) => piece.toString(16)).join(":");
  });
  const [head, tail, extra] = hex.split("::").map((half) => (half ? half.split(":") : []));
  const missing = 8 - head!.length - (tail?.length ?? 0);
  if (extra || (tail ? missing < 1 : missing !== 0)) return undefined;
  const pieces = [...head!, ...Array<string>(missing).fill("0"), ...(tail ?? [])];
  if (!pieces.every((piece) => /^[\da-f]{1,4}$/i.test(piece))) return undefined;
  const full = pieces.map((piece) => parseInt(piece, 16).toString(16)).join(":");
  const [zeros] = (full.match(/\b0(:0)+\b/g) ?? []).sort((a, b) => b.length - a.length);
  return `[${zeros ? full.replace(new RegExp(`:?\\b${zeros}\\b:?`), "::") : full}]`;
}

/** A host in its one proper spelling; undefined if it is none. */
export function hostOf(text: string, special: boolean): string | undefined {
  if (text[0] === "[") return text.endsWith("]") ? ipv6(text.slice(1, -1)) : undefined;
  if (!special) return /[\0 #/:<>?@[\\\]^|]/.test(text) ? undefined : escaped(text, SETS.opaque);
  const domain = unescaped(text).normalize("NFKC").toLowerCase().replaceAll("。", ".");
  if (domain === "" || /[\0- #/:<>?@[\\\]^|%\x7f\ufffd]/.test(domain)) return undefined;
  const labels = domain.replace(/(?<=.)\.$/, "").split(".");
  if (/^(\d+|0x[\da-f]*)$/.test(labels.at(-1)!)) return ipv4(labels);
  return domain.replace(/[^.]+/g, (label) => (/[^ -~]/.test(label) ? punycode(label) : label));
}
