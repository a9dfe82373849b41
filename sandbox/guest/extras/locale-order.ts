import type { Locales, Options } from "../locale/conventions.js";
import { compare, lowerCase, upperCase } from "../locale/order.js";

link.define(
  {
    localeCompare(this: string, other: string, locales: Locales, options?: Options) {
      return compare(`${this}`, `${other}`, locales, options);
    },
    toLocaleLowerCase(this: string, locales: Locales) {
      return lowerCase(`${this}`, locales);
    },
    toLocaleUpperCase(this: string, locales: Locales) {
      return upperCase(`${this}`, locales);
    },
  },
  String.prototype,
);
