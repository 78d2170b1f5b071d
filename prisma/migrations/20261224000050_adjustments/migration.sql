-- Pinned jobs, actual sizes and machines that are out. No stored row is rewritten, and no index is built.

-- A null in placed_by stands for the policy.
ALTER TABLE jobs
  ADD COLUMN actual_size DECIMAL,
  ADD COLUMN placed_by TEXT,
  ADD CONSTRAINT jobs_adjustments_valid CHECK (actual_size >= 0 AND placed_by IN ('pin', 'absence')) NOT VALID;

ALTER TABLE sessions
  ADD COLUMN unavailable INTEGER[] DEFAULT '{}',
  ADD COLUMN adjusted BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN has_actual_sizes BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN revision INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN write_id UUID;

ALTER TABLE results
  ADD COLUMN version INTEGER NOT NULL DEFAULT 1,
  ADD COLUMN session_revision INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN actual_sizes_token UUID;

-- A trigger raises the version, so that it also counts the writes of replicas of version 1.2 and earlier.
CREATE FUNCTION raise_result_version() RETURNS TRIGGER
LANGUAGE plpgsql
AS $$
BEGIN
  NEW.version := OLD.version + 1;
  RETURN NEW;
END
$$;

CREATE TRIGGER results_version_grows BEFORE UPDATE ON results
FOR EACH ROW WHEN (
  (OLD.status, OLD.best_work, OLD.bound_work, OLD.lane IS NULL)
  IS DISTINCT FROM (NEW.status, NEW.best_work, NEW.bound_work, NEW.lane IS NULL))
EXECUTE FUNCTION raise_result_version();

-- Those replicas would search with the posted sizes, and store the wrong optimum. A later replica repeats its lease's
-- token in actual_sizes_token. Any other attempt to lease the search of an adjusted session gets nothing, and moves that
-- search to the back of the queue, so that the replica's next attempt reaches the others.
CREATE FUNCTION skip_if_session_adjusted() RETURNS TRIGGER
LANGUAGE plpgsql
SET search_path FROM CURRENT
AS $$
BEGIN
  IF EXISTS (SELECT FROM sessions WHERE id = NEW.session_id AND adjusted) THEN
    UPDATE results SET due_at = now() WHERE session_id = NEW.session_id;
    RETURN NULL;
  END IF;
  RETURN NEW;
END
$$;

CREATE TRIGGER results_leased_with_actual_sizes BEFORE UPDATE OF lease_token ON results
FOR EACH ROW WHEN (NEW.lease_token IS NOT NULL AND NEW.lease_token IS DISTINCT FROM NEW.actual_sizes_token)
EXECUTE FUNCTION skip_if_session_adjusted();
