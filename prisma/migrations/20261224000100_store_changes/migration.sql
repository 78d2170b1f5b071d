-- Stores the changes of many sessions in one statement, and returns the ids of the sessions that it stored.
-- src/db/queries/store-changes.ts calls it, and builds its arguments.
--
-- The caller has worked out each change from its own copy of the session. So a session is left out, with all its jobs
-- and sizes, if:
--   * it has been written to, closed or deleted since that copy was made;
--   * it has already seen one of the idempotency keys, with or without quotes;
--   * another transaction has locked it. Never waiting for a session means no deadlock, and none holding up the others.
--
-- It is a function because Postgres keeps a function's plans, also behind PgBouncer, and planning costs more than
-- running. The settings make a plan that was made for empty tables use the indexes, as full ones need.
CREATE FUNCTION store_changes(changes JSON, new_jobs JSON, new_keys JSON, new_sizes JSON, default_search_ms INTEGER)
RETURNS UUID[]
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
  to_search UUID[];
  resized RECORD;
BEGIN
  -- Keys are stored together with their jobs, so the check of the session catches one that is stored after this read.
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
        id UUID, "writeIdBefore" UUID, "countBefore" INTEGER, "closedAtBefore" TIMESTAMPTZ,
        "writeId" UUID, "jobCount" INTEGER, "jobCounts" INTEGER[], work DECIMAL[], largest DECIMAL,
        "slowWorkByPolicy" JSONB, unavailable INTEGER[], adjusted BOOLEAN, "hasActualSizes" BOOLEAN, revision INTEGER,
        "promiseKept" BOOLEAN, "closedAt" TIMESTAMPTZ, "searchInMs" INTEGER),
      LATERAL (SELECT FROM sessions
               WHERE id = c.id
                 AND (write_id, job_count, closed_at)
                     IS NOT DISTINCT FROM (c."writeIdBefore", c."countBefore", c."closedAtBefore")
               FOR NO KEY UPDATE SKIP LOCKED) AS locked
    WHERE c.id <> ALL (repeated)
  ), updated AS (
    UPDATE sessions s
    SET write_id = c."writeId", job_count = c."jobCount", job_counts = c."jobCounts", work = c.work,
      largest = c.largest, slow_work_by_policy = c."slowWorkByPolicy",
      unavailable = coalesce(c.unavailable, s.unavailable), adjusted = coalesce(c.adjusted, s.adjusted),
      has_actual_sizes = coalesce(c."hasActualSizes", s.has_actual_sizes), revision = coalesce(c.revision, s.revision),
      promise_kept = c."promiseKept", closed_at = c."closedAt",
      status = CASE WHEN c."closedAt" IS NULL THEN 'open' ELSE 'closed' END
    FROM unchanged c WHERE s.id = c.id
    RETURNING s.id, c."searchInMs"
  )
  SELECT array_agg(id), array_agg(id) FILTER (WHERE "searchInMs" IS NOT NULL) INTO stored, to_search FROM updated;

  INSERT INTO jobs (session_id, seq, machine, last, size, work, name, placed_by)
  SELECT * FROM json_to_recordset(new_jobs) AS j (
    id UUID, seq INTEGER, machine SMALLINT, last BOOLEAN, size DECIMAL, work DECIMAL[], name TEXT, "placedBy" TEXT)
  WHERE id = ANY (stored);

  IF new_keys IS NOT NULL THEN
    INSERT INTO job_keys (session_id, key, fingerprint, first_seq, job_count)
    SELECT * FROM json_to_recordset(new_keys) AS k (
      id UUID, key TEXT, fingerprint TEXT, "firstSeq" INTEGER, "jobCount" INTEGER)
    WHERE id = ANY (stored);
  END IF;

  -- One row at a time, because the plan for a join might read all the jobs of a session.
  IF new_sizes IS NOT NULL THEN
    FOR resized IN
      SELECT * FROM json_to_recordset(new_sizes) AS r (id UUID, seq INTEGER, size DECIMAL) WHERE id = ANY (stored)
    LOOP
      UPDATE jobs SET actual_size = resized.size WHERE session_id = resized.id AND seq = resized.seq;
    END LOOP;
  END IF;

  -- A row of results queues the search for the optimum. If there is one already, it is about sizes that have changed.
  -- All that it found is dropped, and clearing the token keeps a running search from storing its answer.
  IF to_search IS NOT NULL THEN
    INSERT INTO results AS r (session_id, status, lane, search_ms, session_revision, due_at)
    SELECT id, 'pending', 'quick', default_search_ms, coalesce(revision, 0),
      now() + "searchInMs" * interval '1 millisecond'
    FROM json_to_recordset(changes) AS c (id UUID, revision INTEGER, "searchInMs" INTEGER)
    WHERE id = ANY (to_search)
    ON CONFLICT (session_id) DO UPDATE
    SET status = 'pending', lane = 'quick', search_ms = excluded.search_ms, due_at = excluded.due_at,
      session_revision = excluded.session_revision, best_work = NULL, bound_work = NULL, assignment = NULL,
      lease_token = NULL, attempts = 0;
  END IF;

  RETURN coalesce(stored, '{}');
END
$$;

-- Only replicas of version 1.2 and earlier call this function, which adds what they leave out. They know of no α but
-- the paper's, of no actual sizes and of no machine that is out, so they may write only to sessions that have none.
CREATE OR REPLACE FUNCTION store_jobs(changes JSON, new_jobs JSON, new_keys JSON, search_ms INTEGER) RETURNS UUID[]
LANGUAGE plpgsql
SET search_path FROM CURRENT
SET enable_seqscan = off
SET jit = off
AS $$
DECLARE
  completed JSON;
BEGIN
  SELECT json_agg(c || jsonb_build_object(
    'writeIdBefore', s.write_id, 'writeId', gen_random_uuid(),
    'searchInMs', CASE WHEN c ->> 'closedAt' IS NOT NULL THEN 0 END))
  INTO completed
  FROM jsonb_array_elements(changes::jsonb) AS c,
    LATERAL (SELECT * FROM sessions WHERE id = (c ->> 'id')::uuid LIMIT 1) AS s
  WHERE s.alpha IS NULL AND NOT s.adjusted AND s.unavailable = '{}';

  RETURN store_changes(completed, new_jobs, new_keys, NULL, search_ms);
END
$$;
