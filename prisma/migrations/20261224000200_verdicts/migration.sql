-- Retries, failure messages, flaky jobs and broken machines. src/queue/records.ts explains the new columns.
-- Each has a constant default, so no table is rewritten, and replicas of release 1.2 can still insert their rows.

-- A replica of release 1.2 would work a queue that uses the new fields by the old rules, and might pass it wrongly.
-- Such a queue has an `extended_version`, which must follow its `version`. The old replica raises only the latter,
-- so its commit is refused.
ALTER TABLE queues
  ADD COLUMN retries INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN max_failures INTEGER,
  ADD COLUMN extended_version INTEGER,
  ADD CONSTRAINT queues_extended_need_a_new_replica CHECK (extended_version = version) NOT VALID,
  DROP CONSTRAINT queues_finish_with_their_last_result,
  ADD CONSTRAINT queues_finish_with_their_last_result CHECK (
    (finished_at IS NOT NULL) = (waiting + running = 0 OR (running = 0 AND failed >= coalesce(max_failures, job_count)))
  ) NOT VALID;

ALTER TABLE queue_workers
  ADD COLUMN cross_check BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN resume BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN command TEXT,
  ADD COLUMN last_good_lease INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN failed_in_a_row INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN is_broken BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN has_verdict BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE queue_standings
  ADD COLUMN failed_in INTEGER[] DEFAULT '{}',
  ADD COLUMN failed_backup INTEGER,
  ADD COLUMN avoid INTEGER,
  ADD COLUMN evidence TEXT,
  ADD COLUMN revisions INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN attempts INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN message TEXT,
  ADD COLUMN failed_before BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN flaky BOOLEAN NOT NULL DEFAULT false;

DROP TRIGGER queue_standings_first_result_stands ON queue_standings;

-- A stored job that was rerun gets its history from the reports of its leases. It had at most one result in a round.
-- Only queues with more than one round are read.
UPDATE queue_standings AS standing
SET attempts = history.attempts, failed_before = history.failed_before,
    flaky = history.failed_before AND standing.state = 'passed'
FROM (
  SELECT queue_id, job, count(*) AS attempts, bool_or(NOT passed AND round < latest_round) AS failed_before
  FROM (
    SELECT DISTINCT ON (lease.queue_id, leased.job, lease.round)
      lease.queue_id, leased.job, lease.round, queue.round AS latest_round,
      (lease.report -> 'passed' ->> (leased.place::int - 1))::boolean AS passed
    FROM queues AS queue
    JOIN queue_leases AS lease ON lease.queue_id = queue.id,
    unnest(lease.jobs) WITH ORDINALITY AS leased (job, place)
    WHERE queue.round > 1 AND lease.report -> 'passed' ->> (leased.place::int - 1) IS NOT NULL
    ORDER BY lease.queue_id, leased.job, lease.round, lease.started_at + (lease.report ->> 'seconds')::float8
  ) AS results
  GROUP BY queue_id, job
) AS history
WHERE standing.queue_id = history.queue_id AND standing.job = history.job AND standing.round > 1;

-- A result still stands for its round, unless the change is marked as a revision.
CREATE TRIGGER queue_standings_first_result_stands BEFORE UPDATE ON queue_standings
FOR EACH ROW WHEN (OLD.finish IS NOT NULL AND NEW.round <= OLD.round AND NEW.revisions <= OLD.revisions)
EXECUTE FUNCTION refuse_second_result();
