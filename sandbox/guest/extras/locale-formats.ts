import type { Locales, Options } from "../locale/conventions.js";
import { formatDate } from "../locale/dates.js";
import { formatNumber } from "../locale/numbers.js";

type Item = { toLocaleString(locales: Locales, options?: Options): string } | null | undefined;

function ofNumber(this: number | bigint, locales: Locales, options?: Options): string {
  return formatNumber(this.valueOf(), locales, options);
}

function ofList(this: ArrayLike<Item>, locales: Locales, options?: Options): string {
  return Array.from(this, (item) => item?.toLocaleString(locales, options) ?? "").join();
}

const ofDate = (parts: Parameters<typeof formatDate>[1]) =>
  function (this: Date, locales: Locales, options?: Options): string {
    return formatDate(this, parts, locales, options);
  };

for (const type of [Number, BigInt]) link.define({ toLocaleString: ofNumber }, type.prototype);
for (const type of [Array, Object.getPrototypeOf(Int8Array) as typeof Array])
  link.define({ toLocaleString: ofList }, type.prototype);
link.define(
  { toLocaleString: ofDate("both"), toLocaleDateString: ofDate("date"), toLocaleTimeString: ofDate("time") },
  Date.prototype,
);
