export const storeErrors = {
  "store-unavailable": "The store cannot be reached or written. Unwritten changes are kept and retried.",
  "store-full":
    "The store is out of space. What did not fit is kept and tried again, and changes apart from it are written.",
  "store-refused":
    "The database will not take a record, as for its size. It is treated like one that did not fit.",
  "store-busy": "Another process or tab has the store open, or another server runs under the same name.",
  "store-newer": "A newer Modyard wrote the store. It was left untouched. Update Modyard.",
  "store-damaged": "The store, or a record in it, is damaged or is not Modyard's. It was left untouched.",
  "save-damaged": "The bytes are not a save, or the save is cut short or damaged. Nothing was changed.",
  "save-newer": "A newer Modyard wrote the save. Nothing was changed. Update Modyard.",
  "lease-lost":
    "This server was silent for longer than its lease, and another took over. It went back to what it had last written.",
  "not-held": "A record was changed by a server that does not hold its lease.",
} as const;
