

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE SCHEMA released;

CREATE FUNCTION released.continue_deletion(step integer) RETURNS boolean
    LANGUAGE plpgsql
    SET search_path TO 'released'
    SET enable_seqscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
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

CREATE FUNCTION released.refuse_second_result() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  RAISE check_violation USING CONSTRAINT = TG_NAME, MESSAGE = 'the first result of a job stands for its round';
END
$$;

CREATE FUNCTION released.remove_zone_shift() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'released'
    AS $$
BEGIN
  NEW.created_at := NEW.created_at - zone_shift(NEW.id, NEW.created_at);
  RETURN NEW;
END
$$;

CREATE FUNCTION released.store_jobs(changes json, new_jobs json, new_keys json, search_ms integer) RETURNS uuid[]
    LANGUAGE plpgsql
    SET search_path TO 'released'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    SET jit TO 'off'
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

CREATE FUNCTION released.sum_of_counts(counts integer[]) RETURNS integer
    LANGUAGE plpgsql IMMUTABLE STRICT
    AS $$
DECLARE
  total INTEGER := 0;
  part INTEGER;
BEGIN
  FOREACH part IN ARRAY counts LOOP
    total := total + part;
  END LOOP;
  RETURN total;
END
$$;

CREATE FUNCTION released.zone_shift(id uuid, created_at timestamp with time zone) RETURNS interval
    LANGUAGE plpgsql IMMUTABLE STRICT
    AS $$
DECLARE
  digits TEXT := replace(id::text, '-', '');
  drawn_at TIMESTAMPTZ := to_timestamp(('x' || left(digits, 12))::bit(48)::bigint / 1000.0);
  quarters NUMERIC := round(extract(epoch FROM created_at - drawn_at) / 900);
BEGIN
  -- No zone is 16 hours from UTC.
  RETURN CASE WHEN substr(digits, 13, 1) = '7' AND abs(quarters) < 64 THEN quarters ELSE 0 END * interval '15 min';
END
$$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE released._prisma_migrations (
    id character varying(36) NOT NULL,
    checksum character varying(64) NOT NULL,
    finished_at timestamp with time zone,
    migration_name character varying(255) NOT NULL,
    logs text,
    rolled_back_at timestamp with time zone,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    applied_steps_count integer DEFAULT 0 NOT NULL
);

CREATE TABLE released.deletions (
    session_id uuid NOT NULL,
    last_seq integer DEFAULT 0 NOT NULL,
    last_key text DEFAULT ''::text NOT NULL
);

CREATE TABLE released.job_keys (
    session_id uuid NOT NULL,
    first_seq integer NOT NULL,
    job_count integer NOT NULL,
    key text NOT NULL,
    fingerprint text NOT NULL
);

CREATE TABLE released.jobs (
    session_id uuid NOT NULL,
    seq integer NOT NULL,
    machine smallint NOT NULL,
    last boolean NOT NULL,
    size numeric NOT NULL,
    work numeric[],
    name text,
    CONSTRAINT jobs_seq_positive CHECK ((seq > 0))
);

CREATE TABLE released.lessons (
    queue_id uuid NOT NULL,
    round integer NOT NULL
);

CREATE TABLE released.queue_jobs (
    queue_id uuid NOT NULL,
    job integer NOT NULL,
    name text NOT NULL,
    size double precision,
    CONSTRAINT queue_jobs_size_in_range CHECK (((size >= (0)::double precision) AND (size < 'Infinity'::double precision)))
);

CREATE TABLE released.queue_leases (
    queue_id uuid NOT NULL,
    number integer NOT NULL,
    version integer NOT NULL,
    round integer NOT NULL,
    worker integer NOT NULL,
    machine integer NOT NULL,
    jobs integer[],
    is_backup boolean NOT NULL,
    state text NOT NULL,
    started_at double precision NOT NULL,
    ended_at double precision,
    report jsonb,
    CONSTRAINT queue_leases_are_held_until_they_end CHECK (((state = 'held'::text) = (ended_at IS NULL))),
    CONSTRAINT queue_leases_have_jobs CHECK ((cardinality(jobs) > 0)),
    CONSTRAINT queue_leases_reported_have_a_report CHECK (((state <> 'reported'::text) OR (report IS NOT NULL))),
    CONSTRAINT queue_leases_state_known CHECK ((state = ANY (ARRAY['held'::text, 'reported'::text, 'lost'::text, 'returned'::text, 'overtaken'::text])))
);

CREATE TABLE released.queue_rounds (
    queue_id uuid NOT NULL,
    number integer NOT NULL,
    version integer NOT NULL,
    started_at double precision NOT NULL,
    expects_absent boolean NOT NULL,
    first_lease_at double precision,
    finished_at double precision,
    verdict jsonb,
    hindsight jsonb,
    CONSTRAINT queue_rounds_finish_after_a_lease CHECK (((finished_at IS NULL) OR (first_lease_at IS NOT NULL))),
    CONSTRAINT queue_rounds_finish_with_a_verdict CHECK (((finished_at IS NULL) = (verdict IS NULL)))
);

CREATE TABLE released.queue_standings (
    queue_id uuid NOT NULL,
    job integer NOT NULL,
    version integer NOT NULL,
    round integer NOT NULL,
    state text NOT NULL,
    lease integer,
    losses integer NOT NULL,
    machine integer,
    start double precision,
    finish double precision,
    CONSTRAINT queue_standings_finish_with_a_result CHECK (((finish IS NOT NULL) = (state = ANY (ARRAY['passed'::text, 'failed'::text])))),
    CONSTRAINT queue_standings_ran_in_a_lease CHECK (((state = 'waiting'::text) OR ((lease IS NOT NULL) AND (machine IS NOT NULL) AND (start IS NOT NULL)))),
    CONSTRAINT queue_standings_state_known CHECK ((state = ANY (ARRAY['waiting'::text, 'running'::text, 'passed'::text, 'failed'::text]))),
    CONSTRAINT queue_standings_three_losses_fail CHECK (((losses < 3) OR (state = 'failed'::text)))
);

CREATE TABLE released.queue_workers (
    queue_id uuid NOT NULL,
    number integer NOT NULL,
    version integer NOT NULL,
    id uuid NOT NULL,
    round integer NOT NULL,
    machine integer NOT NULL,
    max_jobs integer NOT NULL,
    state text NOT NULL,
    joined_at double precision NOT NULL,
    heard_until double precision NOT NULL,
    key text,
    fingerprint text,
    CONSTRAINT queue_workers_state_known CHECK ((state = ANY (ARRAY['present'::text, 'gone'::text, 'left'::text, 'replaced'::text])))
)
WITH (fillfactor='50');

CREATE TABLE released.queues (
    id uuid NOT NULL,
    owner text NOT NULL,
    suite text,
    build text,
    build_key text,
    names_fingerprint text NOT NULL,
    idempotency_key text,
    fingerprint text,
    backups boolean NOT NULL,
    lease_seconds double precision NOT NULL,
    prior jsonb NOT NULL,
    machines jsonb NOT NULL,
    job_count integer NOT NULL,
    version integer DEFAULT 0 NOT NULL,
    round integer DEFAULT 1 NOT NULL,
    waiting integer NOT NULL,
    running integer DEFAULT 0 NOT NULL,
    passed integer DEFAULT 0 NOT NULL,
    failed integer DEFAULT 0 NOT NULL,
    machine_states text[],
    measured_speeds jsonb DEFAULT '[]'::jsonb NOT NULL,
    silent_since double precision DEFAULT 0,
    created_at timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    changed_at timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    finished_at timestamp(3) with time zone,
    CONSTRAINT queues_build_is_of_a_suite CHECK ((((build IS NULL) = (build_key IS NULL)) AND ((build IS NULL) OR (suite IS NOT NULL)))),
    CONSTRAINT queues_counts_add_up CHECK (((job_count = (((waiting + running) + passed) + failed)) AND (LEAST(waiting, running, passed, failed) >= 0))),
    CONSTRAINT queues_finish_with_their_last_result CHECK (((finished_at IS NOT NULL) = ((waiting + running) = 0))),
    CONSTRAINT queues_have_jobs CHECK ((job_count > 0)),
    CONSTRAINT queues_machines_in_range CHECK (((jsonb_array_length(machines) >= 1) AND (jsonb_array_length(machines) <= 256)))
)
WITH (fillfactor='70');

CREATE TABLE released.results (
    session_id uuid NOT NULL,
    status text NOT NULL,
    best_work numeric[],
    bound_work numeric[],
    assignment bytea,
    lane text,
    search_ms integer NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp(3) with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    lease_token uuid,
    CONSTRAINT results_finished_has_values CHECK (((status = 'pending'::text) OR ((best_work IS NOT NULL) AND (bound_work IS NOT NULL)))),
    CONSTRAINT results_optimal_is_final CHECK (((status <> 'optimal'::text) OR (lane IS NULL))),
    CONSTRAINT results_pending_is_queued CHECK (((status <> 'pending'::text) OR (lane IS NOT NULL))),
    CONSTRAINT results_status_known CHECK ((status = ANY (ARRAY['pending'::text, 'bounded'::text, 'optimal'::text])))
);

CREATE TABLE released.sessions (
    id uuid NOT NULL,
    owner text NOT NULL,
    name text,
    status text NOT NULL,
    objective text NOT NULL,
    policy text NOT NULL,
    strict boolean NOT NULL,
    machine_names text[],
    speeds numeric[],
    speed_divisor numeric NOT NULL,
    job_count integer NOT NULL,
    job_counts integer[],
    work numeric[],
    largest numeric NOT NULL,
    slow_work_by_policy jsonb NOT NULL,
    promise_kept boolean NOT NULL,
    idempotency_key text,
    fingerprint text,
    created_at timestamp(3) with time zone NOT NULL,
    closed_at timestamp(3) with time zone,
    max_ratio numeric,
    CONSTRAINT sessions_amounts_in_range CHECK ((((0)::numeric < ALL (speeds)) AND ((0)::numeric <= ALL (work)))),
    CONSTRAINT sessions_objective_known CHECK ((objective = ANY (ARRAY['min-max'::text, 'max-min'::text]))),
    CONSTRAINT sessions_status_matches_closed_at CHECK ((status =
CASE
    WHEN (closed_at IS NULL) THEN 'open'::text
    ELSE 'closed'::text
END))
)
WITH (fillfactor='70');

CREATE TABLE released.suites (
    owner text NOT NULL,
    name text NOT NULL,
    memory text NOT NULL,
    job_count integer NOT NULL,
    rounds integer NOT NULL,
    updated_at timestamp(3) with time zone NOT NULL
);

INSERT INTO released._prisma_migrations VALUES ('644f6aba-dc23-44bc-bffa-b7ef826dd561', '3e59005d338f8424660afe3740da4c85a8cdffabde79831ff0c5694a83940f21', '2026-12-24 20:48:39.149168+00', '20261220000000_init', NULL, NULL, '2026-12-24 20:48:39.149168+00', 1);
INSERT INTO released._prisma_migrations VALUES ('19c462b6-68bb-4b0d-8f6f-6fb8ae458963', 'accc4c5fd6f3174d9f0821aba3705f74ba4dfafd1e0064a4f6678f6dbe85fead', '2026-12-24 20:48:39.149168+00', '20261221000000_many_machines', NULL, NULL, '2026-12-24 20:48:39.149168+00', 1);
INSERT INTO released._prisma_migrations VALUES ('bf81e936-bda2-40e6-a433-86a01b74ace3', 'e7f55484f34666242a4485388f9a04dc80a72baebeeb21a038d87db5bbb44acd', '2026-12-24 20:48:39.149168+00', '20261221000100_max_ratio', NULL, NULL, '2026-12-24 20:48:39.149168+00', 1);
INSERT INTO released._prisma_migrations VALUES ('b1b9c7ec-4cb0-424c-9a86-0d5a81ba772e', '4150273441f602d95a8f0a2ac35096fc6f3c40b29a7446d25e763e8efcf69c85', '2026-12-24 20:48:39.149168+00', '20261221000200_true_creation_times', NULL, NULL, '2026-12-24 20:48:39.149168+00', 1);
INSERT INTO released._prisma_migrations VALUES ('5ac0b45e-50e4-4e71-a60f-eb07b4bfc85e', 'efcc1c898d816742351606ed4836abf73acfdaf7ebae6624743982d5f074fa56', '2026-12-24 20:48:39.149168+00', '20261221000300_deletions', NULL, NULL, '2026-12-24 20:48:39.149168+00', 1);
INSERT INTO released._prisma_migrations VALUES ('03663fa4-4878-4ddd-9bfb-88852df26916', '7405ce71f59b96ef9564e289b48ffbf8cff4b960765f74c91b0f21aaa5a59b41', '2026-12-24 20:48:39.149168+00', '20261221000400_key_spellings', NULL, NULL, '2026-12-24 20:48:39.149168+00', 1);
INSERT INTO released._prisma_migrations VALUES ('8cc43fde-06b4-4d4f-a016-88298bacd35a', '39b7409d5680ae685e12bcffbfe76f3fe42a4b2bc24e75b02dad81b5605b9e09', '2026-12-24 20:48:39.149168+00', '20261222000000_queues', NULL, NULL, '2026-12-24 20:48:39.149168+00', 1);

INSERT INTO released.deletions VALUES ('01a2a9d0-3991-765f-be62-b081c557a00c', 500, '');

INSERT INTO released.job_keys VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 2, 12, 'batch', 'fMJFO0MPo-KZ1M1gqch2CJoU5LKnjPJEBRf70OHe_sg');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 2, 10, 'batch', 'XJG8SK1njGCa3Djge3ezAmanaKLtz8LjaXTjDOBPNxo');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2de0-7158-8d15-0a75d49e2e15', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2de0-7158-8d15-0a75d49e2e15', 2, 4, 'batch', 'UJYxrQVvY60zMH5XpCdYqN4eUrxIY45qL1INR3fxu9w');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2e62-73df-bbbc-08b877564766', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2e62-73df-bbbc-08b877564766', 2, 3, 'batch', 'ihgW8E5J7JI6kyA3SuRdKOx6CnKrdXzAX7nt6j6Vydg');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2ed0-764d-b495-1d23aef6aef7', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2ed0-764d-b495-1d23aef6aef7', 2, 2, 'batch', '9Azm-5wbI6Nzz69UThfVDmyejVQPFks4zM4IveL3N28');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2f12-7045-bbfe-5031e9de7861', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2f12-7045-bbfe-5031e9de7861', 2, 4, 'batch', 'kRAJR6hUj2hbnNNIcX06AOwt38qJbRxZdO_6zwEvxM8');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2f51-76b4-b0f1-b1e3a9c2c761', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2f51-76b4-b0f1-b1e3a9c2c761', 2, 3, 'batch', 'mQfYkBdYH6CYkinUX1E_wgpDCh3v4XyT_v3eKWoKkQA');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2f84-741d-b98e-77af4204e71e', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2f84-741d-b98e-77af4204e71e', 2, 2, 'batch', 'JjhZC-sCrWSAl4wK6L3hARuk6IxFFSb8nf4HXbrKIPs');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fa9-7639-b758-08fbaa4b8576', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fa9-7639-b758-08fbaa4b8576', 2, 2, 'batch', 'dcLwUucTfxL70wACz8WFLoKfxSGJcz0v7M3z6NxXQm8');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 1, 1, '"job"', 'OoCp7fVQ0xi9bNPmQP-Qf5k9TkIEnRICW18N34WSa18');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 2, 4, '"list 0"', 't4wcckU7a_2GvOl8JIQYO26dE3g1z7rP8SlRAyI4KA4');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 6, 3, '"list 1"', 'LAam4Ped1AgxsyLvy2ANEql0StiXyzhnpVn4fPLDvuw');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 9, 2, '"list 2"', 'iixtFJ7MUaG7RGoREe6COjMfQZiNDbDPgamUwVBfAv4');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 11, 3, '"list 3"', 'Z5iaHJDOJKHm_TNNgJ6w0-GS8QOWRSgMED_2aQCqLZc');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 14, 2, '"list 4"', 'Nnfb2cSZrrMzglPvZYOfcH2_GMQcWjxhKQsEr3lrDRM');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 16, 3, '"list 5"', 'yHUQIlozJpbF6lNVSwMwDgDE9nhBunZPwuwkFvpphkE');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 19, 2, '"list 6"', 'clCFE_d7Kl6Xv35llRTO7padrHtL778GPdLQwjsLoM8');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 21, 1, '"list 7"', 'M4c8fWPe5KklNJkF_Qp-Boo23ti8EfTaH99NpAeAuYU');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 22, 1, '"list 8"', 'M4c8fWPe5KklNJkF_Qp-Boo23ti8EfTaH99NpAeAuYU');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 23, 2, '"list 9"', 'rwQGkEHJZoQZDIxfm9MeDYss4dA6Y8Hs1cif1EEgDmw');
INSERT INTO released.job_keys VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 25, 1, '"list 10"', 'eiWGULnvThWkyHPD0tVwb7tu0zoIQUOAEBw1m8f4PJk');
INSERT INTO released.job_keys VALUES ('01a2a9d0-3046-72bb-91cb-412118f4cf51', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-3046-72bb-91cb-412118f4cf51', 2, 3, 'batch', 'DAN21PbKMPJxGlfSXVRlMTZatRKuqen0KCbCCowFMfc');
INSERT INTO released.job_keys VALUES ('01a2a9d0-315d-71dc-85e6-86d6607cc426', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-315d-71dc-85e6-86d6607cc426', 2, 4, 'batch', '7j03OrQlEHCScMxF-5NsGQISFPEqKBiQylhFuQlzhR4');
INSERT INTO released.job_keys VALUES ('01a2a9d0-3185-7791-ba92-d4a8ec1aaaf6', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-3185-7791-ba92-d4a8ec1aaaf6', 2, 2, 'batch', 'iNwEMtHr8RYsZRa1gTItbltcajygIolCSzSsOdFcfj0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 2, 50, 'batch', 'bN4BIw395b4fkKAl7liNuQZUJIurSlMtv4k_kWAuOtI');
INSERT INTO released.job_keys VALUES ('01a2a9d0-3f22-76cb-a67b-b892a7554c97', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-3f22-76cb-a67b-b892a7554c97', 2, 3, 'batch', '1gyR5ddjSAhyPx7zQ9pGp5EFaDnbXydiUS26UXKLxOs');
INSERT INTO released.job_keys VALUES ('01a2a9d0-3f4a-74cd-8a9c-6fed9c95c059', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a2a9d0-3f4a-74cd-8a9c-6fed9c95c059', 2, 3, 'batch', '1sg4y5sY7kYGf0ao9IxkTHA3VVeaAKw46_KM5xRPRv8');

INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 1, 0, false, 0.5, '{0.5,0}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 2, 0, false, 5746085783523431, '{5746085783523431.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 3, 0, false, 92157778641911570, '{97903864425435001.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 4, 0, false, 560110709567663342, '{658014573993098343.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 5, 1, false, 256776840576954487, '{658014573993098343.5,256776840576954487}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 6, 0, false, 413584394405753350, '{1071598968398851693.5,256776840576954487}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 7, 1, false, 398288726731364949, '{1071598968398851693.5,655065567308319436}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 8, 0, false, 202543516827424361, '{1274142485226276054.5,655065567308319436}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 9, 0, false, 82022717387605453, '{1356165202613881507.5,655065567308319436}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 10, 0, false, 466054229543575535, '{1822219432157457042.5,655065567308319436}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 11, 1, false, 59223686101498575, '{1822219432157457042.5,714289253409818011}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 12, 1, false, 43899096636871365, '{1822219432157457042.5,758188350046689376}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 13, 1, true, 345511984638168083, '{1822219432157457042.5,1103700334684857459}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 1, 0, false, 0.5, '{0.5}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 2, 0, false, 110735674167769408, '{110735674167769408.5}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 3, 1, false, 188627488683343593, '{188627488683343593}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 4, 2, false, 58482120337047645, '{58482120337047645}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 5, 0, false, 11674142713799288, '{122409816881568696.5}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 6, 0, false, 300749427570334067, '{423159244451902763.5}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 7, 1, false, 228003430507865814, '{416630919191209407}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 8, 2, false, 147181246375354692, '{205663366712402337}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 9, 0, false, 17828637520837487, '{440987881972740250.5}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 10, 0, false, 246410087853792894, '{687397969826533144.5}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 11, 0, true, 462339125143733370, '{1149737094970266514.5}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2de0-7158-8d15-0a75d49e2e15', 1, 0, false, 0.5, '{0.5,0}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-2de0-7158-8d15-0a75d49e2e15', 2, 0, false, 3, '{3.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2de0-7158-8d15-0a75d49e2e15', 3, 1, false, 0.1, '{3.5,0.1}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2de0-7158-8d15-0a75d49e2e15', 4, 0, false, 8, '{11.5,0.1}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2de0-7158-8d15-0a75d49e2e15', 5, 1, false, 2, '{11.5,2.1}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2e62-73df-bbbc-08b877564766', 1, 1, false, 0.5, '{0,0.5}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-2e62-73df-bbbc-08b877564766', 2, 1, false, 4, '{0,4.5}', 'a');
INSERT INTO released.jobs VALUES ('01a2a9d0-2e62-73df-bbbc-08b877564766', 3, 1, false, 9, '{0,13.5}', 'b');
INSERT INTO released.jobs VALUES ('01a2a9d0-2e62-73df-bbbc-08b877564766', 4, 0, false, 1, '{1,13.5}', 'c');
INSERT INTO released.jobs VALUES ('01a2a9d0-2ed0-764d-b495-1d23aef6aef7', 1, 1, false, 0.5, '{0,0.5}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-2ed0-764d-b495-1d23aef6aef7', 2, 0, false, 1.5, '{1.5,0.5}', 'ä');
INSERT INTO released.jobs VALUES ('01a2a9d0-2ed0-764d-b495-1d23aef6aef7', 3, 1, false, 2, '{1.5,2.5}', 'b');
INSERT INTO released.jobs VALUES ('01a2a9d0-2f12-7045-bbfe-5031e9de7861', 1, 2, false, 0.5, '{0.5}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-2f12-7045-bbfe-5031e9de7861', 2, 1, false, 3, '{3}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2f12-7045-bbfe-5031e9de7861', 3, 3, false, 8, '{8}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2f12-7045-bbfe-5031e9de7861', 4, 0, false, 0.1, '{0.1}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2f12-7045-bbfe-5031e9de7861', 5, 0, false, 2, '{2.1}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2f51-76b4-b0f1-b1e3a9c2c761', 1, 2, false, 0.5, '{0.5}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-2f51-76b4-b0f1-b1e3a9c2c761', 2, 0, false, 3, '{3}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2f51-76b4-b0f1-b1e3a9c2c761', 3, 1, false, 1, '{1}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2f51-76b4-b0f1-b1e3a9c2c761', 4, 1, false, 5, '{6}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2f84-741d-b98e-77af4204e71e', 1, 0, false, 0.5, '{0.5,0}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-2f84-741d-b98e-77af4204e71e', 2, 1, false, 0.69, '{0.5,0.69}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2f84-741d-b98e-77af4204e71e', 3, 0, false, 2, '{2.5,0.69}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2fa9-7639-b758-08fbaa4b8576', 1, 0, false, 0.5, '{0.5,0}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fa9-7639-b758-08fbaa4b8576', 2, 1, false, 0.75, '{0.5,0.75}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2fa9-7639-b758-08fbaa4b8576', 3, 0, false, 2, '{2.5,0.75}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 1, 0, false, 1, '{1,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 2, 0, false, 1.5, '{2.5,0}', 'Cart::adds');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 3, 0, false, 2, '{4.5,0}', 'Cart$Full::refuses');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 4, 0, false, 7, '{11.5,0}', 'Pay::pays');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 5, 0, false, 0, '{11.5,0}', 'Pay::refunds');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 6, 0, false, 1.5, '{13,0}', 'Cart');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 7, 0, false, 2, '{15,0}', 'Cart$Full');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 8, 0, false, 7, '{22,0}', 'Pay');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 9, 0, false, 40, '{62,0}', 'cart.js');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 10, 0, false, 7, '{69,0}', 'pay.js');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 11, 0, false, 8.25, '{77.25,0}', 'shop/cart::TestAdd');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 12, 0, false, 3, '{80.25,0}', 'shop/cart::TestDrop');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 13, 0, false, 2, '{82.25,0}', 'shop/pay::TestPay');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 14, 0, false, 9, '{91.25,0}', 'shop/cart');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 15, 0, false, 14, '{105.25,0}', 'shop/pay');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 16, 0, false, 1.5, '{106.75,0}', 'adds');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 17, 0, false, 2, '{108.75,0}', 'drops');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 18, 0, false, 7, '{115.75,0}', 'pays');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 19, 0, false, 3.5, '{119.25,0}', 'cart.js');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 20, 0, false, 7, '{126.25,0}', 'pay.js');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 21, 0, false, 120340560, '{120340686.25,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 22, 0, false, 120340560, '{240681246.25,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 23, 0, false, 1, '{240681247.25,0}', 't');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 24, 0, false, 4, '{240681251.25,0}', 't');
INSERT INTO released.jobs VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 25, 0, false, 5, '{240681256.25,0}', 't');
INSERT INTO released.jobs VALUES ('01a2a9d0-3046-72bb-91cb-412118f4cf51', 1, 1, false, 0.5, '{0.5}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-3046-72bb-91cb-412118f4cf51', 2, 1, false, 4, '{4.5}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3046-72bb-91cb-412118f4cf51', 3, 0, false, 1, '{1}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3046-72bb-91cb-412118f4cf51', 4, 0, true, 6, '{7}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-315d-71dc-85e6-86d6607cc426', 1, 0, false, 0.5, '{0.5,0}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-315d-71dc-85e6-86d6607cc426', 2, 0, false, 5, '{5.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-315d-71dc-85e6-86d6607cc426', 3, 0, false, 1, '{6.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-315d-71dc-85e6-86d6607cc426', 4, 0, false, 4, '{10.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-315d-71dc-85e6-86d6607cc426', 5, 0, true, 7, '{17.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3185-7791-ba92-d4a8ec1aaaf6', 1, 0, false, 0.5, '{0.5,0}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-3185-7791-ba92-d4a8ec1aaaf6', 2, 0, false, 4, '{4.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3185-7791-ba92-d4a8ec1aaaf6', 3, 1, false, 1, '{4.5,1}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 1, 0, false, 0.5, '{0.5,0}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 2, 0, false, 276016865759213273, '{276016865759213273.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 3, 1, false, 481634215159649749, '{276016865759213273.5,481634215159649749}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 4, 0, false, 469611804306266894, '{745628670065480167.5,481634215159649749}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 5, 0, false, 195651044398568239, '{941279714464048406.5,481634215159649749}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 6, 1, false, 320028385912794640, '{941279714464048406.5,801662601072444389}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 7, 0, false, 168194132560937234, '{1109473847024985640.5,801662601072444389}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 8, 0, false, 363078790261729786, '{1472552637286715426.5,801662601072444389}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 9, 1, false, 284863282343340353, '{1472552637286715426.5,1086525883415784742}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 10, 0, false, 33733336367201756, '{1506285973653917182.5,1086525883415784742}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 11, 0, false, 508383141304944015, '{2014669114958861197.5,1086525883415784742}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 12, 1, false, 192969563367196909, '{2014669114958861197.5,1279495446782981651}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 13, 1, false, 150449383370364106, '{2014669114958861197.5,1429944830153345757}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 14, 0, false, 490976081844934480, '{2505645196803795677.5,1429944830153345757}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 15, 1, false, 194184107570348794, '{2505645196803795677.5,1624128937723694551}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 16, 1, false, 393718139101820584, '{2505645196803795677.5,2017847076825515135}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 17, 0, false, 531598537392054931, '{3037243734195850608.5,2017847076825515135}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 18, 1, false, 344701923086287701, '{3037243734195850608.5,2362548999911802836}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 19, 0, false, 521971499244705145, '{3559215233440555753.5,2362548999911802836}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 20, 1, false, 204951285016530111, '{3559215233440555753.5,2567500284928332947}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 21, 0, false, 467830676971597736, '{4027045910412153489.5,2567500284928332947}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 22, 1, false, 136986436980836828, '{4027045910412153489.5,2704486721909169775}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 23, 0, false, 513457357927077199, '{4540503268339230688.5,2704486721909169775}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 24, 1, false, 172278078444871308, '{4540503268339230688.5,2876764800354041083}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 25, 1, false, 384037223643022992, '{4540503268339230688.5,3260802023997064075}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 26, 0, false, 302210503803949194, '{4842713772143179882.5,3260802023997064075}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 27, 1, false, 195859460250362366, '{4842713772143179882.5,3456661484247426441}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 28, 0, false, 405252506794141064, '{5247966278937320946.5,3456661484247426441}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 29, 1, false, 506457674424801486, '{5247966278937320946.5,3963119158672227927}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 30, 0, false, 547750250571220836, '{5795716529508541782.5,3963119158672227927}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 31, 1, false, 9671679067429882, '{5795716529508541782.5,3972790837739657809}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 32, 0, false, 435957758354448415, '{6231674287862990197.5,3972790837739657809}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 33, 1, false, 987833874309522, '{6231674287862990197.5,3973778671613967331}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 34, 1, false, 394979214547903041, '{6231674287862990197.5,4368757886161870372}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 35, 0, false, 440692437295880554, '{6672366725158870751.5,4368757886161870372}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 36, 1, false, 507961855454829476, '{6672366725158870751.5,4876719741616699848}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 37, 0, false, 134795204117176795, '{6807161929276047546.5,4876719741616699848}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 38, 0, false, 182108249490194220, '{6989270178766241766.5,4876719741616699848}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 39, 0, false, 291308119457538563, '{7280578298223780329.5,4876719741616699848}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 40, 1, false, 16066716041361910, '{7280578298223780329.5,4892786457658061758}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 41, 1, false, 11596463133596811, '{7280578298223780329.5,4904382920791658569}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 42, 1, false, 99374661614428237, '{7280578298223780329.5,5003757582406086806}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 43, 1, false, 14248946956816471, '{7280578298223780329.5,5018006529362903277}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 44, 1, false, 65349920570850422, '{7280578298223780329.5,5083356449933753699}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 45, 0, false, 294924553052876202, '{7575502851276656531.5,5083356449933753699}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 46, 1, false, 127601672590329402, '{7575502851276656531.5,5210958122524083101}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 47, 0, false, 436851077381713305, '{8012353928658369836.5,5210958122524083101}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 48, 1, false, 457896226205891705, '{8012353928658369836.5,5668854348729974806}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 49, 0, false, 340181253734594900, '{8352535182392964736.5,5668854348729974806}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 50, 1, false, 98326603655981866, '{8352535182392964736.5,5767180952385956672}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 51, 1, true, 380985600562711106, '{8352535182392964736.5,6148166552948667778}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3f22-76cb-a67b-b892a7554c97', 1, 1, false, 0.5, '{0,0.5}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-3f22-76cb-a67b-b892a7554c97', 2, 1, false, 6, '{0,6.5}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3f22-76cb-a67b-b892a7554c97', 3, 1, false, 2, '{0,8.5}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3f22-76cb-a67b-b892a7554c97', 4, 1, true, 9, '{0,17.5}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3f4a-74cd-8a9c-6fed9c95c059', 1, 0, false, 0.5, '{0.5}', '=first');
INSERT INTO released.jobs VALUES ('01a2a9d0-3f4a-74cd-8a9c-6fed9c95c059', 2, 0, false, 6, '{6.5}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3f4a-74cd-8a9c-6fed9c95c059', 3, 1, false, 2.5, '{2.5}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3991-765f-be62-b081c557a00c', 501, 1, false, 1, '{0,501}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3991-765f-be62-b081c557a00c', 502, 1, false, 1, '{0,502}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3991-765f-be62-b081c557a00c', 503, 1, false, 1, '{0,503}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3991-765f-be62-b081c557a00c', 504, 1, false, 1, '{0,504}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3991-765f-be62-b081c557a00c', 505, 1, false, 1, '{0,505}', NULL);
INSERT INTO released.jobs VALUES ('01a2a9d0-3f4a-74cd-8a9c-6fed9c95c059', 4, 0, true, 10, '{16.5}', NULL);

INSERT INTO released.lessons VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 1);

INSERT INTO released.queue_jobs VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 0, 'e2e', 400);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 1, 'unit', 240);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 2, 'ä, =b', 160);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 3, 'types', 120);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 4, 'lint', 80);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 5, 'docs', 40);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 0, 'e2e', 0.425216);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 1, 'unit', 0.25587);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 2, 'ä, =b', 0.187363);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 3, 'types', 0.137572);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 4, 'lint', 0.0900053);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 5, 'docs', 0.0510128);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 0, 'e2e', 400);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 1, 'unit', 240);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 2, 'ä, =b', 160);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 3, 'types', 120);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 4, 'lint', 80);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 5, 'docs', 40);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 0, 'e2e', 0.423684);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 1, 'unit', 0.25587);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 2, 'ä, =b', 0.180788);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 3, 'types', 0.135372);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 4, 'lint', 0.0900053);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 5, 'docs', 0.0531503);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3989-7074-8a7c-1ad7887de496', 0, 'e2e', 0.423684);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3989-7074-8a7c-1ad7887de496', 1, 'new', NULL);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 0, 'e2e', 400);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 1, 'unit', 240);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 2, 'ä, =b', 160);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 3, 'types', 120);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 4, 'lint', 80);
INSERT INTO released.queue_jobs VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 5, 'docs', 40);

INSERT INTO released.queue_leases VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 1, 4, 1, 1, 0, '{0}', false, 'reported', 0.052483, 0.266272, '{"times": [null], "passed": [true], "seconds": 0.213789}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 2, 5, 1, 2, 1, '{1}', false, 'reported', 0.052483, 0.306939, '{"times": [null], "passed": [true], "seconds": 0.254456}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 3, 6, 1, 1, 0, '{2}', false, 'reported', 0.266272, 0.360474, '{"times": [null], "passed": [true], "seconds": 0.09420200000000001}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 4, 7, 1, 2, 1, '{4}', false, 'reported', 0.306939, 0.396447, '{"times": [null], "passed": [true], "seconds": 0.08950799999999998}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 5, 8, 1, 1, 0, '{3}', false, 'reported', 0.360474, 0.429642, '{"times": [null], "passed": [true], "seconds": 0.06916800000000001}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 6, 9, 1, 2, 1, '{5}', false, 'reported', 0.396447, 0.447178, '{"times": [null], "passed": [true], "seconds": 0.050731000000000026}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 1, 4, 1, 1, 0, '{0}', false, 'reported', 0.024772, 0.23362, '{"times": [null], "passed": [true], "seconds": 0.208848}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 2, 5, 1, 2, 1, '{1}', false, 'reported', 0.024772, 0.27416, '{"times": [null], "passed": [false], "seconds": 0.24938800000000003}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 3, 6, 1, 1, 0, '{2}', false, 'reported', 0.23362, 0.320786, '{"times": [null], "passed": [true], "seconds": 0.08716600000000002}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 4, 7, 1, 2, 1, '{4}', false, 'reported', 0.27416, 0.361649, '{"times": [null], "passed": [false], "seconds": 0.08748899999999998}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 5, 8, 1, 1, 0, '{3}', false, 'reported', 0.320786, 0.386952, '{"times": [null], "passed": [true], "seconds": 0.066166}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 6, 9, 1, 1, 0, '{5}', false, 'reported', 0.386952, 0.413919, '{"times": [null], "passed": [true], "seconds": 0.026966999999999963}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 1, 4, 1, 1, 0, '{0}', false, 'reported', 0.019378, 0.22794, '{"times": [null], "passed": [true], "seconds": 0.208562}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 2, 5, 1, 2, 1, '{1}', false, 'reported', 0.019378, 0.266937, '{"times": [null], "passed": [true], "seconds": 0.24755899999999997}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 3, 6, 1, 1, 0, '{2}', false, 'reported', 0.22794, 0.313573, '{"times": [null], "passed": [true], "seconds": 0.08563299999999999}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 4, 7, 1, 2, 1, '{4}', false, 'reported', 0.266937, 0.354188, '{"times": [null], "passed": [true], "seconds": 0.08725100000000002}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 5, 8, 1, 1, 0, '{3}', false, 'reported', 0.313573, 0.381032, '{"times": [null], "passed": [true], "seconds": 0.06745899999999999}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 6, 9, 1, 1, 0, '{5}', false, 'reported', 0.381032, 0.408243, '{"times": [null], "passed": [false], "seconds": 0.02721100000000004}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 7, 13, 2, 3, 0, '{5}', false, 'reported', 0.429465, 0.456364, '{"times": [null], "passed": [true], "seconds": 0.026899000000000006}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 1, 5, 1, 1, 0, '{0}', false, 'reported', 0.017131, 0.23245, '{"times": [null], "passed": [true], "seconds": 0.21531899999999998}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 3, 6, 1, 1, 0, '{2}', false, 'reported', 0.23245, 0.319878, '{"times": [null], "passed": [false], "seconds": 0.087428}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 4, 6, 1, 1, 0, '{3}', false, 'held', 0.319878, NULL, NULL);
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 2, 7, 1, 2, 1, '{1}', false, 'lost', 0.027332, 0.325734, NULL);
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 1, 4, 1, 1, 0, '{0}', false, 'reported', 0.023512, 0.230507, '{"times": [null], "passed": [true], "seconds": 0.20699499999999998}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 2, 5, 1, 2, 1, '{1}', false, 'reported', 0.023512, 0.270558, '{"times": [null], "passed": [true], "seconds": 0.24704600000000002}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 3, 6, 1, 1, 0, '{2}', false, 'reported', 0.230507, 0.318886, '{"times": [null], "passed": [true], "seconds": 0.08837900000000001}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 4, 7, 1, 2, 1, '{4}', false, 'reported', 0.270558, 0.357965, '{"times": [null], "passed": [true], "seconds": 0.08740699999999996}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 5, 8, 1, 1, 0, '{3}', false, 'reported', 0.318886, 0.384693, '{"times": [null], "passed": [true], "seconds": 0.065807}');
INSERT INTO released.queue_leases VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 6, 9, 1, 1, 0, '{5}', false, 'reported', 0.384693, 0.410931, '{"times": [null], "passed": [true], "seconds": 0.026237999999999984}');

INSERT INTO released.queue_rounds VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 1, 9, 0, true, 0.052483, 0.447178, '{"passed": true, "failures": [], "failedCount": 0}', '{"optimum": {"gap": 0, "bound": 0.38841, "value": 0.38841, "status": "optimal"}, "machines": [{"busy": 0.377159, "name": "gpu", "speed": 2, "jobCount": 3, "measuredSpeed": 1.984695838680531}, {"busy": 0.394695, "name": "cpu", "speed": 1, "jobCount": 3, "measuredSpeed": 1.007711086515727}], "fixedPlan": 0.394695, "leaseCost": 0, "leaseCount": 6, "longestJob": {"name": "e2e", "seconds": 0.213789}}');
INSERT INTO released.queue_rounds VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 1, 9, 0, true, 0.024772, 0.413919, '{"passed": false, "failures": [{"jobs": ["unit"], "lost": false, "lease": 2, "machine": "cpu", "jobCount": 1}, {"jobs": ["lint"], "lost": false, "lease": 4, "machine": "cpu", "jobCount": 1}], "failedCount": 2}', '{"optimum": {"gap": 0, "bound": 0.37886, "value": 0.37886, "status": "optimal"}, "machines": [{"busy": 0.38914699999999997, "name": "gpu", "speed": 2, "jobCount": 4, "measuredSpeed": 1.9906305939938205}, {"busy": 0.336877, "name": "cpu", "speed": 1, "jobCount": 2, "measuredSpeed": 1.0047067527417939}], "fixedPlan": 0.37887582824930705, "leaseCost": 0, "leaseCount": 6, "longestJob": {"name": "e2e", "seconds": 0.208848}}');
INSERT INTO released.queue_rounds VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 2, 13, 0.417644, true, 0.429465, 0.456364, '{"passed": true, "failures": [], "failedCount": 0}', '{"optimum": {"gap": 0, "bound": 0.02689, "value": 0.02689, "status": "optimal"}, "machines": [{"busy": 0.026899000000000006, "name": "gpu", "speed": 2, "jobCount": 1, "measuredSpeed": 2}, {"busy": 0, "name": "cpu", "speed": 1, "jobCount": 0, "measuredSpeed": null}], "fixedPlan": 0.026899000000000006, "leaseCost": 0, "leaseCount": 1, "longestJob": {"name": "docs", "seconds": 0.026899000000000006}}');
INSERT INTO released.queue_rounds VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 1, 9, 0, true, 0.019378, 0.408243, '{"passed": false, "failures": [{"jobs": ["docs"], "lost": false, "lease": 6, "machine": "gpu", "jobCount": 1}], "failedCount": 1}', '{"optimum": {"gap": 0, "bound": 0.37818, "value": 0.37818, "status": "optimal"}, "machines": [{"busy": 0.388865, "name": "gpu", "speed": 2, "jobCount": 4, "measuredSpeed": 1.9868339435489515}, {"busy": 0.33481, "name": "cpu", "speed": 1, "jobCount": 2, "measuredSpeed": 1.0066266516604456}], "fixedPlan": 0.38851783532179646, "leaseCost": 0, "leaseCount": 6, "longestJob": {"name": "e2e", "seconds": 0.208562}}');
INSERT INTO released.queue_rounds VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 1, 3, 0, true, 0.017131, NULL, NULL, NULL);
INSERT INTO released.queue_rounds VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 1, 9, 0, true, 0.023512, 0.410931, '{"passed": true, "failures": [], "failedCount": 0}', NULL);

INSERT INTO released.queue_standings VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 0, 4, 1, 'passed', 1, 0, 0, 0, 0.213789);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 1, 5, 1, 'passed', 2, 0, 1, 0, 0.254456);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 2, 6, 1, 'passed', 3, 0, 0, 0.213789, 0.307991);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 4, 7, 1, 'passed', 4, 0, 1, 0.254456, 0.343964);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 3, 8, 1, 'passed', 5, 0, 0, 0.307991, 0.377159);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 5, 9, 1, 'passed', 6, 0, 1, 0.343964, 0.394695);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 0, 4, 1, 'passed', 1, 0, 0, 0, 0.208848);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 1, 5, 1, 'failed', 2, 0, 1, 0, 0.24938800000000003);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 2, 6, 1, 'passed', 3, 0, 0, 0.208848, 0.296014);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 4, 7, 1, 'failed', 4, 0, 1, 0.24938800000000003, 0.336877);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 3, 8, 1, 'passed', 5, 0, 0, 0.296014, 0.36218);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 5, 9, 1, 'passed', 6, 0, 0, 0.36218, 0.38914699999999997);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 0, 4, 1, 'passed', 1, 0, 0, 0, 0.208562);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 1, 5, 1, 'passed', 2, 0, 1, 0, 0.24755899999999997);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 2, 6, 1, 'passed', 3, 0, 0, 0.208562, 0.294195);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 4, 7, 1, 'passed', 4, 0, 1, 0.24755899999999997, 0.33481);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 3, 8, 1, 'passed', 5, 0, 0, 0.294195, 0.361654);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 5, 13, 2, 'passed', 7, 0, 0, 0, 0.026899000000000006);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 0, 5, 1, 'passed', 1, 0, 0, 0, 0.21531899999999998);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 2, 6, 1, 'failed', 3, 0, 0, 0.21531899999999998, 0.302747);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 3, 6, 1, 'running', 4, 0, 0, 0.302747, NULL);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 1, 7, 1, 'waiting', 2, 1, NULL, NULL, NULL);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 0, 4, 1, 'passed', 1, 0, 0, 0, 0.20699499999999998);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 1, 5, 1, 'passed', 2, 0, 1, 0, 0.24704600000000002);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 2, 6, 1, 'passed', 3, 0, 0, 0.20699499999999998, 0.295374);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 4, 7, 1, 'passed', 4, 0, 1, 0.24704600000000002, 0.334453);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 3, 8, 1, 'passed', 5, 0, 0, 0.295374, 0.36118100000000003);
INSERT INTO released.queue_standings VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 5, 9, 1, 'passed', 6, 0, 0, 0.36118100000000003, 0.387419);

INSERT INTO released.queue_workers VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 1, 8, '723a847b-c1f1-4d4b-8d0d-b19bfb316a68', 1, 0, 1, 'present', 0.010001, 0.381032, 'gpu 56', 'FFzd0DHblRXs_E1Qvq5d931DOpACveq9NAhCdjCxajg');
INSERT INTO released.queue_workers VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 2, 9, '5e356b5f-35e3-4f4e-84a9-64f00bdf75a2', 1, 1, 1, 'present', 0.014896, 0.408243, 'cpu 57', 'Pu3j4wTSOPsV9lL9htYrvcCFx1MFi9bb1uv6-GGBEIo');
INSERT INTO released.queue_workers VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 2, 7, '35a1468b-5d1c-4a1e-ad6f-e679a89cf276', 1, 1, 1, 'present', 0.043198, 0.396447, 'cpu 51', 'Pu3j4wTSOPsV9lL9htYrvcCFx1MFi9bb1uv6-GGBEIo');
INSERT INTO released.queue_workers VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 1, 9, '894868d7-9144-4ad1-a317-4c3082363115', 1, 0, 1, 'present', 0.031495, 0.447178, 'gpu 50', 'FFzd0DHblRXs_E1Qvq5d931DOpACveq9NAhCdjCxajg');
INSERT INTO released.queue_workers VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 3, 12, 'c7165ee2-718f-4c8a-b35b-694ba66d6c86', 2, 0, 1, 'present', 0.417644, 0.429465, 'gpu 58', 'FFzd0DHblRXs_E1Qvq5d931DOpACveq9NAhCdjCxajg');
INSERT INTO released.queue_workers VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 4, 13, 'cbe65543-9576-4ae9-97ee-a2c40b17b335', 2, 1, 1, 'present', 0.424514, 0.456364, 'cpu 59', 'Pu3j4wTSOPsV9lL9htYrvcCFx1MFi9bb1uv6-GGBEIo');
INSERT INTO released.queue_workers VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 1, 8, '579abb3c-ad88-4f3a-aea8-7a649ae6ada8', 1, 0, 1, 'present', 0.015008, 0.386952, 'gpu 53', 'FFzd0DHblRXs_E1Qvq5d931DOpACveq9NAhCdjCxajg');
INSERT INTO released.queue_workers VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 2, 9, '53889444-7259-491a-bd23-0037a3a139b2', 1, 1, 1, 'present', 0.019998, 0.413919, 'cpu 54', 'Pu3j4wTSOPsV9lL9htYrvcCFx1MFi9bb1uv6-GGBEIo');
INSERT INTO released.queue_workers VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 1, 6, 'b5b88159-b5dd-45c7-8faf-ac7eef77b18a', 1, 0, 1, 'present', 0.008248, 0.319878, 'gpu 61', 'FFzd0DHblRXs_E1Qvq5d931DOpACveq9NAhCdjCxajg');
INSERT INTO released.queue_workers VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 2, 7, '267fd69d-b39e-40d7-8a0c-f1d38801dd02', 1, 1, 1, 'replaced', 0.012841, 0.027332, 'cpu 62', 'Pu3j4wTSOPsV9lL9htYrvcCFx1MFi9bb1uv6-GGBEIo');
INSERT INTO released.queue_workers VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 3, 7, '5f492ea1-e05e-419d-88f6-0be0f3c0d02e', 1, 1, 1, 'present', 0.325734, 0.325734, 'cpu 63', 'Pu3j4wTSOPsV9lL9htYrvcCFx1MFi9bb1uv6-GGBEIo');
INSERT INTO released.queue_workers VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 1, 8, 'd6614fba-2015-44e5-adb6-e1011198042a', 1, 0, 1, 'present', 0.015041, 0.384693, 'gpu 66', 'FFzd0DHblRXs_E1Qvq5d931DOpACveq9NAhCdjCxajg');
INSERT INTO released.queue_workers VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 2, 9, 'bfca9a26-c1c8-4294-88d2-0a3c0d0f4db0', 1, 1, 1, 'present', 0.019668, 0.410931, 'cpu 67', 'Pu3j4wTSOPsV9lL9htYrvcCFx1MFi9bb1uv6-GGBEIo');

INSERT INTO released.queues VALUES ('01a2a9d0-31de-74d9-b4a1-d29db889f686', 'ci', 'api', 'passed', '8TAHV50RP0YMvY8VdHVypXX8O1VoiIoUxRIzuHDpIJg', 'r1msxH2rQjG80eGFzCulbCPgTN3RgLlKrUOx3KvxG0k', 'passed', 'hqLjgAZPpIdUJ6M2KEgYZHKWgY4FfmmgifctsbBtJ-s', false, 3600, '{"scatter": 0.2, "machines": [{"speed": 2, "surprise": 0.1}, {"speed": 1, "surprise": 0.1}], "inSeconds": false, "leaseCost": 0}', '[{"name": "gpu", "speed": 2}, {"name": "cpu", "speed": 1}]', 6, 9, 1, 0, 0, 6, 0, '{idle,idle}', '[1.984695838680531, 1.007711086515727]', NULL, '2026-12-24 20:48:43.487+00', '2026-12-24 20:48:43.932+00', '2026-12-24 20:48:43.932+00');
INSERT INTO released.queues VALUES ('01a2a9d0-3837-7224-9874-39bc59161bbd', 'ci', 'api', 'half worked', 'Bc9K6AGd12DqL2iFqbsqr9aJ-gZ4BM9d-QavIz4IEK8', 'r1msxH2rQjG80eGFzCulbCPgTN3RgLlKrUOx3KvxG0k', 'half worked', 'hAIB50cr7QA49-it5GhCsWKYdGNnwVa9DeDayfuvfgk', false, 3600, '{"scatter": 0.124833, "machines": [{"speed": 1.9906172708240908, "surprise": 0.24494028270954138}, {"speed": 1.0047000283004859, "surprise": 0.24595100033436063}], "inSeconds": true, "leaseCost": 0}', '[{"name": "gpu", "speed": 2}, {"name": "cpu", "speed": 1}]', 6, 7, 1, 3, 1, 1, 1, '{working,idle}', '[1.9906305939938205, null]', 0.319878, '2026-12-24 20:48:45.112+00', '2026-12-24 20:48:45.438+00', NULL);
INSERT INTO released.queues VALUES ('01a2a9d0-33b5-7421-97dd-102002e0c06b', 'ci', 'api', 'failed', '_9Q39HxxQn-Q9l-Ox6JhHgytXZuVBbJ_BWxSlppFw4s', 'r1msxH2rQjG80eGFzCulbCPgTN3RgLlKrUOx3KvxG0k', 'failed', '1cNF8bhKfCMBG-WRvgg4mkVz1AvO69sy4VcCDjxPEgM', true, 3600, '{"scatter": 0.154332, "machines": [{"speed": 1.9906172708240908, "surprise": 0.24494028270954138}, {"speed": 1.0047000283004859, "surprise": 0.24595100033436063}], "inSeconds": true, "leaseCost": 0}', '[{"name": "gpu", "speed": 2}, {"name": "cpu", "speed": 1}]', 6, 9, 1, 0, 0, 4, 2, '{idle,idle}', '[1.9906305939938205, 1.0047067527417939]', NULL, '2026-12-24 20:48:43.96+00', '2026-12-24 20:48:44.374+00', '2026-12-24 20:48:44.374+00');
INSERT INTO released.queues VALUES ('01a2a9d0-3989-7074-8a7c-1ad7887de496', 'ci', 'api', 'untouched', 'yTzdi7wv7kYAAREF_lxJ7oLbJZoxXwxifagMCBOgBck', 'Y4p-K0pJWDHcne4mBDPuIQ2WfkojTVyvf-1iM_p1FBw', 'untouched', 't-HNCk5qLH-GeahnbmPUkb-d4hE0MsyKcOuSJepNyKI', false, 3600, '{"scatter": 0.124833, "machines": [{"speed": 1.9906172708240908, "surprise": 0.24494028270954138}, {"speed": 1.0047000283004859, "surprise": 0.24595100033436063}], "inSeconds": true, "leaseCost": 0}', '[{"name": "gpu", "speed": 2}, {"name": "cpu", "speed": 1}]', 2, 0, 1, 2, 0, 0, 0, '{}', '[]', 0, '2026-12-24 20:48:45.45+00', '2026-12-24 20:48:45.45+00', NULL);
INSERT INTO released.queues VALUES ('01a2a9d0-3561-7418-907b-d832a767571f', 'ci', 'web', 'passed in round 2', 'sv3F68ygMqqy09Bk3u669pVhiP8Dy7NhIQQPxJglPo8', 'r1msxH2rQjG80eGFzCulbCPgTN3RgLlKrUOx3KvxG0k', 'passed in round 2', 'roUNXBRwu7m7AFfJNoSkPdPBdZqqjDb0kXgVbyurQL4', false, 3600, '{"scatter": 0.2, "machines": [{"speed": 2, "surprise": 0.1}, {"speed": 1, "surprise": 0.1}], "inSeconds": false, "leaseCost": 0}', '[{"name": "gpu", "speed": 2}, {"name": "cpu", "speed": 1}]', 6, 13, 2, 0, 0, 6, 0, '{idle,idle}', '[2, null]', NULL, '2026-12-24 20:48:44.386+00', '2026-12-24 20:48:44.842+00', '2026-12-24 20:48:44.842+00');
INSERT INTO released.queues VALUES ('01a2a9d0-3c32-71dd-b5d7-2314f133eda2', 'ci', 'yet to learn', 'not analysed', '7ATfmXC5JrhIw30yzn1aO4h4c1Rx5U5sK25FX_aYP1Y', 'r1msxH2rQjG80eGFzCulbCPgTN3RgLlKrUOx3KvxG0k', 'not analysed', '7wHBtwLGO5Owj5rtr6aiJSZcGXseE72QElX3yWn2ACY', false, 3600, '{"scatter": 0.2, "machines": [{"speed": 2, "surprise": 0.1}, {"speed": 1, "surprise": 0.1}], "inSeconds": false, "leaseCost": 0}', '[{"name": "gpu", "speed": 2}, {"name": "cpu", "speed": 1}]', 6, 9, 1, 0, 0, 6, 0, '{idle,idle}', '[1.9696124916296864, 1.0154281659460693]', NULL, '2026-12-24 20:48:46.13+00', '2026-12-24 20:48:46.541+00', '2026-12-24 20:48:46.541+00');

INSERT INTO released.results VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 'bounded', '{1079079502894189985.5,1846840263948124516}', '{1083673987719375741.5,1842245779122938760}', '\x00000101010101000100000100', NULL, 0, 0, '2026-12-24 20:48:40.447+00', NULL);
INSERT INTO released.results VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 'bounded', '{837523802026953876,577361816825362080.5,357145762021562302}', '{826947977741143187.5,590677126957959419.5,354406276174775651.5}', '\x0102010101010000010200', NULL, 0, 0, '2026-12-24 20:48:40.513+00', NULL);
INSERT INTO released.results VALUES ('01a2a9d0-3046-72bb-91cb-412118f4cf51', 'optimal', '{6,4,1.5}', '{6,4,2}', '\x02010200', NULL, 60000, 0, '2026-12-24 20:48:43.347+00', NULL);
INSERT INTO released.results VALUES ('01a2a9d0-315d-71dc-85e6-86d6607cc426', 'optimal', '{13,4.5}', '{13,4.5}', '\x0100000100', NULL, 60000, 0, '2026-12-24 20:48:43.387+00', NULL);
INSERT INTO released.results VALUES ('01a2a9d0-3185-7791-ba92-d4a8ec1aaaf6', 'optimal', '{1.5,4}', '{1.5,4}', '\x000100', NULL, 60000, 0, '2026-12-24 20:48:43.439+00', NULL);
INSERT INTO released.results VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 'pending', '{5800221123373747134,8700480611967885380.5}', '{5800280694136653005.5,8700421041204979509}', '\x010001000001000101010101010000010100010101010101000001010101000001000100000000010100000001010100010100', 'long', 60000, 1, '2026-12-24 20:48:51.643+00', '04015f14-9c01-4b7c-8d0d-c7600452638a');
INSERT INTO released.results VALUES ('01a2a9d0-3f22-76cb-a67b-b892a7554c97', 'optimal', '{2.5,15}', '{2.5,15}', '\x00010001', NULL, 60000, 0, '2026-12-24 20:48:46.924+00', NULL);
INSERT INTO released.results VALUES ('01a2a9d0-3f4a-74cd-8a9c-6fed9c95c059', 'pending', NULL, NULL, NULL, 'quick', 60000, 1, '2026-12-24 20:48:51.939+00', 'ed3f963d-ff4e-460b-b56f-17b00f13a1e9');

INSERT INTO released.sessions VALUES ('01a2a9d0-2ed0-764d-b495-1d23aef6aef7', 'ci', 'open greedy', 'open', 'min-max', 'greedy', false, '{slow,fast}', '{1,1}', 1, 3, '{1,2}', '{1.5,2.5}', 2, '{"alpha": "4", "greedy": "1.5", "guarded": "4", "reserve": "4", "fast-only": "0"}', false, 'open greedy', '5GDkCQqY6xabEw0spv7y2xxk4YyVGom6UdbJ_uN5iyQ', '2026-12-24 20:48:42.701+00', NULL, NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-247b-75ce-ac74-a29e1725b8d9', 'ci', 'bounded', 'closed', 'max-min', 'alpha', false, '{slow,fast}', '{1,1.7}', 1.7, 13, '{8,5}', '{1822219432157457042.5,1103700334684857459}', 560110709567663342, '{"alpha": "1822219432157457042.5", "greedy": "1217035079555149157", "guarded": "1537653197942427228.5", "reserve": "1537653197942427228.5"}', false, 'bounded', 'PmamKdKdXsOeZ72QTusbfjb75m4_5lFupjTpmgvHVmQ', '2026-12-24 20:48:40.035+00', '2026-12-24 20:48:40.144+00', NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-2616-74c0-bf36-cf8c8521f41b', 'ci', 'bounded on three', 'closed', 'min-max', 'greedy', false, '{1,2,3}', '{7,5,3}', 1, 11, '{7,2,2}', '{1149737094970266514.5,416630919191209407,205663366712402337}', 462339125143733370, '{"greedy": "416630919191209407 205663366712402337", "reserve": "779530925515683858.5 239677573221665102", "fast-only": "0 0"}', true, 'bounded on three', 'WABKV3BaOYOBf2Jrkf3FhfaoyMbg42HR6rrOz6Mp7Fg', '2026-12-24 20:48:40.465+00', '2026-12-24 20:48:40.5+00', NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-2de0-7158-8d15-0a75d49e2e15', 'ci', 'open alpha', 'open', 'min-max', 'alpha', true, '{slow,fast}', '{1,1.5}', 1.5, 5, '{3,2}', '{11.5,2.1}', 8, '{"alpha": "11.5", "greedy": "2.1", "guarded": "5.5", "reserve": "11.5", "fast-only": "0"}', false, 'open alpha', 'Gq-ELu5QM08JEToHIvG1fJ9akx5xf70f7ESIovKezdw', '2026-12-24 20:48:42.423+00', NULL, NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-2f12-7045-bbfe-5031e9de7861', 'ci', 'open on four', 'open', 'max-min', 'greedy', false, '{1,2,3,4}', '{1,2.5,4,1}', 1, 5, '{2,1,1,1}', '{2.1,3,0.5,8}', 8, '{"greedy": "2.1 3 8", "reserve": "2.1 3 8"}', false, 'open on four', '6bmQgMrzp0bJECPuHCeFNkIhAq_oEWnOems6xgPcw0Q', '2026-12-24 20:48:42.763+00', NULL, NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-2e62-73df-bbbc-08b877564766', 'ci', 'open guarded', 'open', 'max-min', 'guarded', false, '{gpu,cpu}', '{7,2.5}', 1, 4, '{1,3}', '{1,13.5}', 9, '{"alpha": "13.5", "greedy": "4", "guarded": "13.5", "reserve": "13.5"}', false, 'open guarded', 'tVKVpCvhhN8qVn1xNpe-0oTT1z-KMIeEi1r5rM4M8gs', '2026-12-24 20:48:42.586+00', NULL, NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-2f51-76b4-b0f1-b1e3a9c2c761', 'ci', 'open reserve', 'open', 'min-max', 'reserve', false, '{1,2,3}', '{1,2,1}', 1, 4, '{1,2,1}', '{3,6,0.5}', 5, '{"greedy": "0 1", "reserve": "3 0.5", "fast-only": "0 0"}', false, 'open reserve', 'xc1JHyRmNZ7aQX6LUEOy_ajTgSPWGBR2z1WRz41zOWw', '2026-12-24 20:48:42.826+00', NULL, 1.75);
INSERT INTO released.sessions VALUES ('01a2a9d0-2fd2-702d-b52e-49766529f797', 'ci', 'lists', 'open', 'min-max', 'alpha', false, '{1,2}', '{2,1}', 1, 25, '{25,0}', '{240681256.25,0}', 120340560, '{"alpha": "0", "greedy": "120340599.75", "guarded": "120340599.75", "reserve": "120340608", "fast-only": "0"}', false, 'lists', 'lDSmb_eYuV3-0o5RDGY2H4ZRkEuS3sXAVvtK1PLHURE', '2026-12-24 20:48:42.96+00', NULL, NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-2f84-741d-b98e-77af4204e71e', 'ci', 'open reserve by default', 'open', 'max-min', 'reserve', false, '{slow,fast}', '{1,7}', 7, 3, '{2,1}', '{2.5,0.69}', 2, '{"alpha": "2.5", "greedy": "0.69", "guarded": "2.5", "reserve": "2.5"}', false, 'open reserve by default', '5U_RdxJv6GKOWuqYP9mzsaBnsCvz13JEvYdkPRl4VxI', '2026-12-24 20:48:42.882+00', NULL, NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-3046-72bb-91cb-412118f4cf51', 'ci', 'closed on three', 'closed', 'min-max', 'reserve', false, '{1,2,3}', '{3,2,1}', 1, 4, '{2,2,0}', '{7,4.5,0}', 6, '{"greedy": "1 0", "reserve": "4.5 0", "fast-only": "0 0"}', true, 'closed on three', 'Povl2LZfwtP5Xotpiit0ZUNWkgA6grjBNNqmEytL2g8', '2026-12-24 20:48:43.076+00', '2026-12-24 20:48:43.097+00', NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-3f22-76cb-a67b-b892a7554c97', 'ci', 'pending', 'closed', 'min-max', 'alpha', false, '{slow,fast}', '{1,3}', 3, 4, '{0,4}', '{0,17.5}', 9, '{"alpha": "0", "greedy": "2", "guarded": "2", "reserve": "2", "fast-only": "0"}', true, 'pending', 'fKZBzY_nTKje--o25DNPTBJ9jGhmChnwBSEtpzTGf6Y', '2026-12-24 20:48:46.881+00', '2026-12-24 20:48:46.907+00', NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-3185-7791-ba92-d4a8ec1aaaf6', 'ci', 'closed by hand', 'closed', 'max-min', 'alpha', false, '{slow,fast}', '{1,2}', 2, 3, '{2,1}', '{4.5,1}', 4, '{"alpha": "4.5", "greedy": "4", "guarded": "4.5", "reserve": "4.5"}', false, 'closed by hand', 'nNggQAqepnpho44s_EXQFQSZ1hHReMM3MHeFUJr-x7c', '2026-12-24 20:48:43.396+00', '2026-12-24 20:48:43.426+00', NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-3dd9-701f-8fff-2c30746b10ef', 'ci', 'half searched', 'closed', 'min-max', 'alpha', false, '{slow,fast}', '{1,1.5}', 1.5, 51, '{24,27}', '{8352535182392964736.5,6148166552948667778}', 547750250571220836, '{"alpha": "8352535182392964736.5", "greedy": "5623852526982673045", "guarded": "5603866444993212890.5", "reserve": "5603866444993212890.5", "fast-only": "0"}', false, 'half searched', 'gxVZKL2StyBi80lfOj_9C0poYdirYIIaLrIeqTF2F0M', '2026-12-24 20:48:46.552+00', '2026-12-24 20:48:46.564+00', NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-2fa9-7639-b758-08fbaa4b8576', 'ci', 'open reserve with maxRatio', 'open', 'max-min', 'reserve', false, '{slow,fast}', '{1,7}', 7, 3, '{2,1}', '{2.5,0.75}', 2, '{"alpha": "3.25", "greedy": "0.75", "guarded": "3.25", "reserve": "2.5"}', false, 'open reserve with maxRatio', '-cxoxzBkQDa3_G7_BihppbEkQRhzalrM5cTG69KSNvs', '2026-12-24 20:48:42.919+00', NULL, 2.5);
INSERT INTO released.sessions VALUES ('01a2a9d0-315d-71dc-85e6-86d6607cc426', 'ci', 'closed', 'closed', 'min-max', 'fast-only', false, '{gpu,cpu}', '{7,2.5}', 1, 5, '{5,0}', '{17.5,0}', 7, '{"alpha": "0", "greedy": "1", "guarded": "1", "reserve": "1", "fast-only": "0"}', true, 'closed', 'pJA2uJdmvwBx_hdjV7njXWFku-IYXPDf8JwWuw6r8eY', '2026-12-24 20:48:43.356+00', '2026-12-24 20:48:43.376+00', NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-3991-765f-be62-b081c557a00c', ':deleted', 'deleted', 'closed', 'min-max', 'alpha', false, '{slow,fast}', '{1,2}', 2, 505, '{0,505}', '{0,505}', 1, '{"alpha": "0", "greedy": "168", "guarded": "168", "reserve": "168", "fast-only": "0"}', false, NULL, NULL, '2026-12-24 20:48:45.454+00', '2026-12-24 20:48:45.496+00', NULL);
INSERT INTO released.sessions VALUES ('01a2a9d0-3f4a-74cd-8a9c-6fed9c95c059', 'ci', 'pending on three', 'closed', 'min-max', 'greedy', false, '{1,2,3}', '{5,3,1.5}', 1, 4, '{3,1,0}', '{16.5,2.5,0}', 10, '{"greedy": "2.5 0", "reserve": "6.5 0", "fast-only": "0 0"}', true, 'pending on three', 'wKlqgudh6n9DMbsDC8G9TshNuwN-fEZ5yRybHgZaRUg', '2026-12-24 20:48:46.92+00', '2026-12-24 20:48:46.935+00', NULL);

INSERT INTO released.suites VALUES ('ci', 'api', '{"jobs":[["e2e",0.423684,20811],["unit",0.25587,20811],["ä, =b",0.180788,20811],["types",0.135372,20811],["lint",0.0900053,20811],["docs",0.0531503,20811]],"machines":[{"name":"gpu","declared":2,"offset":-0.007681508045553141,"miss":0.05680767421249738,"builds":1},{"name":"cpu","declared":1,"offset":0.0076815080455531065,"miss":0.057647067637462884,"builds":1}],"leaseCost":0,"scatter":0.124833}', 6, 2, '2026-12-24 20:48:45.079+00');
INSERT INTO released.suites VALUES ('ci', 'web', '{"jobs":[["e2e",0.415272,20811],["unit",0.248663,20811],["ä, =b",0.170505,20811],["types",0.134319,20811],["lint",0.0876402,20811],["docs",0.053798,20811]],"machines":[{"name":"gpu","declared":2,"offset":-0.0066047919224363665,"miss":0.05691666691530539,"builds":1},{"name":"cpu","declared":1,"offset":0.006604791922436305,"miss":0.0730339713672187,"builds":1}],"leaseCost":0,"scatter":0.1828}', 6, 2, '2026-12-24 20:48:45.087+00');

ALTER TABLE ONLY released._prisma_migrations
    ADD CONSTRAINT _prisma_migrations_pkey PRIMARY KEY (id);

ALTER TABLE ONLY released.deletions
    ADD CONSTRAINT deletions_pkey PRIMARY KEY (session_id);

ALTER TABLE ONLY released.job_keys
    ADD CONSTRAINT job_keys_pkey PRIMARY KEY (session_id, key);

ALTER TABLE ONLY released.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (session_id, seq);

ALTER TABLE released.jobs
    ADD CONSTRAINT jobs_size_within_its_machine CHECK (((((machine >= 0) AND (machine <= 255)) AND ((size >= (0)::numeric) AND (size <= work[
CASE cardinality(work)
    WHEN 1 THEN 1
    ELSE (machine + 1)
END]))) IS TRUE)) NOT VALID;

ALTER TABLE ONLY released.lessons
    ADD CONSTRAINT lessons_pkey PRIMARY KEY (queue_id, round);

ALTER TABLE ONLY released.queue_jobs
    ADD CONSTRAINT queue_jobs_pkey PRIMARY KEY (queue_id, job);

ALTER TABLE ONLY released.queue_leases
    ADD CONSTRAINT queue_leases_pkey PRIMARY KEY (queue_id, number);

ALTER TABLE ONLY released.queue_rounds
    ADD CONSTRAINT queue_rounds_pkey PRIMARY KEY (queue_id, number);

ALTER TABLE ONLY released.queue_standings
    ADD CONSTRAINT queue_standings_pkey PRIMARY KEY (queue_id, job);

ALTER TABLE ONLY released.queue_workers
    ADD CONSTRAINT queue_workers_pkey PRIMARY KEY (queue_id, number);

ALTER TABLE ONLY released.queues
    ADD CONSTRAINT queues_pkey PRIMARY KEY (id);

ALTER TABLE ONLY released.results
    ADD CONSTRAINT results_pkey PRIMARY KEY (session_id);

ALTER TABLE released.sessions
    ADD CONSTRAINT sessions_counts_add_up CHECK ((job_count =
CASE cardinality(job_counts)
    WHEN 2 THEN (job_counts[1] + job_counts[2])
    ELSE released.sum_of_counts(job_counts)
END)) NOT VALID;

ALTER TABLE released.sessions
    ADD CONSTRAINT sessions_max_ratio_is_for_reserve CHECK (((max_ratio IS NULL) OR ((policy = 'reserve'::text) AND (max_ratio > (1)::numeric)))) NOT VALID;

ALTER TABLE released.sessions
    ADD CONSTRAINT sessions_one_entry_for_each_machine CHECK ((((cardinality(speeds) >= 2) AND (cardinality(speeds) <= 256)) AND (cardinality(speeds) = ALL (ARRAY[cardinality(machine_names), cardinality(job_counts), cardinality(work)])))) NOT VALID;

ALTER TABLE ONLY released.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (id);

ALTER TABLE ONLY released.suites
    ADD CONSTRAINT suites_pkey PRIMARY KEY (owner, name);

CREATE INDEX queue_leases_queue_id_version_idx ON released.queue_leases USING btree (queue_id, version);

CREATE INDEX queue_standings_queue_id_version_idx ON released.queue_standings USING btree (queue_id, version);

CREATE INDEX queues_finished_at_idx ON released.queues USING btree (finished_at);

CREATE UNIQUE INDEX queues_owner_build_key_key ON released.queues USING btree (owner, build_key);

CREATE INDEX queues_owner_id_idx ON released.queues USING btree (owner, id);

CREATE UNIQUE INDEX queues_owner_idempotency_key_key ON released.queues USING btree (owner, idempotency_key);

CREATE INDEX results_lane_due_at_idx ON released.results USING btree (lane, due_at);

CREATE INDEX sessions_closed_at_idx ON released.sessions USING btree (closed_at);

CREATE INDEX sessions_owner_id_idx ON released.sessions USING btree (owner, id);

CREATE UNIQUE INDEX sessions_owner_idempotency_key_key ON released.sessions USING btree (owner, idempotency_key);

CREATE INDEX sessions_owner_status_id_idx ON released.sessions USING btree (owner, status, id);

CREATE TRIGGER queue_standings_first_result_stands BEFORE UPDATE ON released.queue_standings FOR EACH ROW WHEN (((old.finish IS NOT NULL) AND (new.round <= old.round))) EXECUTE FUNCTION released.refuse_second_result();

CREATE TRIGGER sessions_created_in_utc BEFORE INSERT ON released.sessions FOR EACH ROW EXECUTE FUNCTION released.remove_zone_shift();

ALTER TABLE ONLY released.deletions
    ADD CONSTRAINT deletions_session_id_fkey FOREIGN KEY (session_id) REFERENCES released.sessions(id) ON DELETE CASCADE;

ALTER TABLE ONLY released.job_keys
    ADD CONSTRAINT job_keys_session_id_fkey FOREIGN KEY (session_id) REFERENCES released.sessions(id) ON DELETE CASCADE;

ALTER TABLE ONLY released.jobs
    ADD CONSTRAINT jobs_session_id_fkey FOREIGN KEY (session_id) REFERENCES released.sessions(id) ON DELETE CASCADE;

ALTER TABLE ONLY released.lessons
    ADD CONSTRAINT lessons_queue_id_fkey FOREIGN KEY (queue_id) REFERENCES released.queues(id) ON DELETE CASCADE;

ALTER TABLE ONLY released.queue_jobs
    ADD CONSTRAINT queue_jobs_queue_id_fkey FOREIGN KEY (queue_id) REFERENCES released.queues(id) ON DELETE CASCADE;

ALTER TABLE ONLY released.queue_leases
    ADD CONSTRAINT queue_leases_queue_id_fkey FOREIGN KEY (queue_id) REFERENCES released.queues(id) ON DELETE CASCADE;

ALTER TABLE ONLY released.queue_rounds
    ADD CONSTRAINT queue_rounds_queue_id_fkey FOREIGN KEY (queue_id) REFERENCES released.queues(id) ON DELETE CASCADE;

ALTER TABLE ONLY released.queue_standings
    ADD CONSTRAINT queue_standings_queue_id_fkey FOREIGN KEY (queue_id) REFERENCES released.queues(id) ON DELETE CASCADE;

ALTER TABLE ONLY released.queue_workers
    ADD CONSTRAINT queue_workers_queue_id_fkey FOREIGN KEY (queue_id) REFERENCES released.queues(id) ON DELETE CASCADE;

ALTER TABLE ONLY released.results
    ADD CONSTRAINT results_session_id_fkey FOREIGN KEY (session_id) REFERENCES released.sessions(id) ON DELETE CASCADE;

