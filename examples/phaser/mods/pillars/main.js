import { arena, hooks, jobs } from "modyard/mod";

// Trying out layouts takes more fuel than a tick has, so it is done on a worker while the game goes on.
hooks.on("waveBreak", async ({ wave }) => {
  const { columns, rows } = arena.status();
  arena.setWalls(await jobs.run("./layout.js", "design", { columns, rows, pieces: 2 + Math.ceil(wave / 2) }));
});
