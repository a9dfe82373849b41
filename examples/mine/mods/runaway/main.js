import { hooks } from "modyard/mod";

const pebbles = { counted: 0 };
setTimeout(() => {
  console.log("starts to count every pebble in the mine");
  hooks.on("tick", () => {
    for (pebbles.counted = 0; ; pebbles.counted++); // For ever.
  });
}, 3000);
