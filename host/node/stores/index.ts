export { type PostgresOptions, postgresStore } from "./postgres.js";
export { sqliteStore } from "./sqlite.js";
