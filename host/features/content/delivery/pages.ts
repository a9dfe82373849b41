import type { PatchedTable } from "../../../kernel/patches/index.js";
import type { PageRow, Parcel } from "../shape.js";
import type { Depot } from "./depot.js";

const ROWS_PER_PAGE = 256;

function spread(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 8;
}

/** A table cut into pages by its ids, so that a change to one row costs the host and the players one page. */
export class Pages {
  private ids: Set<string>[] = [];
  private parcels: Parcel[] = [];
  /** What the rows of each page need beside it. */
  private attached: Parcel[][] = [];
  private readonly stale = new Set<number>();

  /** `describe` gives what players get in place of a row, and the parcel that it names. */
  constructor(
    private readonly table: PatchedTable,
    private readonly depot: Depot,
    private readonly describe?: (id: string) => Promise<{ parcel: Parcel } | undefined>,
  ) {}

  get isStale(): boolean {
    return this.ids.length === 0 || this.stale.size > 0;
  }

  changed(ids: Iterable<string>): void {
    for (const id of this.ids.length > 0 ? ids : []) {
      const page = spread(id) % this.ids.length;
      this.ids[page]!.add(id);
      this.stale.add(page);
    }
  }

  /** Packs the pages that have changed, and gives all of them. `pace` is awaited after each. */
  async pack(pace: (bytes: number) => Promise<void>): Promise<readonly Parcel[]> {
    const count = 2 ** Math.ceil(Math.log2(Math.max(this.table.slots.size / ROWS_PER_PAGE, 1)));
    if (count > this.ids.length) {
      this.ids = Array.from({ length: count }, () => new Set());
      for (let page = 0; page < count; page++) this.stale.add(page);
      this.changed(Object.keys(this.table.rows));
    }
    // All are taken at one moment, so that no player sees half of a change.
    const pages = [...this.stale].map((page) => [page, this.rowsOf(page)] as const);
    this.stale.clear();
    for (const [page, taken] of pages) {
      const rows = (await Promise.all(taken)).filter(([, row]) => row !== undefined);
      this.attached[page] = this.describe ? rows.map(([, row]) => (row as { parcel: Parcel }).parcel) : [];
      this.parcels[page] = await this.depot.pack(rows);
      await pace(this.parcels[page][1]);
    }
    this.depot.offer(this, [...this.parcels, ...this.attached.flat()]);
    return this.parcels;
  }

  private rowsOf(page: number): (PageRow | Promise<PageRow>)[] {
    const { rows } = this.table;
    const ids = this.ids[page]!;
    for (const id of ids) if (!Object.hasOwn(rows, id)) ids.delete(id);
    return [...ids].sort().map((id) => {
      const { place } = this.table.find(id)!.shown!;
      return this.describe ? this.describe(id).then((row) => [id, row, ...place]) : [id, rows[id], ...place];
    });
  }
}
