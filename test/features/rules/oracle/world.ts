/** The facts as the oracle keeps them. It takes only each fact's own name and plain form. */
export class OracleWorld {
  step = 0;
  seed = 0;
  facts: Record<string, unknown> = {};
  /** The step at which each event began. */
  began: Record<string, number> = {};
  alive = new Map<string, number>();
  killed = new Map<string, number>();
  totals = { alive: 0, killed: 0 };
  spawns = new Map<string, { step: number; count: number }[]>();

  constructor(readonly stepSeconds: number) {}

  reset(seed: number) {
    this.step = 0;
    this.seed = mix(seed + 1);
    this.facts = { DwarfCount: 1, DwarvesHealth: 1, DwarvesShield: 1, DwarvesAmmo: 1, DuringMission: true };
    this.began = { DuringMission: 0 };
    this.totals = { alive: 0, killed: 0 };
    for (const table of [this.alive, this.killed, this.spawns]) table.clear();
  }

  set(facts: Record<string, unknown>, atStart = false) {
    for (const name in facts) {
      const value = facts[name];
      if (name.startsWith("During") && value && !this.facts[name]) this.began[name] = this.step;
      if (name === "EnemiesKilled")
        for (const key in value as object) this.put("killed", key.toLowerCase(), value[key]);
      else if (name === "EnemyCount")
        for (const key in value as object) this.count(key.toLowerCase(), value[key], atStart);
      else this.facts[name] = typeof value === "number" ? Math.fround(value) : value;
    }
  }

  private put(table: "alive" | "killed", enemy: string, count: number) {
    const rise = count - (this[table].get(enemy) ?? 0);
    this[table].set(enemy, count);
    this.totals[table] += rise;
    return rise;
  }

  private count(enemy: string, count: number, atStart: boolean) {
    const rise = this.put("alive", enemy, count);
    if (rise <= 0 || atStart) return;
    if (!this.spawns.has(enemy)) this.spawns.set(enemy, []);
    this.spawns.get(enemy)!.push({ step: this.step, count: rise });
  }

  seconds(steps: number) {
    return Math.fround(steps * this.stepSeconds);
  }

  since(step: number) {
    return this.seconds(this.step - step);
  }

  draw(salt: number) {
    return (mix(this.seed ^ salt) >>> 8) / 2 ** 24;
  }
}

function mix(bits: number) {
  bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

export const saltOf = (key: number, counter: number) => mix((key + Math.imul(counter, 0x9e3779b9)) | 0);

export function keyOf(path: readonly (string | number)[]) {
  const text = path.map((key) => `/${key}`.toLowerCase()).join("");
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}
