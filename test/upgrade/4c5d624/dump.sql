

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
    CONSTRAINT jobs_seq_positive CHECK ((seq > 0)),
    CONSTRAINT jobs_size_within_its_machine CHECK ((((size >= (0)::numeric) AND (size <= work[(machine + 1)])) IS TRUE))
);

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
    CONSTRAINT sessions_amounts_in_range CHECK ((((0)::numeric < ALL (speeds)) AND ((0)::numeric <= ALL (work)))),
    CONSTRAINT sessions_counts_add_up CHECK ((job_count = (job_counts[1] + job_counts[2]))),
    CONSTRAINT sessions_objective_known CHECK ((objective = ANY (ARRAY['min-max'::text, 'max-min'::text]))),
    CONSTRAINT sessions_status_matches_closed_at CHECK ((status =
CASE
    WHEN (closed_at IS NULL) THEN 'open'::text
    ELSE 'closed'::text
END))
)
WITH (fillfactor='70');

INSERT INTO released._prisma_migrations VALUES ('a22423ae-3675-4bc5-9bd5-008eadcbbc3d', '3e59005d338f8424660afe3740da4c85a8cdffabde79831ff0c5694a83940f21', '2026-12-20 05:12:12.751864+00', '20261220000000_init', NULL, NULL, '2026-12-20 05:12:12.751864+00', 1);

INSERT INTO released.job_keys VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 2, 12, 'batch', 'fMJFO0MPo-KZ1M1gqch2CJoU5LKnjPJEBRf70OHe_sg');
INSERT INTO released.job_keys VALUES ('01a291dd-6315-7444-b584-0d6f8248895e', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a291dd-6315-7444-b584-0d6f8248895e', 2, 4, 'batch', 'UJYxrQVvY60zMH5XpCdYqN4eUrxIY45qL1INR3fxu9w');
INSERT INTO released.job_keys VALUES ('01a291dd-63d4-721b-8d0d-2af7480742de', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a291dd-63d4-721b-8d0d-2af7480742de', 2, 3, 'batch', 'KIIsW7TX5YAxBIv0TOTmH_hWJJLjiz32OXi5GEGgJ68');
INSERT INTO released.job_keys VALUES ('01a291dd-6416-731b-b9cf-2d7d0c0d3a5d', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a291dd-6416-731b-b9cf-2d7d0c0d3a5d', 2, 2, 'batch', '9Azm-5wbI6Nzz69UThfVDmyejVQPFks4zM4IveL3N28');
INSERT INTO released.job_keys VALUES ('01a291dd-6463-74a9-95d5-cfe641130e98', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a291dd-6463-74a9-95d5-cfe641130e98', 2, 4, 'batch', '7j03OrQlEHCScMxF-5NsGQISFPEqKBiQylhFuQlzhR4');
INSERT INTO released.job_keys VALUES ('01a291dd-6572-7300-a6de-fb6e65cf4b7a', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a291dd-6572-7300-a6de-fb6e65cf4b7a', 2, 2, 'batch', 'iNwEMtHr8RYsZRa1gTItbltcajygIolCSzSsOdFcfj0');
INSERT INTO released.job_keys VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 2, 50, 'batch', 'bN4BIw395b4fkKAl7liNuQZUJIurSlMtv4k_kWAuOtI');
INSERT INTO released.job_keys VALUES ('01a291dd-66e4-71f1-8667-d5f3dc66d84e', 1, 1, 'job', 'QuaUpV7t1KvDPlLu9d_HfyutByp9EkxUS1h9_up4Ti0');
INSERT INTO released.job_keys VALUES ('01a291dd-66e4-71f1-8667-d5f3dc66d84e', 2, 3, 'batch', '1gyR5ddjSAhyPx7zQ9pGp5EFaDnbXydiUS26UXKLxOs');

INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 1, 0, false, 0.5, '{0.5,0}', '=first');
INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 2, 0, false, 5746085783523431, '{5746085783523431.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 3, 0, false, 92157778641911570, '{97903864425435001.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 4, 0, false, 560110709567663342, '{658014573993098343.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 5, 1, false, 256776840576954487, '{658014573993098343.5,256776840576954487}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 6, 0, false, 413584394405753350, '{1071598968398851693.5,256776840576954487}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 7, 1, false, 398288726731364949, '{1071598968398851693.5,655065567308319436}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 8, 0, false, 202543516827424361, '{1274142485226276054.5,655065567308319436}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 9, 0, false, 82022717387605453, '{1356165202613881507.5,655065567308319436}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 10, 0, false, 466054229543575535, '{1822219432157457042.5,655065567308319436}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 11, 1, false, 59223686101498575, '{1822219432157457042.5,714289253409818011}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 12, 1, false, 43899096636871365, '{1822219432157457042.5,758188350046689376}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 13, 1, true, 345511984638168083, '{1822219432157457042.5,1103700334684857459}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6315-7444-b584-0d6f8248895e', 1, 0, false, 0.5, '{0.5,0}', '=first');
INSERT INTO released.jobs VALUES ('01a291dd-6315-7444-b584-0d6f8248895e', 2, 0, false, 3, '{3.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6315-7444-b584-0d6f8248895e', 3, 1, false, 0.1, '{3.5,0.1}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6315-7444-b584-0d6f8248895e', 4, 0, false, 8, '{11.5,0.1}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6315-7444-b584-0d6f8248895e', 5, 1, false, 2, '{11.5,2.1}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-63d4-721b-8d0d-2af7480742de', 1, 1, false, 0.5, '{0,0.5}', '=first');
INSERT INTO released.jobs VALUES ('01a291dd-63d4-721b-8d0d-2af7480742de', 2, 1, false, 4, '{0,4.5}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-63d4-721b-8d0d-2af7480742de', 3, 1, false, 9, '{0,13.5}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-63d4-721b-8d0d-2af7480742de', 4, 0, false, 1, '{1,13.5}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6416-731b-b9cf-2d7d0c0d3a5d', 1, 1, false, 0.5, '{0,0.5}', '=first');
INSERT INTO released.jobs VALUES ('01a291dd-6416-731b-b9cf-2d7d0c0d3a5d', 2, 0, false, 1.5, '{1.5,0.5}', 'ä');
INSERT INTO released.jobs VALUES ('01a291dd-6416-731b-b9cf-2d7d0c0d3a5d', 3, 1, false, 2, '{1.5,2.5}', 'b');
INSERT INTO released.jobs VALUES ('01a291dd-6463-74a9-95d5-cfe641130e98', 1, 0, false, 0.5, '{0.5,0}', '=first');
INSERT INTO released.jobs VALUES ('01a291dd-6463-74a9-95d5-cfe641130e98', 2, 0, false, 5, '{5.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6463-74a9-95d5-cfe641130e98', 3, 0, false, 1, '{6.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6463-74a9-95d5-cfe641130e98', 4, 0, false, 4, '{10.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6463-74a9-95d5-cfe641130e98', 5, 0, true, 7, '{17.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6572-7300-a6de-fb6e65cf4b7a', 1, 0, false, 0.5, '{0.5,0}', '=first');
INSERT INTO released.jobs VALUES ('01a291dd-6572-7300-a6de-fb6e65cf4b7a', 2, 0, false, 4, '{4.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6572-7300-a6de-fb6e65cf4b7a', 3, 1, false, 1, '{4.5,1}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 1, 0, false, 0.5, '{0.5,0}', '=first');
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 2, 0, false, 276016865759213273, '{276016865759213273.5,0}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 3, 1, false, 481634215159649749, '{276016865759213273.5,481634215159649749}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 4, 0, false, 469611804306266894, '{745628670065480167.5,481634215159649749}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 5, 0, false, 195651044398568239, '{941279714464048406.5,481634215159649749}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 6, 1, false, 320028385912794640, '{941279714464048406.5,801662601072444389}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 7, 0, false, 168194132560937234, '{1109473847024985640.5,801662601072444389}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 8, 0, false, 363078790261729786, '{1472552637286715426.5,801662601072444389}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 9, 1, false, 284863282343340353, '{1472552637286715426.5,1086525883415784742}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 10, 0, false, 33733336367201756, '{1506285973653917182.5,1086525883415784742}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 11, 0, false, 508383141304944015, '{2014669114958861197.5,1086525883415784742}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 12, 1, false, 192969563367196909, '{2014669114958861197.5,1279495446782981651}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 13, 1, false, 150449383370364106, '{2014669114958861197.5,1429944830153345757}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 14, 0, false, 490976081844934480, '{2505645196803795677.5,1429944830153345757}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 15, 1, false, 194184107570348794, '{2505645196803795677.5,1624128937723694551}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 16, 1, false, 393718139101820584, '{2505645196803795677.5,2017847076825515135}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 17, 0, false, 531598537392054931, '{3037243734195850608.5,2017847076825515135}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 18, 1, false, 344701923086287701, '{3037243734195850608.5,2362548999911802836}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 19, 0, false, 521971499244705145, '{3559215233440555753.5,2362548999911802836}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 20, 1, false, 204951285016530111, '{3559215233440555753.5,2567500284928332947}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 21, 0, false, 467830676971597736, '{4027045910412153489.5,2567500284928332947}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 22, 1, false, 136986436980836828, '{4027045910412153489.5,2704486721909169775}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 23, 0, false, 513457357927077199, '{4540503268339230688.5,2704486721909169775}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 24, 1, false, 172278078444871308, '{4540503268339230688.5,2876764800354041083}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 25, 1, false, 384037223643022992, '{4540503268339230688.5,3260802023997064075}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 26, 0, false, 302210503803949194, '{4842713772143179882.5,3260802023997064075}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 27, 1, false, 195859460250362366, '{4842713772143179882.5,3456661484247426441}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 28, 0, false, 405252506794141064, '{5247966278937320946.5,3456661484247426441}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 29, 1, false, 506457674424801486, '{5247966278937320946.5,3963119158672227927}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 30, 0, false, 547750250571220836, '{5795716529508541782.5,3963119158672227927}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 31, 1, false, 9671679067429882, '{5795716529508541782.5,3972790837739657809}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 32, 0, false, 435957758354448415, '{6231674287862990197.5,3972790837739657809}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 33, 1, false, 987833874309522, '{6231674287862990197.5,3973778671613967331}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 34, 1, false, 394979214547903041, '{6231674287862990197.5,4368757886161870372}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 35, 0, false, 440692437295880554, '{6672366725158870751.5,4368757886161870372}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 36, 1, false, 507961855454829476, '{6672366725158870751.5,4876719741616699848}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 37, 0, false, 134795204117176795, '{6807161929276047546.5,4876719741616699848}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 38, 0, false, 182108249490194220, '{6989270178766241766.5,4876719741616699848}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 39, 0, false, 291308119457538563, '{7280578298223780329.5,4876719741616699848}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 40, 1, false, 16066716041361910, '{7280578298223780329.5,4892786457658061758}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 41, 1, false, 11596463133596811, '{7280578298223780329.5,4904382920791658569}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 42, 1, false, 99374661614428237, '{7280578298223780329.5,5003757582406086806}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 43, 1, false, 14248946956816471, '{7280578298223780329.5,5018006529362903277}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 44, 1, false, 65349920570850422, '{7280578298223780329.5,5083356449933753699}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 45, 0, false, 294924553052876202, '{7575502851276656531.5,5083356449933753699}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 46, 1, false, 127601672590329402, '{7575502851276656531.5,5210958122524083101}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 47, 0, false, 436851077381713305, '{8012353928658369836.5,5210958122524083101}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 48, 1, false, 457896226205891705, '{8012353928658369836.5,5668854348729974806}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 49, 0, false, 340181253734594900, '{8352535182392964736.5,5668854348729974806}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 50, 1, false, 98326603655981866, '{8352535182392964736.5,5767180952385956672}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 51, 1, true, 380985600562711106, '{8352535182392964736.5,6148166552948667778}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-66e4-71f1-8667-d5f3dc66d84e', 1, 1, false, 0.5, '{0,0.5}', '=first');
INSERT INTO released.jobs VALUES ('01a291dd-66e4-71f1-8667-d5f3dc66d84e', 2, 1, false, 6, '{0,6.5}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-66e4-71f1-8667-d5f3dc66d84e', 3, 1, false, 2, '{0,8.5}', NULL);
INSERT INTO released.jobs VALUES ('01a291dd-66e4-71f1-8667-d5f3dc66d84e', 4, 1, true, 9, '{0,17.5}', NULL);

INSERT INTO released.results VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 'bounded', '{1082563972495310063.5,1843355794347004438}', '{1083673987719375741.5,1842245779122938760}', '\x00000100010001010101000001', NULL, 0, 0, '2026-12-20 05:12:13.528+00', NULL);
INSERT INTO released.results VALUES ('01a291dd-6463-74a9-95d5-cfe641130e98', 'optimal', '{13,4.5}', '{13,4.5}', '\x0100000100', NULL, 60000, 0, '2026-12-20 05:12:15.468+00', NULL);
INSERT INTO released.results VALUES ('01a291dd-6572-7300-a6de-fb6e65cf4b7a', 'optimal', '{1.5,4}', '{1.5,4}', '\x000100', NULL, 60000, 0, '2026-12-20 05:12:15.497+00', NULL);
INSERT INTO released.results VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 'pending', '{5800279480330681471,8700422255010951043.5}', '{5800280694136653005.5,8700421041204979509}', '\x010100010101010000000100000001000100010100010101010100000101010001010100000101010101010000010100010001', 'long', 60000, 1, '2026-12-20 05:12:20.581+00', '6d4b8abc-7f78-41c3-8209-a6c559ecef4d');
INSERT INTO released.results VALUES ('01a291dd-66e4-71f1-8667-d5f3dc66d84e', 'pending', NULL, NULL, NULL, 'quick', 60000, 1, '2026-12-20 05:12:20.912+00', '9d436274-6044-4e74-bf16-4d0b4134b419');

INSERT INTO released.sessions VALUES ('01a291dd-5cc5-76dc-85d6-f06aabda8751', 'ci', 'bounded', 'closed', 'max-min', 'alpha', false, '{slow,fast}', '{1,1.7}', 1.7, 13, '{8,5}', '{1822219432157457042.5,1103700334684857459}', 560110709567663342, '{"alpha": "1822219432157457042.5", "greedy": "1217035079555149157", "guarded": "1537653197942427228.5"}', false, 'bounded', 'PmamKdKdXsOeZ72QTusbfjb75m4_5lFupjTpmgvHVmQ', '2026-12-20 05:12:13.082+00', '2026-12-20 05:12:13.296+00');
INSERT INTO released.sessions VALUES ('01a291dd-66e4-71f1-8667-d5f3dc66d84e', 'ci', 'pending', 'closed', 'min-max', 'alpha', false, '{slow,fast}', '{1,3}', 3, 4, '{0,4}', '{0,17.5}', 9, '{"alpha": "0", "greedy": "2", "guarded": "2", "fast-only": "0"}', true, 'pending', 'fKZBzY_nTKje--o25DNPTBJ9jGhmChnwBSEtpzTGf6Y', '2026-12-20 05:12:15.84+00', '2026-12-20 05:12:15.909+00');
INSERT INTO released.sessions VALUES ('01a291dd-6315-7444-b584-0d6f8248895e', 'ci', 'open alpha', 'open', 'min-max', 'alpha', true, '{slow,fast}', '{1,1.5}', 1.5, 5, '{3,2}', '{11.5,2.1}', 8, '{"alpha": "11.5", "greedy": "2.1", "guarded": "5.5", "fast-only": "0"}', false, 'open alpha', 'Gq-ELu5QM08JEToHIvG1fJ9akx5xf70f7ESIovKezdw', '2026-12-20 05:12:14.545+00', NULL);
INSERT INTO released.sessions VALUES ('01a291dd-63d4-721b-8d0d-2af7480742de', 'ci', 'open guarded', 'open', 'max-min', 'guarded', false, '{gpu,cpu}', '{7,2.5}', 1, 4, '{1,3}', '{1,13.5}', 9, '{"alpha": "13.5", "greedy": "4", "guarded": "13.5"}', false, 'open guarded', 'tVKVpCvhhN8qVn1xNpe-0oTT1z-KMIeEi1r5rM4M8gs', '2026-12-20 05:12:15.053+00', NULL);
INSERT INTO released.sessions VALUES ('01a291dd-6572-7300-a6de-fb6e65cf4b7a', 'ci', 'closed by hand', 'closed', 'max-min', 'alpha', false, '{slow,fast}', '{1,2}', 2, 3, '{2,1}', '{4.5,1}', 4, '{"alpha": "4.5", "greedy": "4", "guarded": "4.5"}', false, 'closed by hand', 'nNggQAqepnpho44s_EXQFQSZ1hHReMM3MHeFUJr-x7c', '2026-12-20 05:12:15.473+00', '2026-12-20 05:12:15.489+00');
INSERT INTO released.sessions VALUES ('01a291dd-6416-731b-b9cf-2d7d0c0d3a5d', 'ci', 'open greedy', 'open', 'min-max', 'greedy', false, '{slow,fast}', '{1,1}', 1, 3, '{1,2}', '{1.5,2.5}', 2, '{"alpha": "4", "greedy": "1.5", "guarded": "4", "fast-only": "0"}', false, 'open greedy', '5GDkCQqY6xabEw0spv7y2xxk4YyVGom6UdbJ_uN5iyQ', '2026-12-20 05:12:15.122+00', NULL);
INSERT INTO released.sessions VALUES ('01a291dd-6463-74a9-95d5-cfe641130e98', 'ci', 'closed', 'closed', 'min-max', 'fast-only', false, '{gpu,cpu}', '{7,2.5}', 1, 5, '{5,0}', '{17.5,0}', 7, '{"alpha": "0", "greedy": "1", "guarded": "1", "fast-only": "0"}', true, 'closed', 'pJA2uJdmvwBx_hdjV7njXWFku-IYXPDf8JwWuw6r8eY', '2026-12-20 05:12:15.2+00', '2026-12-20 05:12:15.24+00');
INSERT INTO released.sessions VALUES ('01a291dd-6590-723a-af5e-fe0bb52f9db1', 'ci', 'half searched', 'closed', 'min-max', 'alpha', false, '{slow,fast}', '{1,1.5}', 1.5, 51, '{24,27}', '{8352535182392964736.5,6148166552948667778}', 547750250571220836, '{"alpha": "8352535182392964736.5", "greedy": "5623852526982673045", "guarded": "5603866444993212890.5", "fast-only": "0"}', false, 'half searched', 'gxVZKL2StyBi80lfOj_9C0poYdirYIIaLrIeqTF2F0M', '2026-12-20 05:12:15.503+00', '2026-12-20 05:12:15.514+00');

ALTER TABLE ONLY released._prisma_migrations
    ADD CONSTRAINT _prisma_migrations_pkey PRIMARY KEY (id);

ALTER TABLE ONLY released.job_keys
    ADD CONSTRAINT job_keys_pkey PRIMARY KEY (session_id, key);

ALTER TABLE ONLY released.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (session_id, seq);

ALTER TABLE ONLY released.results
    ADD CONSTRAINT results_pkey PRIMARY KEY (session_id);

ALTER TABLE ONLY released.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (id);

CREATE INDEX results_lane_due_at_idx ON released.results USING btree (lane, due_at);

CREATE INDEX sessions_owner_id_idx ON released.sessions USING btree (owner, id);

CREATE UNIQUE INDEX sessions_owner_idempotency_key_key ON released.sessions USING btree (owner, idempotency_key);

CREATE INDEX sessions_owner_status_id_idx ON released.sessions USING btree (owner, status, id);

ALTER TABLE ONLY released.job_keys
    ADD CONSTRAINT job_keys_session_id_fkey FOREIGN KEY (session_id) REFERENCES released.sessions(id) ON DELETE CASCADE;

ALTER TABLE ONLY released.jobs
    ADD CONSTRAINT jobs_session_id_fkey FOREIGN KEY (session_id) REFERENCES released.sessions(id) ON DELETE CASCADE;

ALTER TABLE ONLY released.results
    ADD CONSTRAINT results_session_id_fkey FOREIGN KEY (session_id) REFERENCES released.sessions(id) ON DELETE CASCADE;

