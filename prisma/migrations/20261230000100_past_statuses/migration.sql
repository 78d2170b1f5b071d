-- A rerun gives its jobs new rows in queue_standings. This table keeps what those rows said at the end of their round,
-- so that earlier rounds can be shown.
CREATE TABLE queue_past_statuses (
  queue_id UUID NOT NULL REFERENCES queues (id) ON DELETE CASCADE,
  job      INTEGER NOT NULL,
  round    INTEGER NOT NULL,
  state    TEXT NOT NULL,
  lease    INTEGER,
  losses   INTEGER NOT NULL,
  machine  INTEGER,
  start    DOUBLE PRECISION,
  finish   DOUBLE PRECISION,
  attempts INTEGER NOT NULL,
  message  TEXT,
  flaky    BOOLEAN NOT NULL,
  PRIMARY KEY (queue_id, job, round)
);

-- The earlier rounds of stored queues are rebuilt from their leases, by the rules of version 1.2. A job's first result
-- stood for its round, and a job with none had been lost three times. A lease's time was shared out among its reported
-- jobs by their own times, or else by their sizes, or else equally. Only queues with more than one round are read.
WITH leased AS (
  SELECT lease.queue_id, leased.job, lease.round, lease.number, lease.machine, lease.state, leased.place,
    lease.started_at - round.first_lease_at AS started, lease.ended_at - round.first_lease_at AS ended,
    (lease.report ->> 'seconds')::float8 AS seconds,
    (lease.report -> 'passed' ->> (leased.place::int - 1))::boolean AS passed,
    (lease.report -> 'times' ->> (leased.place::int - 1))::float8 AS time,
    (SELECT size FROM queue_jobs WHERE queue_id = lease.queue_id AND job = leased.job) AS size
  FROM queues AS queue
  JOIN queue_leases AS lease ON lease.queue_id = queue.id AND lease.round < queue.round
  JOIN queue_rounds AS round ON round.queue_id = queue.id AND round.number = lease.round,
  unnest(lease.jobs) WITH ORDINALITY AS leased (job, place)
  WHERE queue.round > 1
), weighed AS (
  SELECT *, CASE
      WHEN passed IS NULL THEN 0
      WHEN count(time) OVER reported = count(*) OVER reported AND sum(time) OVER reported > 0 THEN time
      WHEN count(size) OVER reported = count(*) OVER reported AND sum(size) OVER reported > 0 THEN size
      ELSE 1 END AS weight
  FROM leased WINDOW reported AS (PARTITION BY queue_id, number, passed IS NULL)
), timed AS (
  SELECT *, seconds / nullif(sum(weight) OVER lease, 0) AS unit, sum(weight) OVER (lease ORDER BY place) AS done
  FROM weighed WINDOW lease AS (PARTITION BY queue_id, number)
), decided AS (
  SELECT DISTINCT ON (queue_id, job, round) queue_id, job, round, number, machine, passed,
    count(*) FILTER (WHERE state = 'lost') OVER (PARTITION BY queue_id, job, round) AS losses,
    CASE WHEN passed IS NULL THEN started ELSE started + (done - weight) * unit END AS start,
    CASE WHEN passed IS NULL THEN ended ELSE started + done * unit END AS finish
  FROM timed
  ORDER BY queue_id, job, round, CASE WHEN passed IS NOT NULL THEN started + seconds END, number DESC
)
INSERT INTO queue_past_statuses
SELECT queue_id, job, round, CASE WHEN passed THEN 'passed' ELSE 'failed' END, number, losses, machine, start, finish,
  count(passed) OVER so_far, NULL, coalesce(passed AND bool_or(passed IS NOT TRUE) OVER so_far, false)
FROM decided
WHERE round < (SELECT round FROM queue_standings WHERE queue_id = decided.queue_id AND job = decided.job)
WINDOW so_far AS (PARTITION BY queue_id, job ORDER BY round);
