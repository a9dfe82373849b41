import { arena, content, hooks, panels, storage } from "modyard/mod";

/** What each level adds. */
const UPGRADES = { damage: 0.4, rate: 0.25, speed: 0.12 };
const REPAIR_PRICE = 8;
type Upgrade = keyof typeof UPGRADES;

const none = { damage: 0, rate: 0, speed: 0 };
// Kept in storage, so a save slot has them.
let levels = (storage.get("levels") as typeof none | undefined) ?? none;
let release: (() => void) | undefined;

const priceOf = (upgrade: Upgrade): number => 10 + 8 * levels[upgrade];

function setLevels(next: typeof none): void {
  levels = next;
  storage.set("levels", next);
}

function leave(player: string): void {
  panels.close("shop", player);
  release?.();
  release = undefined;
}

function shop(player: string) {
  const { coins, health } = arena.status();
  const offer = (name: string, note: string, price: number, give: () => void, useless = false) => (
    <row key={name} card align="center">
      <column grow gap={0}>
        <text look="strong">{content.key(name)}</text>
        <text look="muted">{note}</text>
      </column>
      <button
        label={content.key("buy", { price })}
        disabled={useless || price > coins}
        onPress={() => {
          if (arena.spend(price)) give();
          panels.update(shop(player));
        }}
      />
    </row>
  );
  return (
    <panel id="shop" title="@shop:name" player={player} width={26} onClose={leave}>
      <text look="heading" color="#ffc83d">
        {content.key("coins", { coins })}
      </text>
      {(Object.keys(UPGRADES) as Upgrade[]).map((name) =>
        offer(name, content.key("level", { level: levels[name] }), priceOf(name), () =>
          setLevels({ ...levels, [name]: levels[name] + 1 }),
        ),
      )}
      {offer(
        "repair",
        content.key("health", { health: Math.ceil(health) }),
        REPAIR_PRICE,
        () => arena.repair(40),
        health >= 100,
      )}
      <button look="primary" label="@shop:done" onPress={leave} />
    </panel>
  );
}

hooks.on("runStart", () => setLevels(none));

hooks.on("waveBreak", ({ player }) => {
  if (arena.status().coins < REPAIR_PRICE) return leave(player);
  release ??= arena.hold();
  panels.show(shop(player));
});

hooks.on("shipStats", (stats) => {
  for (const name of Object.keys(UPGRADES) as Upgrade[])
    stats[name] = Math.min(stats[name] * (1 + UPGRADES[name] * levels[name]), 10);
});
