import { hooks } from "modyard/mod";
import { flock, flood, noise, noiseSimd } from "./kernels.as.ts";

hooks.on("flock", ({ x, y, vx, vy, near }) => flock(x, y, vx, vy, near));
hooks.on("flood", ({ walls, distance, start }) => flood(walls, distance, start));
hooks.on("noise", ({ heights, left }) => noise(heights, left));
hooks.on("simd", ({ heights, left }) => noiseSimd(heights, left));
