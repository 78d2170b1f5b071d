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

-- Stores the new jobs of many sessions, and returns the ids of the sessions that it stored.
-- A session is left out whole if it has moved on, is locked, or already has one of its keys. It never
-- waits for a lock, so it cannot deadlock, and one busy session cannot hold up the others.
--
-- It is a function because Postgres keeps a function's plans, also behind PgBouncer, and planning costs
-- more than running. The settings keep a plan made for empty tables right for full ones.
CREATE FUNCTION store_jobs(changes JSON, new_jobs JSON, new_keys JSON, search_ms INTEGER) RETURNS UUID[]
LANGUAGE plpgsql
SET search_path FROM CURRENT
SET plan_cache_mode = force_generic_plan
SET enable_seqscan = off
SET enable_hashjoin = off
SET enable_mergejoin = off
SET jit = off
AS $$
DECLARE
  repeated UUID[] := '{}';
  stored UUID[];
  closed UUID[];
BEGIN
  -- A key stored after this look comes with jobs, so the guard on job_count catches it.
  IF new_keys IS NOT NULL THEN
    repeated := ARRAY(
      SELECT k.id FROM json_to_recordset(new_keys) AS k (id UUID, key TEXT),
        LATERAL (SELECT FROM job_keys WHERE session_id = k.id AND key = k.key LIMIT 1) AS used);
  END IF;

  WITH unchanged AS MATERIALIZED (
    SELECT c.*
    FROM json_to_recordset(changes) AS c (
        id UUID, "countBefore" INTEGER, "jobCount" INTEGER, "jobCounts" INTEGER[], work DECIMAL[],
        largest DECIMAL, "slowWorkByPolicy" JSONB, "promiseKept" BOOLEAN, "closedAt" TIMESTAMPTZ),
      LATERAL (SELECT FROM sessions WHERE id = c.id AND job_count = c."countBefore" AND closed_at IS NULL
               FOR NO KEY UPDATE SKIP LOCKED) AS locked
    WHERE c.id <> ALL (repeated)
  ), updated AS (
    UPDATE sessions s
    SET job_count = c."jobCount", job_counts = c."jobCounts", work = c.work, largest = c.largest,
      slow_work_by_policy = c."slowWorkByPolicy", promise_kept = c."promiseKept", closed_at = c."closedAt",
      status = CASE WHEN c."closedAt" IS NULL THEN 'open' ELSE 'closed' END
    FROM unchanged c WHERE s.id = c.id
    RETURNING s.id, s.status
  )
  SELECT array_agg(id), array_agg(id) FILTER (WHERE status = 'closed') INTO stored, closed FROM updated;

  INSERT INTO jobs (session_id, seq, machine, last, size, work, name)
  SELECT * FROM json_to_recordset(new_jobs) AS j (
    id UUID, seq INTEGER, machine SMALLINT, last BOOLEAN, size DECIMAL, work DECIMAL[], name TEXT)
  WHERE id = ANY (stored);

  IF new_keys IS NOT NULL THEN
    INSERT INTO job_keys (session_id, key, fingerprint, first_seq, job_count)
    SELECT * FROM json_to_recordset(new_keys) AS k (
      id UUID, key TEXT, fingerprint TEXT, "firstSeq" INTEGER, "jobCount" INTEGER)
    WHERE id = ANY (stored);
  END IF;

  IF closed IS NOT NULL THEN
    INSERT INTO results (session_id, status, lane, search_ms) SELECT unnest(closed), 'pending', 'quick', search_ms;
  END IF;

  RETURN coalesce(stored, '{}');
END
$$;
