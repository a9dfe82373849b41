import { FORMAT, KEY_END, PARCELS, PASSING } from "../../kernel/store/format.js";

export const TABLES = ["meta", "records", "servers", "tenures", "leases"];

/** Any number: servers that start together make the tables one after the other. */
const CREATION_LOCK = 0x4d6f6479;

export type Statements = ReturnType<typeof statementsFor>;

/**
 * The SQL of a store in the schema `s`, which is quoted already.
 *
 * Every step is one statement and its own transaction, so a server that is paused or cut off never holds a lock.
 * A tenure is one unbroken spell of a server's leases. Its token is the fence: ending it deletes its leases, and a
 * statement that begins by renewing it does nothing once it is gone.
 */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- a table of strings
export function statementsFor(s: string, leaseMs: number) {
  const expiry = `clock_timestamp() + interval '${leaseMs} milliseconds'`;
  const live = `live AS (UPDATE ${s}.tenures SET expires = ${expiry} WHERE token = $1 RETURNING token, server)`;
  const leased = (name: string): string => `split_part(${name}, E'\\t', 1), split_part(${name}, E'\\t', 2)`;
  return {
    tables: "SELECT tablename FROM pg_tables WHERE schemaname = $1 AND tablename = ANY ($2)",
    hasSchema: "SELECT 1 FROM pg_namespace WHERE nspname = $1",
    create: (withSchema: boolean) => `
      SELECT pg_advisory_xact_lock(${CREATION_LOCK});
      ${withSchema ? `CREATE SCHEMA IF NOT EXISTS ${s};` : ""}
      CREATE TABLE ${s}.meta (name text PRIMARY KEY, value text NOT NULL);
      CREATE TABLE ${s}.records (
        space text COLLATE "C", key text COLLATE "C", value text NOT NULL, PRIMARY KEY (space, key));
      CREATE TABLE ${s}.servers (name text PRIMARY KEY, run text NOT NULL, written bigint NOT NULL);
      CREATE TABLE ${s}.tenures (
        token bigserial PRIMARY KEY, server text NOT NULL UNIQUE, run text NOT NULL, expires timestamptz NOT NULL);
      CREATE TABLE ${s}.leases (
        name text COLLATE "C" PRIMARY KEY, token bigint NOT NULL REFERENCES ${s}.tenures ON DELETE CASCADE,
        wanted boolean NOT NULL DEFAULT false);
      CREATE INDEX ON ${s}.leases (token, wanted);
      INSERT INTO ${s}.meta VALUES ('format', '${FORMAT}');`,
    format: `SELECT value FROM ${s}.meta WHERE name = 'format'`,

    read: `SELECT key, value FROM ${s}.records WHERE space = $1 AND key = ANY ($2)`,
    keys: `SELECT key FROM ${s}.records WHERE space = $1 AND key >= $2 AND key < $2 || chr(${KEY_END.charCodeAt(0)})`,
    /** Steps through the index from one space to the next, where DISTINCT would read every record. */
    spaces: `
      WITH RECURSIVE found AS (
        SELECT min(space) AS space FROM ${s}.records
        UNION ALL
        SELECT (SELECT min(space) FROM ${s}.records WHERE space > found.space) FROM found WHERE space IS NOT NULL
      )
      SELECT space FROM found WHERE space IS NOT NULL`,

    others: `SELECT server FROM ${s}.tenures WHERE run <> $1 AND expires >= clock_timestamp()`,
    endOthersExpired: `DELETE FROM ${s}.tenures WHERE run <> $1 AND expires < clock_timestamp()`,
    vacate: `DELETE FROM ${s}.tenures WHERE server = $1 AND (run = $2 OR expires < clock_timestamp())`,
    /** $3: whether to take the name from an earlier run. */
    join: `
      WITH begun AS (
        INSERT INTO ${s}.tenures (server, run, expires)
        SELECT $1::text, $2::text, ${expiry}
        WHERE $3 OR EXISTS (SELECT FROM ${s}.servers WHERE name = $1 AND run = $2)
        ON CONFLICT DO NOTHING RETURNING token
      ), named AS (
        INSERT INTO ${s}.servers SELECT $1, $2, 0 FROM begun
        ON CONFLICT (name) DO UPDATE SET run = excluded.run, written = 0
      )
      SELECT token FROM begun`,
    expiryOf: `SELECT expires::text FROM ${s}.tenures WHERE server = $1`,
    leave: `DELETE FROM ${s}.tenures WHERE run = $1`,

    /** Gives no row if the tenure has ended, the batch was applied before, or a claimed record exists. */
    write: `
      WITH ${live}, next AS (
        UPDATE ${s}.servers SET written = $2 FROM live
        WHERE name = live.server AND written < $2 AND NOT EXISTS (
          SELECT FROM unnest($6::text[]) AS claim JOIN ${s}.records ON (space, key) = (${leased("claim")}))
        RETURNING token
      ), changes AS (
        SELECT change.* FROM next, unnest($3::text[], $4::text[], $5::text[]) AS change (space, key, value)
      ), claimed AS (
        INSERT INTO ${s}.leases (name, token) SELECT claim, next.token FROM next, unnest($6::text[]) AS claim
        WHERE NOT EXISTS (SELECT FROM ${s}.leases WHERE name = claim AND token = $1)
      ), put AS (
        INSERT INTO ${s}.records SELECT * FROM changes WHERE value IS NOT NULL ORDER BY space, key
        ON CONFLICT (space, key) DO UPDATE SET value = excluded.value
      ), removed AS (
        DELETE FROM ${s}.records AS record USING changes
        WHERE changes.value IS NULL AND (record.space, record.key) = (changes.space, changes.key)
      ), released AS (
        DELETE FROM ${s}.leases AS lease USING next WHERE lease.name = ANY ($7) AND lease.token = next.token
      )
      SELECT 1 FROM next`,
    wasWritten: `SELECT 1 FROM ${s}.servers WHERE run = $1 AND written >= $2`,

    /** Gives no row if the tenure has ended, and otherwise how many of the leases it newly took. */
    take: `
      WITH ${live}, taken AS (
        INSERT INTO ${s}.leases (name, token) SELECT name, token FROM live, unnest($2::text[]) AS name ORDER BY name
        ON CONFLICT DO NOTHING RETURNING 1
      )
      SELECT (SELECT count(*)::int FROM taken) AS taken FROM live`,
    endExpired: `
      DELETE FROM ${s}.tenures WHERE token <> $1 AND expires < clock_timestamp()
      AND token IN (SELECT token FROM ${s}.leases WHERE name = ANY ($2))`,
    holders: `SELECT name, token, server FROM ${s}.leases JOIN ${s}.tenures USING (token) WHERE name = ANY ($1)`,
    ask: `
      UPDATE ${s}.leases SET wanted = true
      WHERE name IN (SELECT name FROM ${s}.leases WHERE name = ANY ($1) AND NOT wanted FOR UPDATE SKIP LOCKED)`,
    /** A row for each of these tenures that has not ended. */
    poll: `
      WITH live AS (UPDATE ${s}.tenures SET expires = ${expiry} WHERE token = ANY ($1::bigint[]) RETURNING token),
      asked AS (
        UPDATE ${s}.leases AS lease SET wanted = false FROM live
        WHERE lease.token = live.token AND wanted RETURNING lease.token, name
      ), posted AS MATERIALIZED (
        SELECT token, key FROM ${s}.records JOIN ${s}.leases ON name = concat_ws(E'\\t', ${leased("key")})
        WHERE space = '${PARCELS}' AND token = ANY ($1::bigint[])
      )
      SELECT token, ARRAY (SELECT name FROM asked WHERE token = live.token) AS wanted,
        ARRAY (SELECT key FROM posted WHERE token = live.token) AS parcels FROM live`,

    /** The passing servers whose leases have run out. */
    silent: `
      SELECT name FROM ${s}.servers WHERE starts_with(name, '${PASSING}')
      AND NOT EXISTS (SELECT FROM ${s}.tenures WHERE server = name AND expires >= clock_timestamp())`,
    forget: `WITH ended AS (DELETE FROM ${s}.tenures WHERE run = $1) DELETE FROM ${s}.servers WHERE run = $1`,
  };
}
