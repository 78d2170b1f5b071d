-- Sessions of 2 to 256 machines. No row changes: what two machines stored is the general form already.

CREATE FUNCTION sum_of_counts(counts INTEGER[]) RETURNS INTEGER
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

-- NOT VALID skips the scan of the stored rows, which met stricter rules. Every new row is checked.
-- The second constraint also stops a replica that knows only two machines from writing to a wider session.
ALTER TABLE sessions
  DROP CONSTRAINT sessions_counts_add_up,
  ADD CONSTRAINT sessions_counts_add_up CHECK (
    -- This runs for every commit to a session, and most have two machines, which need no call.
    job_count = CASE cardinality(job_counts) WHEN 2 THEN job_counts[1] + job_counts[2] ELSE sum_of_counts(job_counts) END
  ) NOT VALID,
  ADD CONSTRAINT sessions_one_entry_for_each_machine CHECK (
    cardinality(speeds) BETWEEN 2 AND 256
    AND cardinality(speeds) = ALL (ARRAY[cardinality(machine_names), cardinality(job_counts), cardinality(work)])
  ) NOT VALID;

-- On more than two machines, a job keeps only its own machine's work.
ALTER TABLE jobs
  DROP CONSTRAINT jobs_size_within_its_machine,
  ADD CONSTRAINT jobs_size_within_its_machine CHECK (
    (machine BETWEEN 0 AND 255
     AND size BETWEEN 0 AND work[CASE cardinality(work) WHEN 1 THEN 1 ELSE machine + 1 END]) IS TRUE
  ) NOT VALID;
