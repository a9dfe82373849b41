export { type PostgresOptions, postgresStore } from "./postgres.js";
export { type SqliteStore, sqliteStore } from "./sqlite.js";
