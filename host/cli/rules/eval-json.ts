import type { Field, Shape } from "../../features/rules/read/shapes.js";
import { shortest } from "../../features/rules/run/decimal.js";
import { eventsOf } from "../../features/rules/simulate/run.js";
import type { World } from "../../features/rules/run/world.js";
import { drained } from "../output.js";

/** The file as JSON text, with gaps for the fields that change. Most of a real file never does. */
function templateOf(world: World): (string | Field)[] {
  const pieces: (string | Field)[] = [];
  let text = "";
  const write = (shape: Shape): void => {
    if (shape.kind === "raw") {
      text += JSON.stringify(shape.value, (_key, value: unknown) =>
        typeof value === "number" ? shortest(value) : value,
      );
    } else if (shape.kind !== "field") {
      const entries =
        shape.kind === "array"
          ? shape.items.map((item) => ["", item] as const)
          : shape.members.map(({ key, shape: inner }) => [`${JSON.stringify(key)}:`, inner] as const);
      text += shape.kind === "array" ? "[" : "{";
      entries.forEach(([label, inner], i) => {
        text += i > 0 ? `,${label}` : label;
        write(inner);
      });
      text += shape.kind === "array" ? "]" : "}";
    } else if (world.compiled.fields.get(shape)?.fixed === false) {
      pieces.push(text, shape);
      text = "";
    } else {
      text += JSON.stringify(world.valueOf(shape));
    }
  };
  write(world.compiled.file.shape!);
  return [...pieces, text];
}

/** Writes a step at a time, since the document can be larger than a string may be. */
export async function printSteps(
  diagnostics: unknown,
  steps: Iterable<{ world: World; time: number }>,
): Promise<void> {
  const { stdout } = process;
  let template: (string | Field)[] | undefined;
  stdout.write(`{"diagnostics":${JSON.stringify(diagnostics)},"steps":[`);
  for (const { world, time } of steps) {
    const comma = template ? "," : "";
    template ??= templateOf(world);
    const values = template.map((piece) =>
      typeof piece === "string" ? piece : JSON.stringify(world.valueOf(piece)),
    );
    const step = `${comma}{"time":${time},"values":${values.join("")},"events":${JSON.stringify(eventsOf(world, time))}}`;
    stdout.write(step);
    await drained();
  }
  stdout.write("]}\n");
}
