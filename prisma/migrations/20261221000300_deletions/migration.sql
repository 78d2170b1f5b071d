-- For retention. The column stays null while jobs arrive, so their updates still skip the indexes.
CREATE INDEX sessions_closed_at_idx ON sessions (closed_at);

-- Long sessions that are gone for their owners, and how far the deletion of their rows has come.
CREATE TABLE deletions (
  session_id UUID PRIMARY KEY REFERENCES sessions (id) ON DELETE CASCADE,
  last_seq   INTEGER NOT NULL DEFAULT 0,
  last_key   TEXT NOT NULL DEFAULT ''
);

-- Deletes the next `step` jobs and keys of one such session, or the session itself once it has no more.
-- Returns false if there was nothing to do. Each step starts where the last ended, and so need not wade
-- through dead rows. The settings keep it to the indexes even where the statistics are stale.
CREATE FUNCTION continue_deletion(step INTEGER) RETURNS BOOLEAN
LANGUAGE plpgsql
SET search_path FROM CURRENT
SET enable_seqscan = off
SET enable_sort = off
SET jit = off
AS $$
DECLARE
  done deletions;
  next_key TEXT;
BEGIN
  SELECT * INTO done FROM deletions ORDER BY session_id LIMIT 1 FOR UPDATE SKIP LOCKED;
  IF NOT FOUND THEN
    RETURN false;
  END IF;

  DELETE FROM jobs WHERE session_id = done.session_id AND seq > done.last_seq AND seq <= done.last_seq + step;
  IF NOT FOUND THEN
    -- A session has no more keys than jobs, so those are gone too.
    DELETE FROM sessions WHERE id = done.session_id;
    RETURN true;
  END IF;

  SELECT max(key) INTO next_key FROM (
    SELECT key FROM job_keys WHERE session_id = done.session_id AND key > done.last_key ORDER BY key LIMIT step
  ) AS keys;
  DELETE FROM job_keys WHERE session_id = done.session_id AND key > done.last_key AND key <= next_key;

  UPDATE deletions SET last_seq = last_seq + step, last_key = coalesce(next_key, last_key)
  WHERE session_id = done.session_id;
  RETURN true;
END
$$;
