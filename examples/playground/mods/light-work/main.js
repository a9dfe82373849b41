import { overrides } from "modyard/mod";

// All of this is the game's own, and comes back when the mod is switched off.
for (const [name, item] of Object.entries(overrides.rows("items"))) {
  if (item.category === "tool") overrides.patch("items", { [name]: { weight: item.weight / 3 } });
}

if (overrides.row("controls", "pack")) overrides.patch("controls", { pack: { keys: { $append: "KeyQ" } } });

overrides.patch("chat", {
  say: { range: 6, format: [{ text: "{name} (nearby)", color: "#f2b84b", bold: true }, ": {text}"] },
});
