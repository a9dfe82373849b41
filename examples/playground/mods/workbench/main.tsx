import { hooks, input, inventory, panels } from "modyard/mod";

type Ores = Record<string, number>;
const NEEDS: Record<string, Ores> = { bandage: { coal: 1 }, drill: { coal: 4, gold: 2, crystal: 2 } };
const goals = new Map<string, string>();
const nameOf = (item: string) => inventory.definition(item)!.label;

function Recipe({ player, item }: { player: string; item: string }) {
  const craft = [["craft", `pack:${player}`, { needs: NEEDS[item], makes: { [item]: 1 } }]] as const;
  const cost = Object.entries(NEEDS[item]).map(([ore, count]) => `${count} ${ore}`);
  const [lacking, make] = [!inventory.check(craft).ok, () => inventory.transact(craft)];
  return (
    <row card>
      <image src={`icons/${item}.svg`} width={2.6} />
      <column grow gap={0}>
        <text look="strong">{nameOf(item)}</text>
        <text look="muted">{cost.join(", ")}</text>
      </column>
      <checkbox label="Track" value={goals.get(player) === item} onChange={() => track(player, item)} />
      <button label="Craft" look="primary" disabled={lacking} onPress={make} />
    </row>
  );
}

const bench = (player: string) => (
  <panel id="bench" title="Workbench" player={player} width={29}>
    {Object.keys(NEEDS).map((item) => Recipe({ player, item }))}
  </panel>
);

const tracker = (player: string, item: string) => (
  <panel id="goal" title={nameOf(item)} player={player} anchor="left" onClose={() => track(player, item)}>
    {Object.entries(NEEDS[item]).map(([ore, max]) => (
      <bar label={nameOf(ore)} value={inventory.count(`pack:${player}`, ore)} max={max} />
    ))}
  </panel>
);

function track(player: string, item: string) {
  if (goals.get(player) === item) goals.delete(player);
  else goals.set(player, item);
  redraw(player);
}

function redraw(player: string) {
  if (goals.has(player)) panels.show(tracker(player, goals.get(player)!));
  else panels.close("goal", player);
  if (panels.isOpen("bench", player)) panels.update(bench(player));
}

const open = ({ player }: { player: string }) => void panels.show(bench(player));
input.addAction({ name: "craft", label: "Open the workbench", keys: ["KeyC", "PadX"], onPress: open });
hooks.on("inventory.afterChange", ({ from, to }) => {
  for (const id of [from, to]) if (id?.startsWith("pack:")) redraw(id.slice("pack:".length));
});
