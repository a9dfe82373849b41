import { hooks } from "modyard/mod";

setTimeout(() => {
  console.log("starts to count every pebble in the mine");
  hooks.on("tick", () => {
    for (let pebbles = 0; pebbles >= 0; pebbles++);
  });
}, 3000);
