-- Stores the new jobs of many sessions in one statement, and returns the ids of the sessions that it stored.
-- src/db/queries/store-changes.ts calls it, and builds its arguments.
--
-- The caller has placed the jobs from its own copy of each session. So a session is left out, with all its jobs, if:
--   * it has taken other jobs since that copy was made, or has closed;
--   * it has already seen one of the idempotency keys, with or without quotes;
--   * the jobs were placed with another α than its own, as version 1.2 and earlier would place them;
--   * another transaction has locked it. Never waiting means no deadlock, and no session holding up the others.
--
-- It is a function because Postgres keeps a function's plans, also behind PgBouncer, and planning costs more than
-- running. The settings make a plan that was made for empty tables use the indexes, as full ones need.
CREATE OR REPLACE FUNCTION store_jobs(changes JSON, new_jobs JSON, new_keys JSON, search_ms INTEGER) RETURNS UUID[]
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
  -- Keys are stored together with their jobs, so the check of job_count catches one that is stored after this read.
  IF new_keys IS NOT NULL THEN
    repeated := ARRAY(
      SELECT k.id FROM json_to_recordset(new_keys) AS k (id UUID, key TEXT, "otherSpelling" TEXT),
        LATERAL (SELECT FROM job_keys WHERE session_id = k.id AND key = k.key
                 UNION ALL
                 SELECT FROM job_keys WHERE session_id = k.id AND key = k."otherSpelling" LIMIT 1) AS used);
  END IF;

  WITH unchanged AS MATERIALIZED (
    SELECT c.*
    FROM json_to_recordset(changes) AS c (
        id UUID, "countBefore" INTEGER, alpha DECIMAL, "jobCount" INTEGER, "jobCounts" INTEGER[], work DECIMAL[],
        largest DECIMAL, "slowWorkByPolicy" JSONB, "promiseKept" BOOLEAN, "closedAt" TIMESTAMPTZ),
      LATERAL (SELECT FROM sessions
               WHERE id = c.id AND job_count = c."countBefore" AND closed_at IS NULL
                 AND alpha IS NOT DISTINCT FROM c.alpha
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

  -- A last job closes its session, and this row queues the search for the optimum.
  IF closed IS NOT NULL THEN
    INSERT INTO results (session_id, status, lane, search_ms) SELECT unnest(closed), 'pending', 'quick', search_ms;
  END IF;

  RETURN coalesce(stored, '{}');
END
$$;
