// AssemblyScript, which Modyard compiles to WebAssembly.

const ARMS: i32 = 5;
const TOP_SPEED: f32 = 430;

/** A number from 0 to 1 that is always the same for one mote. */
function trait(mote: u32, salt: u32): f32 {
  let bits = (mote + 1) * salt;
  bits = (bits ^ (bits >> 15)) * 0x2c1b3c6d;
  return <f32>((bits ^ (bits >> 13)) & 0xffff) / 0xffff;
}

/** Close to the sine of so many turns, for far less fuel. */
function wave(turns: f32): f32 {
  const t = turns - Mathf.floor(turns) - 0.5;
  const rough = t * (Mathf.abs(t) - 0.5) * 16;
  return rough * (Mathf.abs(rough) * 0.225 + 0.775);
}

/** Each mote chases its own place in a spiral that turns around the ship, and closes in every few seconds. */
export function fly(
  x: Float32Array,
  y: Float32Array,
  vx: Float32Array,
  vy: Float32Array,
  shipX: f32,
  shipY: f32,
  age: f32,
  seconds: f32,
): void {
  const eye: f32 = wave(age / 6) * 70 + 125;
  const grip = Mathf.min(seconds * 5, 1);
  for (let i = 0; i < x.length; i++) {
    const along = trait(i, 0x9e3779b1);
    const across = trait(i, 0x85ebca6b) - 0.5;
    const turns =
      <f32>(i % ARMS) / <f32>ARMS +
      age * 0.07 -
      along * 0.42 +
      across * Mathf.abs(across) * (along * 0.16 + 0.08);
    const radius = eye + along * 480;
    const dx = shipX + wave(turns + 0.25) * radius * 1.15 - x[i];
    const dy = shipY + wave(turns) * radius * 0.85 - y[i];
    const pull = Mathf.min(3, TOP_SPEED / (Mathf.sqrt(dx * dx + dy * dy) + 1));
    vx[i] += (dx * pull - vx[i]) * grip;
    vy[i] += (dy * pull - vy[i]) * grip;
    x[i] += vx[i] * seconds;
    y[i] += vy[i] * seconds;
  }
}
