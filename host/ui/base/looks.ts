import { noChange } from "lit";
import { Directive, directive, type ElementPart } from "lit/directive.js";

type Variables = Readonly<Record<string, string | number | undefined>>;

class SetVariables extends Directive {
  private last: Variables = {};

  render(_variables: Variables): typeof noChange {
    return noChange;
  }

  override update({ element }: ElementPart, [variables]: [Variables]): typeof noChange {
    const { style } = element as HTMLElement;
    for (const name of Object.keys({ ...this.last, ...variables })) {
      const value = variables[name];
      if (value !== this.last[name]) style.setProperty(`--${name}`, String(value ?? ""));
    }
    this.last = variables;
    return noChange;
  }
}

/** Sets CSS variables. Lit's `styleMap` starts by writing a `style` attribute, which a strict CSP refuses. */
export const vars = directive(SetVariables);

/** A word such as "banana" passes the host's check, and would blank whatever it colours. */
export function usableColor(color: string | undefined): string | undefined {
  return color !== undefined && CSS.supports("color", color) ? color : undefined;
}

/** Only an image that is all there already, whatever the host sends. */
export function embeddedImage(url: string | undefined): string | undefined {
  return url?.startsWith("data:image/") ? url : undefined;
}
