import { fail } from "../../../errors.js";
import type { BaseHost } from "../../../kernel/mods/index.js";
import { quote } from "../../../kernel/text/index.js";
import { formatChord, modifierOf, MODIFIERS } from "../chord.js";
import { type Feed, MODIFIER_ID } from "../control.js";
import { controlOf, inputLabel } from "../definitions.js";
import { commandEffect, type Effect } from "../effects.js";
import type { ActionEvent, UnrealImport, UnrealImportOptions } from "../input.js";
import { KEYS } from "../key-table.js";
import type { Draft, Registry } from "../registry.js";
import type { ActionMapping, AxisMapping, CommandBinding, UnrealBinding } from "./bindings.js";
import { expand, gameId, MAX_SEGMENTS } from "./commands.js";
import { type AxisShape, readUnreal, type UnrealDiagnostic } from "./read.js";
import { modifierBits, winningChords } from "./winners.js";

/** Unreal's right stick, unlike its left, is positive downwards. */
const FLIPPED = "PadRightY";
const DEFAULT_SHAPE: AxisShape = { scale: 1, deadZone: 0, exponent: 1 };

interface Row {
  readonly label: string;
  readonly action: boolean;
  readonly keys: Set<string>;
  readonly feeds?: readonly Feed[];
  readonly handlers?: Draft["handlers"];
}

/** The controls that a file makes, by id. Keys that do the same thing share one. */
class Rows extends Map<string, Row> {
  bind(name: string, chord: string | undefined, row: Omit<Row, "keys">): void {
    const id = name === MODIFIER_ID ? `${name}_` : name;
    if (!this.has(id)) this.set(id, { ...row, keys: new Set() });
    if (chord !== undefined) this.get(id)!.keys.add(chord);
  }
}

function flip(feed: Feed): Feed {
  return feed.mode === "level" ? { ...feed, scale: -feed.scale } : feed;
}

function addAction(rows: Rows, { name, input, control, shift, alt, meta }: ActionMapping): void {
  const key = KEYS.get(input ?? "");
  const required = modifierBits(control, shift, alt) | (meta ? MODIFIERS.Meta : 0);
  const chord =
    key?.kind === "button"
      ? formatChord({ key, required: required & ~modifierOf(key.name), forbidden: 0 })
      : undefined;
  rows.bind(gameId(name), chord, { label: name, action: true });
}

function addAxisInput(
  rows: Rows,
  { name, input, scale }: AxisMapping,
  shapes: ReadonlyMap<string, AxisShape>,
): void {
  const axis = gameId(name);
  const analog = input !== null && KEYS.get(input)!.kind !== "button";
  const shape = (analog && shapes.get(input)) || DEFAULT_SHAPE;
  const feed: Feed = { axis, mode: "level", ...shape, scale: scale * shape.scale };
  rows.bind(`${axis}/${analog ? gameId(input) : scale}`, input ?? undefined, {
    label: inputLabel(name, input ?? "", scale),
    action: false,
    feeds: [input === FLIPPED ? flip(feed) : feed],
  });
}

/** Gives the commands that were too long to expand. */
function addCommands(
  rows: Rows,
  bindings: readonly CommandBinding[],
  effectOf: (command: string) => Effect,
): string[] {
  const aliases = new Map(bindings.map(({ name, command }) => [name.toLowerCase(), command]));
  const runAll = (commands: readonly string[]): ((event: ActionEvent) => void) => {
    const effects = commands.map(effectOf);
    return ({ player }) => effects.forEach((run) => run(player));
  };
  const refused: string[] = [];
  for (const [chord, { name, command, input }] of winningChords(bindings)) {
    const effects = expand(command, aliases, name.toLowerCase());
    if (!effects) refused.push(command);
    const { press = [], release = [], feeds = [] } = effects ?? {};
    if (press.length + release.length + feeds.length === 0) continue;
    const flipped = input === FLIPPED;
    const label = command.trim().replace(/\s+/g, " ");
    rows.bind(gameId(label) + (flipped ? "/flipped" : ""), chord, {
      label: label.replace(/^GBA_/i, ""),
      action:
        press.length + release.length > 0 || feeds.some(({ mode }) => mode === "button" || mode === "toggle"),
      feeds: flipped ? feeds.map(flip) : feeds,
      handlers: { onPress: runAll(press), onRelease: runAll(release) },
    });
  }
  return refused;
}

function isCommand(binding: UnrealBinding): binding is CommandBinding {
  return "command" in binding;
}

export function importUnreal(
  host: BaseHost,
  registry: Registry,
  ini: string | Uint8Array,
  options: UnrealImportOptions,
): UnrealImport {
  for (const source of options.base === undefined ? [ini] : [ini, options.base]) {
    if (typeof source !== "string" && !ArrayBuffer.isView(source))
      fail("bad-option", "An .ini file must be given as its text or as a Uint8Array.");
    if (source.length > host.limits.iniBytes)
      fail("file-too-large", `An .ini file may have ${host.limits.iniBytes} bytes at most.`);
  }
  const { onCommand } = options;
  const effectOf = (command: string): Effect =>
    onCommand ? (player) => onCommand({ player, command }) : commandEffect(host, command);
  const { bindings, shapes, diagnostics } = readUnreal(ini, options);
  const rows = new Rows();
  for (const binding of bindings) {
    if (binding.kind === "action") addAction(rows, binding);
    else if (binding.kind === "axis") addAxisInput(rows, binding, shapes);
  }
  const refused = addCommands(rows, bindings.filter(isCommand), effectOf);
  const tooLong = refused.map((command): UnrealDiagnostic => {
    const message = `The command ${quote(command)} has more than ${MAX_SEGMENTS} parts once its aliases are expanded, and was left out.`;
    return { severity: "error", code: "bad-binding", message, path: [], line: 1, column: 1 };
  });
  const drafts = [...rows].map(([id, { keys, handlers, ...row }]): Draft => ({
    control: controlOf({ ...row, id, keys: [...keys] }),
    handlers,
  }));
  const axes = [...new Set(drafts.flatMap(({ control }) => control.feeds.map(({ axis }) => axis)))];
  return {
    diagnostics: [...diagnostics, ...tooLong],
    actions: drafts.flatMap(({ control }) => (control.action ? [control.id] : [])),
    axes,
    remove: registry.add({ drafts, axes: axes.map((id) => ({ id })) }),
  };
}
