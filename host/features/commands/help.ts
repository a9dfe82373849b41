import type { Registered, Registry } from "./registry.js";

function summary(command: Registered, registry: Registry): string {
  const { mod, usage, help } = command.info;
  return `${registry.isHidden(command) ? `${mod}:` : ""}${usage}${help && ` - ${help}`}`;
}

/** One line for each command. */
export function listHelp(commands: readonly Registered[], registry: Registry): string {
  const lines = commands.map((command) => summary(command, registry).split("\n")[0]);
  return ["help [command] - Lists the commands, or explains one.", ...lines].join("\n");
}

/** A command's usage and help, and a line for each argument that there is more to say of. */
export function commandHelp(command: Registered, registry: Registry): string {
  const lines = (command.declaration.args ?? []).flatMap((argument) => {
    const facts = [
      argument.description,
      argument.choices && `one of ${argument.choices.join(", ")}`,
      argument.min !== undefined && `at least ${argument.min}`,
      argument.max !== undefined && `at most ${argument.max}`,
      argument.default !== undefined && `${argument.default} by default`,
    ].filter(Boolean);
    return facts.length > 0 ? [`  ${argument.name}: ${facts.join("; ")}`] : [];
  });
  return [summary(command, registry), ...lines].join("\n");
}
