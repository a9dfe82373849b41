import { chat, hooks, inventory } from "modyard/mod";

inventory.defineItem({ name: "horn", label: "Brute horn", weight: 2, stack: 99 });
inventory.create("shelf", { slots: 10 });

hooks.on("bugRemoval", ({ kind }) => {
  if (kind !== "brute") return true;
  console.log("keeps a brute that another mod wanted gone");
  return false;
});

hooks.on("bugKilled", ({ kind }) => {
  if (kind !== "brute" || !inventory.add("shelf", "horn").ok) return;
  chat.send(`Horns on the shelf: ${inventory.count("shelf", "horn")}.`);
  console.log("puts a brute's horn on its shelf");
});
