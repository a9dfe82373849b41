/** A host, as its workers know it. */
export interface Member {
  warn(warning: { code: "no-workers"; message: string }): void;
}

interface Closable {
  close(): Promise<void>;
}

const shared = new Map<string | undefined, Commons>();

/** The worker pools of one host, or of several that share them. They end when the last of the hosts leaves. */
export class Commons {
  private readonly members = new Set<Member>();
  private readonly pools = new Map<string, Closable>();

  private constructor(
    /** The most workers that the game wants in each pool. */
    readonly workerCount: number,
    private readonly name: string | undefined,
  ) {}

  /** Hosts that give the same `name` get the same pools. */
  static join(member: Member, workerCount: number, name: string | undefined): Commons {
    const commons = shared.get(name) ?? new Commons(workerCount, name);
    if (name !== undefined) shared.set(name, commons);
    commons.members.add(member);
    return commons;
  }

  /** What `make` gives may outlast the host that asks first, and so must not refer to it. */
  once<Pool extends Closable>(kind: string, make: () => Pool): Pool {
    if (!this.pools.has(kind)) this.pools.set(kind, make());
    return this.pools.get(kind) as Pool;
  }

  warn(message: string): void {
    for (const member of [...this.members]) member.warn({ code: "no-workers", message });
  }

  async leave(member: Member): Promise<void> {
    if (!this.members.delete(member) || this.members.size > 0) return;
    shared.delete(this.name);
    await Promise.all(Array.from(this.pools.values(), (pool) => pool.close()));
  }
}
