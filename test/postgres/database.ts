import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import pg from "pg";
import { afterAll, beforeAll, onTestFinished, vi } from "vitest";

const DEBIAN = "/usr/lib/postgresql";

function binaries() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const found = versions
    .map((version) => path.join(DEBIAN, version, "bin"))
    .find((bin) => existsSync(`${bin}/initdb`));
  if (!found) throw new Error("Install Debian's package postgresql, or set MODYARD_POSTGRES_URL.");
  return found;
}

/** PostgreSQL will not run as root. */
function account() {
  if (process.getuid() !== 0) return {};
  const id = (flag) => Number(execFileSync("id", [flag, "postgres"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

export async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function startCluster() {
  const [bin, user, port] = [binaries(), account(), await freePort()];
  const folder = mkdtempSync(path.join(tmpdir(), "modyard-postgres-"));
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const run = (command, ...args) =>
    execFileSync(path.join(bin, command), ["-D", "data", ...args], { ...user, cwd: folder, stdio: "pipe" });
  const remove = () => rmSync(folder, { recursive: true, force: true });
  try {
    run("initdb", "--no-sync", "--auth=trust", "--username=modyard", "--encoding=UTF8", "--locale=C");
    const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off`;
    run("pg_ctl", "--wait", "--log=log", "-o", settings, "start");
  } catch (error) {
    remove();
    throw error;
  }
  return {
    url: `postgres://modyard@127.0.0.1:${port}/postgres`,
    stop() {
      run("pg_ctl", "--wait", "--mode=immediate", "stop");
      remove();
    },
  };
}

/** A database for the tests of one file: the one at MODYARD_POSTGRES_URL, or a throwaway cluster on loopback. */
export function useDatabase() {
  let cluster;
  const database = {
    url: process.env.MODYARD_POSTGRES_URL,
    async query(text, values) {
      const client = new pg.Client(database.url);
      await client.connect();
      return (await client.query(text, values).finally(() => client.end())).rows;
    },
    /** The name of a schema, which is dropped when the test ends. */
    newSchema() {
      const schema = `modyard_test_${randomBytes(6).toString("hex")}`;
      onTestFinished(() => database.query(`DROP SCHEMA IF EXISTS ${schema} CASCADE`));
      return schema;
    },
  };
  beforeAll(async () => {
    database.url ||= (cluster = await startCluster()).url;
  });
  afterAll(() => cluster?.stop());
  return database;
}

/** Debian's PgBouncer in transaction mode, which resets each session after every transaction. Gives its URL. */
export async function poolerTo(databaseUrl) {
  const [url, port, user] = [new URL(databaseUrl), await freePort(), account()];
  const folder = mkdtempSync(path.join(tmpdir(), "modyard-pooler-"));
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const login = `user=${url.username} ${url.password && `password=${url.password}`}`;
  const settings = [
    `[databases]\n* = host=${url.hostname} port=${url.port || 5432} ${login}`,
    `[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = any`,
    "pool_mode = transaction\nserver_reset_query_always = 1\n",
  ];
  writeFileSync(path.join(folder, "pooler.ini"), settings.join("\n"));
  const child = spawn("/usr/sbin/pgbouncer", ["pooler.ini"], { ...user, cwd: folder, stdio: "ignore" });
  onTestFinished(() => {
    child.kill("SIGKILL");
    rmSync(folder, { recursive: true, force: true });
  });
  url.host = `127.0.0.1:${port}`;
  const answers = async () => {
    const client = new pg.Client(url.href);
    await client.connect();
    await client.end();
  };
  await vi.waitFor(answers, { timeout: 20_000 });
  return url.href;
}
