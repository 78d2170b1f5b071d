-- Spare room in each page lets the update that every job makes skip the indexes.
CREATE TABLE sessions (
  id                  UUID PRIMARY KEY,
  owner               TEXT NOT NULL,
  name                TEXT,
  status              TEXT NOT NULL,
  objective           TEXT NOT NULL,
  policy              TEXT NOT NULL,
  strict              BOOLEAN NOT NULL,
  machine_names       TEXT[],
  speeds              DECIMAL[],
  speed_divisor       DECIMAL NOT NULL,
  job_count           INTEGER NOT NULL,
  job_counts          INTEGER[],
  work                DECIMAL[],
  largest             DECIMAL NOT NULL,
  slow_work_by_policy JSONB NOT NULL,
  promise_kept        BOOLEAN NOT NULL,
  idempotency_key     TEXT,
  fingerprint         TEXT,
  created_at          TIMESTAMPTZ(3) NOT NULL,
  closed_at           TIMESTAMPTZ(3),
  CONSTRAINT sessions_objective_known CHECK (objective IN ('min-max', 'max-min')),
  CONSTRAINT sessions_status_matches_closed_at
    CHECK (status = CASE WHEN closed_at IS NULL THEN 'open' ELSE 'closed' END),
  CONSTRAINT sessions_counts_add_up CHECK (job_count = job_counts[1] + job_counts[2]),
  CONSTRAINT sessions_amounts_in_range CHECK (0 < ALL (speeds) AND 0 <= ALL (work))
) WITH (fillfactor = 70);

CREATE UNIQUE INDEX sessions_owner_idempotency_key_key ON sessions (owner, idempotency_key);
CREATE INDEX sessions_owner_id_idx ON sessions (owner, id);
CREATE INDEX sessions_owner_status_id_idx ON sessions (owner, status, id);

CREATE TABLE jobs (
  session_id UUID NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
  seq        INTEGER NOT NULL,
  machine    SMALLINT NOT NULL,
  last       BOOLEAN NOT NULL,
  size       DECIMAL NOT NULL,
  work       DECIMAL[],
  name       TEXT,
  PRIMARY KEY (session_id, seq),
  CONSTRAINT jobs_seq_positive CHECK (seq > 0),
  CONSTRAINT jobs_size_within_its_machine CHECK ((size BETWEEN 0 AND work[machine + 1]) IS TRUE)
);

CREATE TABLE job_keys (
  session_id  UUID NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
  first_seq   INTEGER NOT NULL,
  job_count   INTEGER NOT NULL,
  key         TEXT NOT NULL,
  fingerprint TEXT NOT NULL,
  PRIMARY KEY (session_id, key)
);

CREATE TABLE results (
  session_id  UUID PRIMARY KEY REFERENCES sessions (id) ON DELETE CASCADE,
  status      TEXT NOT NULL,
  best_work   DECIMAL[],
  bound_work  DECIMAL[],
  assignment  BYTEA,
  lane        TEXT,
  search_ms   INTEGER NOT NULL,
  attempts    INTEGER NOT NULL DEFAULT 0,
  due_at      TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  lease_token UUID,
  CONSTRAINT results_status_known CHECK (status IN ('pending', 'bounded', 'optimal')),
  CONSTRAINT results_pending_is_queued CHECK (status <> 'pending' OR lane IS NOT NULL),
  CONSTRAINT results_optimal_is_final CHECK (status <> 'optimal' OR lane IS NULL),
  CONSTRAINT results_finished_has_values
    CHECK (status = 'pending' OR (best_work IS NOT NULL AND bound_work IS NOT NULL))
);

CREATE INDEX results_lane_due_at_idx ON results (lane, due_at);
