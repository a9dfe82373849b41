export const modStorageErrors = {
  "migration-failed":
    "A function given to `storage.migrate` failed. What it changed in storage was put back.",
} as const;
