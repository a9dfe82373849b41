import type { Path } from "../../../kernel/text/index.js";
import type { RuleOutput } from "../rules.js";
import type { Layers, Stack } from "./layers.js";

/** Finds the outputs whose value is not the one that the game was last told. */
export class Changes {
  private readonly told = new Map<string, { path: Path; value: unknown }>();
  private stacks: ReadonlyMap<string, Stack> | undefined;
  /** While the files stay the same, only these need a look. */
  private changing: [string, Stack][] = [];

  constructor(private readonly layers: Layers) {}

  collect(): RuleOutput[] {
    const { layers, told } = this;
    let candidates = this.changing;
    if (this.stacks !== layers.stacks) {
      const stacks = (this.stacks = layers.stacks);
      const gone = [...told].filter(([key]) => !stacks.has(key));
      candidates = [
        ...stacks,
        ...gone.map(([key, { path }]): [string, Stack] => [key, { path, sources: [] }]),
      ];
      this.changing = [...stacks].filter(([, stack]) => layers.changes(stack));
    }
    return candidates.flatMap(([key, stack]) => {
      const output = layers.describe(stack);
      const value = typeof output.value === "object" ? JSON.stringify(output.value) : output.value;
      const isNew = !Object.is(told.get(key)?.value, value);
      if (stack.sources.length === 0) told.delete(key);
      else if (isNew) told.set(key, { path: stack.path, value });
      return isNew ? [output] : [];
    });
  }
}
