-- A key is now also a repeat if it is stored in its other spelling, with or without quotes. Nothing else changes.

-- Stores the new jobs of many sessions, and returns the ids of the sessions that it stored.
-- A session is left out whole if it has moved on, is locked, or already has one of its keys. It never
-- waits for a lock, so it cannot deadlock, and one busy session cannot hold up the others.
--
-- It is a function because Postgres keeps a function's plans, also behind PgBouncer, and planning costs
-- more than running. The settings keep a plan made for empty tables right for full ones.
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
  -- A key stored after this look comes with jobs, so the guard on job_count catches it.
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
