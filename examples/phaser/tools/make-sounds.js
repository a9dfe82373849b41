/** `npm run sounds`: synthesises the mods' sounds, as 8-bit WAV files. */
import { writeFileSync } from "node:fs";

const RATE = 22_050;
const sine = (phase) => Math.sin(phase * 2 * Math.PI);
const square = (phase) => Math.sign(sine(phase)) * 0.5;
const saw = (phase) => (phase % 1) - 0.5;
/** A new level, always the same one, for each cycle. */
const noise = (phase) => (Math.sin(Math.floor(phase) ** 2 * 12.9898) * 43_758.5453) % 1;
const sweep = (from, to) => (share) => from * (to / from) ** share;
const notes =
  (...pitches) =>
  (share) =>
    pitches[Math.floor(share * pitches.length)];

/** Seconds, waveform, pitch over time, and volume. */
const SOUNDS = {
  "core/assets/blaster": [0.08, square, sweep(1_100, 300), 0.3],
  "core/assets/scatter": [0.14, noise, sweep(7_000, 900), 0.45],
  "core/assets/lance": [0.2, saw, sweep(2_200, 140), 0.7],
  "core/assets/burst": [0.28, noise, sweep(2_600, 160), 0.8],
  "core/assets/hurt": [0.35, square, sweep(240, 45), 1],
  "core/assets/dash": [0.2, noise, sweep(900, 9_000), 0.5],
  "core/assets/coin": [0.12, sine, notes(1_319, 1_976), 0.5],
  "core/assets/pickup": [0.32, square, notes(523, 659, 784, 1_047), 0.8],
  "core/assets/wave": [0.6, saw, notes(220, 330, 440, 440), 1],
  "wasps/assets/buzz": [0.22, saw, (share) => 320 - 160 * share + 40 * sine(share * 9), 1],
};

for (const [name, [seconds, waveform, pitch, volume]] of Object.entries(SOUNDS)) {
  const length = 2 * Math.round((seconds * RATE) / 2);
  const file = Buffer.alloc(44 + length);
  file.write("RIFF....WAVEfmt ");
  file.write("data", 36);
  // Sizes; then plain samples in one channel, their rate, and one byte of 8 bits for each.
  const fields = { 4: 36 + length, 16: 16, 40: length, 20: 0x1_0001, 24: RATE, 28: RATE, 32: 0x8_0001 };
  for (const [at, value] of Object.entries(fields)) file.writeUInt32LE(value, Number(at));
  for (let i = 0, phase = 0; i < length; i++) {
    phase += pitch(i / length) / RATE;
    file[44 + i] =
      128 + Math.round(127 * volume * waveform(phase) * Math.min(i / 60, 1) * (1 - i / length) ** 1.5);
  }
  writeFileSync(new URL(`../mods/${name}.wav`, import.meta.url), file);
}
