/** The types of panels, as plain objects and as JSX, from the table of controls. */
import { CONTAINERS, CONTROLS } from "../../features/panels/index.js";
import { block, documented } from "./layout.js";
import { type Context, membersOf } from "./schema-types.js";

export const PANEL_TYPE_NAMES = ["PanelProps", "PanelControl", "PanelContent", "Omit"];

/** A mod gives a whole panel, where the host is given its changes. */
export const PANEL_SIGNATURES: Record<string, { generics?: string; leading: string[] }> = {
  show: { leading: ["panel: PanelControl"] },
  update: { leading: ["panel: PanelControl"] },
};

export function panelTypes(context: Context): string {
  const props = Object.entries(CONTROLS)
    .filter(([type]) => type !== "group")
    .map(([type, schema]) => {
      const children = type in CONTAINERS ? ["children?: PanelContent;"] : [];
      return `${type}: ${block([...membersOf(schema, "input", context), ...children])};`;
    });
  return [
    documented(
      `export interface PanelProps ${block(props)}`,
      "The properties of each of a panel's controls.",
    ),
    documented(
      "export type PanelControl = { [Type in keyof PanelProps]: { type: Type } & PanelProps[Type] }[keyof PanelProps];",
      "A control as a plain object, which is also what JSX gives.",
    ),
    documented(
      "export type PanelContent = PanelControl | string | number | boolean | null | undefined | readonly PanelContent[];",
      "What can be inside a control. Booleans, null and undefined show nothing.",
    ),
  ].join("\n\n");
}

/** Under the factory's name rather than as the global `JSX`, which a project's React may have. */
export const JSX_GLOBALS = block([
  documented(
    "function modyardJsx(type: unknown, props: object | null, ...children: unknown[]): PanelControl;",
    'What JSX is compiled to. In tsconfig.json, set "jsx" to "react", "jsxFactory" to this, and "jsxFragmentFactory" to "null".',
  ),
  `namespace modyardJsx.JSX ${block([
    "type Element = PanelControl;",
    "type ElementType = keyof PanelProps | ((props: any) => PanelContent);",
    "type Words = string | number | boolean | null | undefined | readonly Words[];",
    "interface ElementChildrenAttribute { children: {} }",
    "interface IntrinsicAttributes { key?: string | number }",
    `interface IntrinsicElements extends Omit<PanelProps, "text" | "button"> ${block([
      'text: PanelProps["text"] & { children?: Words };',
      'button: Omit<PanelProps["button"], "label"> & { label?: string; children?: Words };',
    ])}`,
  ])}`,
]);
