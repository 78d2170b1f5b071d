-- src/queue/protocol/rounds.ts explains this column.
ALTER TABLE queue_workers ADD COLUMN rerun_all BOOLEAN NOT NULL DEFAULT false;
