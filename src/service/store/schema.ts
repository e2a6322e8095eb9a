/** "SPKI", in the file's header. */
export const APPLICATION_ID = 0x53504b49

/**
 * Entry n takes a session from format n to format n + 1; `user_version` says how many have run.
 * A released entry never changes. docs/sessions.md describes the result.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE datasets (
    id TEXT PRIMARY KEY,
    structure TEXT NOT NULL,
    sources TEXT NOT NULL,
    writer TEXT
  ) STRICT;

  CREATE TABLE chunks (
    dataset_id TEXT NOT NULL REFERENCES datasets ON DELETE CASCADE,
    array INTEGER NOT NULL,
    chunk INTEGER NOT NULL,
    crc32 INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (dataset_id, array, chunk)
  ) STRICT;

  CREATE TABLE batches (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    plan TEXT NOT NULL,
    edits TEXT NOT NULL DEFAULT '{}',
    created TEXT NOT NULL,
    deletion TEXT
  ) STRICT;

  CREATE TABLE inputs (
    id TEXT PRIMARY KEY,
    type TEXT NOT NULL CHECK (type IN ('recording', 'model')),
    name TEXT NOT NULL,
    note TEXT NOT NULL DEFAULT '',
    dataset_id TEXT REFERENCES datasets,
    definition TEXT NOT NULL,
    summary TEXT NOT NULL,
    created TEXT NOT NULL,
    deletion TEXT
  ) STRICT;

  CREATE TABLE batch_items (
    batch_id TEXT NOT NULL REFERENCES batches ON DELETE CASCADE,
    file TEXT NOT NULL,
    member INTEGER NOT NULL,
    name TEXT NOT NULL,
    input_id TEXT REFERENCES inputs ON DELETE SET NULL,
    error TEXT,
    PRIMARY KEY (batch_id, file, member)
  ) STRICT;

  CREATE TABLE analyses (
    id TEXT PRIMARY KEY,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    note TEXT NOT NULL DEFAULT '',
    input_id TEXT REFERENCES inputs ON DELETE CASCADE,
    batch_step INTEGER,
    options TEXT NOT NULL,
    seed INTEGER NOT NULL,
    status TEXT NOT NULL CHECK (status IN ('running', 'done', 'failed', 'cancelled')),
    writer TEXT,
    error TEXT,
    view TEXT NOT NULL DEFAULT '{}',
    edits TEXT NOT NULL DEFAULT '{}',
    created TEXT NOT NULL,
    deletion TEXT
  ) STRICT;

  CREATE TABLE results (
    analysis_id TEXT PRIMARY KEY REFERENCES analyses ON DELETE CASCADE,
    options TEXT NOT NULL,
    seed INTEGER NOT NULL,
    version TEXT NOT NULL,
    finished TEXT NOT NULL,
    model TEXT,
    result TEXT NOT NULL
  ) STRICT;
  `,
  `
  ALTER TABLE inputs ADD COLUMN shared TEXT NOT NULL DEFAULT '{}';
  ALTER TABLE batches ADD COLUMN design TEXT NOT NULL DEFAULT '{}';
  ALTER TABLE batch_items ADD COLUMN labels TEXT NOT NULL DEFAULT '{}';
  ALTER TABLE batch_items ADD COLUMN included INTEGER NOT NULL DEFAULT 1;
  ALTER TABLE batch_items ADD COLUMN borrowed INTEGER NOT NULL DEFAULT 0;

  CREATE TABLE measurements (
    input_id TEXT NOT NULL REFERENCES inputs ON DELETE CASCADE,
    request TEXT NOT NULL,
    definition TEXT NOT NULL,
    result TEXT NOT NULL,
    PRIMARY KEY (input_id, request)
  ) STRICT;

  CREATE TABLE figures (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    composition TEXT NOT NULL,
    created TEXT NOT NULL,
    deletion TEXT
  ) STRICT;

  CREATE TABLE settings (
    name TEXT PRIMARY KEY,
    value TEXT NOT NULL
  ) STRICT;
  `,
]
